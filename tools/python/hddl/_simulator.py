"""A Python function as the judge of repairs."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

from ._arguments import require_callable, wrong_type
from ._errors import InputError
from ._records import Action, Fact, Value, make_action, make_facts, make_values

if TYPE_CHECKING:
    from ._core import ActionRow, AskSimulator, FactRow, ValueRow


@dataclass(frozen=True, slots=True)
class Simulation:
    """What a simulator is asked: whether `actions` will work, from this state on."""

    state: frozenset[Fact]
    values: tuple[Value, ...]
    actions: tuple[Action, ...]


@dataclass(frozen=True, slots=True)
class Refusal:
    """A simulator's answer that `action` fails: in the state that it is reached in, or in any."""

    action: Action
    in_any_state: bool = False


Simulator: TypeAlias = Callable[[Simulation], Action | Refusal | None]


def _index_of(refused: Action, asked: tuple[Action, ...]) -> int:
    # A plan may hold equal actions, so the very object is looked for first.
    for index, action in enumerate(asked):
        if action is refused:
            return index
    if refused not in asked:
        raise InputError(f"the simulator refused {refused}, which it was not asked about")
    return asked.index(refused)


def adapt_simulator(simulator: Simulator) -> AskSimulator:
    require_callable(simulator, "simulator")

    def ask(
        facts: list[FactRow], values: list[ValueRow], actions: list[ActionRow]
    ) -> tuple[int, bool] | None:
        asked = tuple(map(make_action, actions))
        answer = simulator(Simulation(make_facts(facts), make_values(values), asked))
        if answer is None:
            return None
        if isinstance(answer, Action):
            answer = Refusal(answer)
        if not isinstance(answer, Refusal):
            raise wrong_type("a simulator's answer", "None, an Action or a Refusal", answer)
        return _index_of(answer.action, asked), bool(answer.in_any_state)

    return ask
