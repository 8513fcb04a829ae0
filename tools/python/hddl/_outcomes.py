"""What searches and checks return. Explanations and pictures are made when they are asked for."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from ._arguments import make_request
from ._enums import Kind, Status, Strategy, Validity
from ._picture import Picture
from ._records import Action, make_action

if TYPE_CHECKING:
    from ._core import ChangesRow, OutcomeRow, RepairRecord, Request, VerificationRow

_STATUSES = tuple(Status)


class Outcome:
    """How a search ended. It is true if that is `Status.SOLVED`."""

    def __init__(self, row: OutcomeRow, explain: Callable[[Request], str] | None = None) -> None:
        self._row = row
        self._explain = explain

    @property
    def status(self) -> Status:
        """Solved, proved unsolvable, or stopped."""
        return _STATUSES[self._row[0]]

    @property
    def is_optimal(self) -> bool:
        """Proved, where the best was asked for."""
        return self._row[2]

    @property
    def distance(self) -> int | None:
        """Of a repair that was found: the actions dropped plus those added."""
        return None

    @cached_property
    def explanation(self) -> str:
        """In words. For an unsolvable problem, it takes a search of some seconds at most."""
        if self.status is Status.STOPPED:
            return (
                "The search was stopped before it found a solution, or proved that there is none."
            )
        return self._explanation().rstrip()

    def _explanation(self) -> str:
        return self._explain(make_request()) if self._explain and not self else "A plan was found."

    def __bool__(self) -> bool:
        return self._row[0] == 0

    def _details(self) -> list[str]:
        return ["optimal"] if self.is_optimal else []

    def __repr__(self) -> str:
        return f"<hddl.{type(self).__name__}: {', '.join([self.status, *self._details()])}>"


class Repair(Outcome):
    """How a search for a repair ended, and what it changed. A notebook shows its `picture`.

    It stays as it is when its session goes on.
    """

    def __init__(self, record: RepairRecord) -> None:
        self._record = record
        self._row = record.outcome()

    def _explanation(self) -> str:
        return self._record.snapshot().explain(make_request())

    @cached_property
    def _changes(self) -> ChangesRow:
        return self._record.changes()

    @property
    def distance(self) -> int | None:
        """The actions dropped plus those added."""
        return self._row[1] if self else None

    @property
    def strategy(self) -> Strategy | None:
        """The one that found it."""
        return list(Strategy)[self._changes[0]] if self else None

    @property
    def kind(self) -> Kind | None:
        """What it has allowed itself to change."""
        return Kind(self._changes[1]) if self else None

    @property
    def dropped(self) -> tuple[Action, ...]:
        """The actions that will no longer run."""
        return tuple(map(make_action, self._changes[2]))

    @property
    def added(self) -> tuple[Action, ...]:
        """The actions that are new."""
        return tuple(map(make_action, self._changes[3]))

    @property
    def restarted(self) -> tuple[int, ...]:
        """The ids of the topmost tasks that begin again."""
        return tuple(self._changes[4])

    @property
    def replanned(self) -> tuple[int, ...]:
        """The ids of the other topmost tasks that are decomposed anew."""
        return tuple(self._changes[5])

    @property
    def picture(self) -> Picture:
        """The plan before and after. In a long run it may show only the part that was open."""
        return Picture(self._record.snapshot())

    def _details(self) -> list[str]:
        found = [f"distance {self.distance}", f"kind {self.kind}"] if self else []
        return found + super()._details()

    def _repr_html_(self) -> str:
        verdict = "" if self else f"<p><b>No repair: {self.status}.</b></p>\n"
        return verdict + self._record.snapshot().html_fragment()


@dataclass(frozen=True, slots=True)
class Verification:
    """How a check ended. It is true if that is `Validity.VALID`."""

    status: Validity
    reason: str = ""
    """Why it is invalid."""
    kind: Kind | None = None
    """Of a valid repair: the strictest that it is of."""
    distance: int | None = None
    """Of a valid repair."""

    def __bool__(self) -> bool:
        return self.status is Validity.VALID

    def __repr__(self) -> str:
        details = f", distance {self.distance}, kind {self.kind}" if self.kind else ""
        return f"<hddl.Verification: {self.status}{details}{self.reason and ', '}{self.reason}>"


def make_verification(row: VerificationRow) -> Verification:
    status, reason, kind, distance = row
    if not kind:
        return Verification(list(Validity)[status], reason)
    return Verification(Validity.VALID, reason, Kind(kind), distance)
