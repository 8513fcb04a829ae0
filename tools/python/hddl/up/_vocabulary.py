"""The types, objects and fluents of a problem, with their names in HDDL."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import product
from math import prod

from unified_planning.exceptions import UPUnsupportedProblemTypeError
from unified_planning.model import Fluent, FNode, Object, Type
from unified_planning.model.htn import HierarchicalProblem
from unified_planning.model.types import _UserType

from .._records import spell, spell_number
from ._names import Names


def is_number(kind: Type) -> bool:
    return bool(kind.is_int_type() or kind.is_real_type())


def as_user_type(kind: Type) -> _UserType:
    if not isinstance(kind, _UserType):
        raise UPUnsupportedProblemTypeError(
            f"parameters must be objects, but one is of type {kind}"
        )
    return kind


class Vocabulary:
    """A fluent whose value is an object becomes a predicate, with the value last."""

    def __init__(self, problem: HierarchicalProblem) -> None:
        self.problem = problem
        self.types: dict[Type, str] = {}
        self._type_names = Names("a type")
        self._initial_objects = list(problem.all_objects)
        self.reset_objects()
        self.fluent_names = Names("a fluent")
        self.fluents = {self.fluent_names.add(fluent.name): fluent for fluent in problem.fluents}
        self.partial = self._find_partial_fluents()
        self.demands_values = False
        """A formula demands a value that a lazy reader might skip, so proofs may not carry over."""

    def type_name(self, kind: Type) -> str:
        """Types come as they are met: the problem does not know one that only a variable has."""
        if kind not in self.types:
            declared = as_user_type(kind)
            if declared.father is not None:
                self.type_name(declared.father)
            self.types[kind] = self._type_names.add(declared.name)
        return self.types[kind]

    def reset_objects(self) -> None:
        """Leaves those of the problem."""
        self.object_names = Names("an object")
        self.objects: dict[str, Object] = {}
        self._members: dict[Type, list[str]] = {}
        for each in self._initial_objects:
            self.add_object(each)

    def add_object(self, added: Object) -> str:
        name = self.object_names.add(added.name)
        self.objects[name] = added
        self.type_name(added.type)
        for kind in as_user_type(added.type).ancestors:
            self._members.setdefault(kind, []).append(name)
        return name

    def members(self, kind: Type) -> list[str]:
        return self._members.get(kind, [])

    def instances(self, fluent: Fluent) -> Iterator[tuple[str, ...]]:
        return product(*(self.members(each.type) for each in fluent.signature))

    def constant(self, value: FNode) -> str:
        return self.object_names[value.object().name]

    def _find_partial_fluents(self) -> set[Fluent]:
        """Those with an instance that has no initial value."""
        lacking = [
            each for each in self.fluents.values() if each not in self.problem.fluents_defaults
        ]
        if not lacking:
            return set()
        given = Counter(term.fluent().name for term in self.problem.explicit_initial_values)
        return {
            fluent
            for fluent in lacking
            if given[fluent.name] < prod(len(self.members(each.type)) for each in fluent.signature)
        }

    def declaration(self, name: str) -> str:
        fluent = self.fluents[name]
        kinds = [each.type for each in fluent.signature]
        if fluent.type.is_user_type():
            # The value may be compared with an object of any related type.
            kinds.append(list(as_user_type(fluent.type).ancestors)[-1])
        return spell(name, (f"?x{at} - {self.type_name(kind)}" for at, kind in enumerate(kinds)))

    def spell_value(self, name: str, arguments: Iterable[str], value: FNode) -> str:
        if value.is_true():
            return spell(name, arguments)
        if value.is_object_exp():
            return spell(name, (*arguments, self.constant(value)))
        return f"(= {spell(name, arguments)} {spell_number(value.constant_value())})"

    def defaults(self) -> Iterator[tuple[str, tuple[str, ...], FNode]]:
        """Yields each instance of the fluents whose default is not false."""
        for fluent, value in self.problem.fluents_defaults.items():
            if not value.is_false():
                name = self.fluent_names[fluent.name]
                yield from ((name, arguments, value) for arguments in self.instances(fluent))

    def initial_state(self) -> list[str]:
        values = {(name, arguments): value for name, arguments, value in self.defaults()}
        for term, value in self.problem.explicit_initial_values.items():
            name = self.fluent_names[term.fluent().name]
            values[name, tuple(map(self.constant, term.args))] = value
        return [
            self.spell_value(*key, value) for key, value in values.items() if not value.is_false()
        ]
