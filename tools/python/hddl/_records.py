"""Actions, facts and the like. Each prints as HDDL, so a report may be given one for a text."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, overload

if TYPE_CHECKING:
    from ._core import ActionList, ActionRow, FactRow, NodeRow, ValueRow


def spell(head: str, arguments: Iterable[str]) -> str:
    return f"({' '.join((head, *arguments))})"


def spell_number(number: float | Fraction) -> str:
    """A float is taken to be the decimal that it prints as."""
    exact = Fraction(str(number))
    if exact.denominator == 1:
        return str(exact.numerator)
    return f"(/ {exact.numerator} {exact.denominator})"


@dataclass(frozen=True, slots=True)
class Action:
    """A step of a plan. A repair keeps the `id` of what it keeps."""

    id: int
    name: str
    arguments: tuple[str, ...]

    def __str__(self) -> str:
        return spell(self.name, self.arguments)


@dataclass(frozen=True, slots=True)
class Fact:
    """A predicate that is true of some objects."""

    predicate: str
    arguments: tuple[str, ...] = ()

    def __str__(self) -> str:
        return spell(self.predicate, self.arguments)


@dataclass(frozen=True, slots=True)
class Value:
    """What a function gives for some objects. The values that a session returns are exact."""

    function: str
    arguments: tuple[str, ...]
    number: Fraction | float

    def __str__(self) -> str:
        return f"(= {spell(self.function, self.arguments)} {spell_number(self.number)})"


@dataclass(frozen=True, slots=True)
class Node:
    """An action or a decomposed task in the tree of a plan."""

    id: int
    name: str
    arguments: tuple[str, ...]
    method: str | None
    """None for an action."""
    method_arguments: tuple[str | None, ...]
    """None for a parameter that only a false precondition mentions."""
    parent: int | None
    """Its id; None for an initial task."""
    place: int
    """Which subtask of its parent's method, or which initial task, it is: as written, from 0."""
    is_past: bool
    """It has begun, or something after it has."""

    def __str__(self) -> str:
        return spell(self.name, self.arguments)


@dataclass(frozen=True, slots=True)
class Breakage:
    """Why the plan cannot go on as it is."""

    id: int | None
    """Of the action or task; None for the goal, and for a task that the plan lacks."""
    step: str
    reason: str
    cause: str
    """The event or action that made it so; may be empty."""

    def __str__(self) -> str:
        return "; ".join(filter(None, (f"{self.step}: {self.reason}", self.cause)))


def make_action(row: ActionRow) -> Action:
    return Action(row[0], row[1], tuple(row[2]))


def make_facts(rows: Iterable[FactRow]) -> frozenset[Fact]:
    return frozenset(Fact(predicate, tuple(arguments)) for predicate, arguments in rows)


def make_values(rows: Iterable[ValueRow]) -> tuple[Value, ...]:
    return tuple(
        # "2.5", or "(/ 1 3)".
        Value(function, tuple(arguments), Fraction(text.strip("(/ )").replace(" ", "/")))
        for function, arguments, text in rows
    )


def make_node(row: NodeRow) -> Node:
    label, name, arguments, method, bound, parent, place, is_past = row
    objects = tuple(each or None for each in bound)
    return Node(label, name, tuple(arguments), method or None, objects, parent, place, is_past)


class Actions(Sequence[Action]):
    """Like a tuple, but its length and slices cost nothing, however long the plan."""

    __slots__ = ("_indices", "_rows")

    def __init__(self, rows: ActionList, indices: range | None = None) -> None:
        self._rows = rows
        self._indices = range(len(rows)) if indices is None else indices

    def __len__(self) -> int:
        return len(self._indices)

    @overload
    def __getitem__(self, index: int) -> Action: ...
    @overload
    def __getitem__(self, index: slice) -> Actions: ...
    def __getitem__(self, index: int | slice) -> Action | Actions:
        if isinstance(index, slice):
            return Actions(self._rows, self._indices[index])
        try:
            return make_action(self._rows[self._indices[index]])
        except IndexError:
            raise IndexError(f"no action at index {index}: there are {len(self)}") from None

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, (Actions, tuple, list)):
            return NotImplemented
        return tuple(self) == tuple(other)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __reduce__(self) -> tuple[type[tuple[Action, ...]], tuple[list[Action]]]:
        return tuple, (list(self),)

    def __repr__(self) -> str:
        shown = [str(action) for action in self[:12]]
        if len(self) > len(shown):
            shown.append(f"and {len(self) - len(shown)} more")
        return f"[{', '.join(shown)}]"
