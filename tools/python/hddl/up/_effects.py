"""Effects of unified-planning as effects of HDDL."""

from collections.abc import Iterable, Sequence
from itertools import combinations_with_replacement

from unified_planning.exceptions import UPUnsupportedProblemTypeError
from unified_planning.model import Effect, EffectKind, FNode

from ._formulas import Formulas, Scope, conjoin, conjuncts
from ._vocabulary import is_number

_UPDATES = {
    EffectKind.ASSIGN: "assign",
    EffectKind.INCREASE: "increase",
    EffectKind.DECREASE: "decrease",
}


def learn_values(formulas: Formulas, preconditions: Iterable[FNode]) -> None:
    """An effect on an object fluent needs no quantifier if the precondition tells the old value."""
    for condition in conjuncts(preconditions):
        if condition.is_equals():
            for fluent, value in (condition.args, reversed(condition.args)):
                is_plain = value.is_parameter_exp() or value.is_object_exp()
                if fluent.is_fluent_exp() and is_plain and fluent.type.is_compatible(value.type):
                    formulas.known[fluent] = formulas.plain_term(value)


def _enter(formulas: Formulas, effect: Effect, scope: Scope) -> Formulas:
    inner = formulas.within(effect.forall, scope)
    if effect.is_conditional():
        scope.guards.append(inner.condition(effect.condition))
    return inner


def _set_object(formulas: Formulas, effect: Effect) -> list[str]:
    """Deletes apply before adds, so the new value may be the old one."""
    clearing, setting = Scope(), Scope()
    inner = _enter(formulas, effect, clearing)
    old = inner.atom(effect.fluent, clearing, inner.term(effect.fluent, clearing))
    inner = _enter(formulas, effect, setting)
    new = inner.atom(effect.fluent, setting, inner.term(effect.value, setting))
    return [clearing.causes(f"(not {old})"), setting.causes(new)]


def _set_truth(formulas: Formulas, effect: Effect, truth: bool) -> str:
    scope = Scope()
    inner = _enter(formulas, effect, scope)
    atom = inner.atom(effect.fluent, scope)
    if not effect.value.is_bool_constant():
        value = inner.condition(effect.value)
        scope.guards.append(value if truth else f"(not {value})")
    return scope.causes(atom if truth else f"(not {atom})")


def translate_effect(formulas: Formulas, effect: Effect) -> list[str]:
    if effect.kind not in _UPDATES:
        raise UPUnsupportedProblemTypeError(f"the effect {effect} is not supported")
    kind, value = effect.fluent.fluent().type, effect.value
    if kind.is_user_type():
        return _set_object(formulas, effect)
    if not is_number(kind):
        truths = [value.is_true()] if value.is_bool_constant() else [True, False]
        return [_set_truth(formulas, effect, truth) for truth in truths]
    scope = Scope()
    inner = _enter(formulas, effect, scope)
    target, amount = inner.atom(effect.fluent, scope), inner.number(value, scope)
    return [scope.causes(f"({_UPDATES[effect.kind]} {target} {amount})")]


def _may_clash(first: Effect, second: Effect) -> bool:
    if first.fluent.fluent() != second.fluent.fluent():
        return False
    if first is not second:
        return True
    arguments = {each.variable() for each in first.fluent.args if each.is_variable_exp()}
    return not arguments.issuperset(first.forall)


def _no_clash(formulas: Formulas, first: Effect, second: Effect) -> str:
    scope = Scope()
    sides = []
    for effect in first, second:
        inner = _enter(formulas, effect, scope)
        sides.append([inner.term(each, scope) for each in (*effect.fluent.args, effect.value)])
    *same_arguments, same_value = (f"(= {one} {other})" for one, other in zip(*sides, strict=True))
    scope.guards += same_arguments
    return scope.implies(same_value)


def effect_conditions(formulas: Formulas, effects: Sequence[Effect]) -> list[str]:
    """What must hold for the effects to make sense: values to read, and no two for one fluent."""
    on_objects = [each for each in effects if each.fluent.type.is_user_type()]
    pairs = combinations_with_replacement(on_objects, 2)
    conditions = [_no_clash(formulas, *pair) for pair in pairs if _may_clash(*pair)]
    for effect in effects if formulas.vocabulary.partial else ():
        scope = Scope()
        inner = formulas.within(effect.forall, scope)
        defined = inner.definedness(effect.condition)
        if effect.fluent.type.is_bool_type():
            defined += inner.definedness(effect.value)
        if defined:
            conditions.append(scope.implies(conjoin(defined)))
    return conditions
