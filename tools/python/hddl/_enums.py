"""Choices. The members of each are in the order of their numbers in the C++ library."""

from enum import Enum, IntEnum


class Word(str, Enum):
    """A choice that equals its word, which may be given in its place."""

    def __str__(self) -> str:
        return str(self.value)

    def __repr__(self) -> str:
        return f"{type(self).__name__}.{self.name}"


class Status(Word):
    """How a search ended. `UNSOLVABLE` is a proof; after `STOPPED` nothing is known."""

    SOLVED = "solved"
    UNSOLVABLE = "unsolvable"
    STOPPED = "stopped"


class Validity(Word):
    """How a check ended. Only the search for the tree of a flat plan can be `STOPPED`."""

    VALID = "valid"
    INVALID = "invalid"
    STOPPED = "stopped"


class Strategy(Word):
    """How to repair. `AUTO` takes the closer of what `REWRITE` and `SHOPFIXER` allow."""

    AUTO = "auto"
    REWRITE = "rewrite"
    SHOPFIXER = "shopfixer"
    IPYHOPPER = "ipyhopper"
    REPLAN = "replan"


class Kind(Word):
    """What a repair may change, named after the strategy that is complete for it."""

    REWRITE = "2"
    SHOPFIXER = "3"
    IPYHOPPER = "4"
    REPLAN = "replan"


class Minimize(Word):
    """What a repair is to have least of: changed actions, or the cost of what is left to do."""

    DISTANCE = "distance"
    COST = "cost"


class Place(Word):
    """Where a new task goes. `NEXT` is before the first initial task that has not begun."""

    LAST = "last"
    NEXT = "next"
    UNORDERED = "unordered"


class Severity(Word):
    """Of a diagnostic. A `NOTE` belongs to the one before it."""

    ERROR = "error"
    WARNING = "warning"
    NOTE = "note"


class ProblemClass(IntEnum):
    """How badly the plan is hit. The two highest call for a repair."""

    AS_PREDICTED = 1
    HARMLESS = 2
    METHOD_FAILS = 3
    ACTION_FAILS = 4
    """Or the goal does, or tasks were added or cancelled."""
