"""Expressions of unified-planning as conditions and terms of HDDL."""

from __future__ import annotations

from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass, field

from unified_planning.exceptions import UPUnsupportedProblemTypeError
from unified_planning.model import FNode, OperatorKind, Parameter, Type, Variable

from .._errors import InputError
from .._records import spell, spell_number
from ._names import Names
from ._vocabulary import Vocabulary, is_number

_ARITHMETIC = {
    OperatorKind.PLUS: "+",
    OperatorKind.MINUS: "-",
    OperatorKind.TIMES: "*",
    OperatorKind.DIV: "/",
}
_COMPARISONS = {OperatorKind.LE: "<=", OperatorKind.LT: "<", OperatorKind.EQUALS: "="}
_CONNECTIVES = {
    OperatorKind.AND: "and",
    OperatorKind.OR: "or",
    OperatorKind.NOT: "not",
    OperatorKind.IMPLIES: "imply",
}
_QUANTIFIERS = {OperatorKind.EXISTS: "exists", OperatorKind.FORALL: "forall"}


def conjoin(parts: Iterable[str]) -> str:
    listed = list(parts)
    return listed[0] if len(listed) == 1 else spell("and", listed)


def quantify(word: str, variables: Iterable[str], body: str) -> str:
    declared = " ".join(variables)
    return f"({word} ({declared}) {body})" if declared else body


def conjuncts(conditions: Iterable[FNode]) -> list[FNode]:
    found: list[FNode] = []
    for condition in conditions:
        found += conjuncts(condition.args) if condition.is_and() else [condition]
    return found


@dataclass
class Scope:
    """Variables that a formula needs around it, and the conditions on them."""

    variables: list[str] = field(default_factory=list)
    guards: list[str] = field(default_factory=list)

    def exists(self, *conditions: str) -> str:
        return quantify("exists", self.variables, conjoin((*self.guards, *conditions)))

    def implies(self, condition: str) -> str:
        body = f"(imply {conjoin(self.guards)} {condition})" if self.guards else condition
        return quantify("forall", self.variables, body)

    def causes(self, effect: str) -> str:
        body = f"(when {conjoin(self.guards)} {effect})" if self.guards else effect
        return quantify("forall", self.variables, body)


class Formulas:
    """Those of one action, method or network."""

    def __init__(self, vocabulary: Vocabulary, parameters: Iterable[Parameter] = ()) -> None:
        self.vocabulary = vocabulary
        self._names = Names("a parameter")
        self._variables: dict[Variable, str] = {}
        self.parameters = [
            f"?{self._names.add(each.name)} - {vocabulary.type_name(each.type)}"
            for each in parameters
        ]
        self.known: dict[FNode, str] = {}
        """Object fluents whose value the precondition gives."""

    def parameter(self, parameter: Parameter) -> str:
        return "?" + self._names[parameter.name]

    def new_variable(self, name: str, kind: Type, scope: Scope) -> str:
        variable = "?" + self._names.fresh(name)
        scope.variables.append(f"{variable} - {self.vocabulary.type_name(kind)}")
        return variable

    def within(self, variables: Iterable[Variable], scope: Scope) -> Formulas:
        """Returns a view in which these have new names, declared in `scope`."""
        inner = copy(self)
        inner._variables = self._variables | {
            each: self.new_variable(each.name, each.type, scope) for each in variables
        }
        return inner

    def plain_term(self, term: FNode) -> str:
        if term.is_parameter_exp():
            return self.parameter(term.parameter())
        if term.is_object_exp():
            return self.vocabulary.constant(term)
        if not term.is_variable_exp():
            raise UPUnsupportedProblemTypeError(f"expected an object or a parameter, found {term}")
        if term.variable() not in self._variables:
            raise InputError(f"the variable {term} is not bound")
        return self._variables[term.variable()]

    def term(self, term: FNode, scope: Scope) -> str:
        """An object. The value of a fluent becomes a variable of `scope`."""
        if not term.is_fluent_exp():
            return self.plain_term(term)
        if term in self.known:
            return self.known[term]
        value = self.new_variable("value", term.fluent().type, scope)
        scope.guards.append(self.atom(term, scope, value))
        return value

    def atom(self, fluent: FNode, scope: Scope, *value: str) -> str:
        arguments = [self.term(each, scope) for each in fluent.args]
        return spell(self.vocabulary.fluent_names[fluent.fluent().name], (*arguments, *value))

    def number(self, expression: FNode, scope: Scope) -> str:
        if expression.is_int_constant() or expression.is_real_constant():
            return spell_number(expression.constant_value())
        if expression.is_fluent_exp():
            return self.atom(expression, scope)
        if expression.node_type not in _ARITHMETIC:
            raise UPUnsupportedProblemTypeError(f"expected a number, found {expression}")
        operands = [self.number(each, scope) for each in expression.args]
        return spell(_ARITHMETIC[expression.node_type], operands)

    def condition(self, condition: FNode) -> str:
        operator, operands, scope = condition.node_type, condition.args, Scope()
        if operator is OperatorKind.FLUENT_EXP:
            return scope.exists(self.atom(condition, scope))
        if operator in _CONNECTIVES:
            return spell(_CONNECTIVES[operator], map(self.condition, operands))
        if operator in _QUANTIFIERS:
            body = self.within(condition.variables(), scope).condition(operands[0])
            return quantify(_QUANTIFIERS[operator], scope.variables, body)
        if operator is OperatorKind.BOOL_CONSTANT:
            return "(and)" if condition.is_true() else "(or)"
        if operator is OperatorKind.IFF:
            left, right = map(self.condition, operands)
            return f"(and (imply {left} {right}) (imply {right} {left}))"
        if operator not in _COMPARISONS:
            raise UPUnsupportedProblemTypeError(f"the condition {condition} is not supported")
        if is_number(operands[0].type):
            sides = [self.number(each, scope) for each in operands]
            return scope.exists(spell(_COMPARISONS[operator], sides))
        first, second = sorted(operands, key=lambda each: not each.is_fluent_exp())
        if first.is_fluent_exp():
            return scope.exists(self.atom(first, scope, self.term(second, scope)))
        return f"(= {self.plain_term(first)} {self.plain_term(second)})"

    def definedness(self, expression: FNode) -> list[str]:
        """Conditions that each number in it has a value. In unified-planning, all are read."""
        if not self.vocabulary.partial:
            return []
        scope = Scope()
        if expression.node_type in _QUANTIFIERS:
            inner = self.within(expression.variables(), scope).definedness(expression.arg(0))
            return [scope.implies(conjoin(inner))] if inner else []
        if not expression.is_fluent_exp():
            return [each for operand in expression.args for each in self.definedness(operand)]
        if expression.fluent() not in self.vocabulary.partial or not is_number(expression.type):
            return []
        self.vocabulary.demands_values = True
        term = self.atom(expression, scope)
        return [scope.exists(f"(= {term} {term})")]

    def require(self, conditions: Iterable[FNode]) -> list[str]:
        """Translates a precondition or a goal."""
        parts = []
        for condition in conjuncts(conditions):
            parts.append(self.condition(condition))
            # A comparison that reads no value is false anyway.
            if condition.node_type not in _COMPARISONS:
                parts += self.definedness(condition)
        return parts
