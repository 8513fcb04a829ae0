"""The subtasks of a method or of the initial network, and their order."""

from graphlib import CycleError, TopologicalSorter

from unified_planning.exceptions import UPUnsupportedProblemTypeError
from unified_planning.model import FNode, TimepointKind
from unified_planning.model.htn import Method, Subtask, TaskNetwork

from .._errors import InputError
from ._formulas import conjuncts


def _task_at(point: FNode, kind: TimepointKind) -> str | None:
    if not point.is_timing_exp() or point.timing().delay != 0:
        return None
    timepoint = point.timing().timepoint
    return timepoint.container if timepoint.kind is kind else None


class Network:
    """The network's own `total_order` takes cubic time, so its constraints are read directly."""

    def __init__(self, network: Method | TaskNetwork) -> None:
        self.subtasks: list[Subtask] = list(network.subtasks)
        self.precedences: list[tuple[int, int]] = []
        self.constraints: list[FNode] = []
        places = {subtask.identifier: place for place, subtask in enumerate(self.subtasks)}
        for constraint in conjuncts(network.constraints):
            if not constraint.is_lt() or not constraint.arg(0).is_timing_exp():
                self.constraints.append(constraint)
                continue
            before = _task_at(constraint.arg(0), TimepointKind.END)
            after = _task_at(constraint.arg(1), TimepointKind.START)
            if before is None or after is None:
                raise UPUnsupportedProblemTypeError(f"{constraint} is no mere ordering")
            if before not in places or after not in places:
                raise InputError(f"{constraint} orders a subtask of another network")
            self.precedences.append((places[before], places[after]))

    def in_order(self) -> list[Subtask]:
        """In an order that the network allows."""
        sorter = TopologicalSorter[int]({place: () for place in range(len(self.subtasks))})
        for before, after in self.precedences:
            sorter.add(after, before)
        try:
            return [self.subtasks[place] for place in sorter.static_order()]
        except CycleError:
            raise InputError("the orderings of a network form a cycle") from None
