"""A domain with its problem."""

from __future__ import annotations

from . import _core
from ._arguments import Path, Seconds, Stop, as_path, as_text, make_request, plan_text
from ._errors import Diagnostic, make_diagnostics
from ._outcomes import Verification, make_verification


class Problem:
    """A domain with its problem. It never changes, so threads and sessions may share it."""

    def __init__(self, core: _core.Problem, origin: str = "") -> None:
        if not isinstance(core, _core.Problem):
            raise TypeError("use Problem.from_files or Problem.from_text")
        self._core = core
        self._origin = origin

    @classmethod
    def from_files(cls, *paths: Path) -> Problem:
        """Reads the domain and the problem, in any order, from one file or two."""
        names = [as_path(path) for path in paths]
        return cls(_core.Problem.from_files(names), ", ".join(names))

    @classmethod
    def from_text(cls, *texts: str) -> Problem:
        """Reads them from one text or two. In errors, lines count on through both."""
        joined = "\n".join(as_text(text, "a text") for text in texts)
        return cls(_core.Problem.from_text(joined), "a text")

    @property
    def warnings(self) -> tuple[Diagnostic, ...]:
        """What the reader has remarked on."""
        return make_diagnostics(self._core.warnings())

    def verify(
        self,
        plan: Path,
        *,
        time_limit: Seconds = None,
        memory_limit: int | None = None,
        stop: Stop = None,
    ) -> Verification:
        """Checks that a plan, as a text or a file, is a solution.

        A flat plan needs a search for its tree, with the limits of `Session.plan`.
        """
        request = make_request(time_limit, memory_limit, stop)
        with plan_text(plan) as text:
            return make_verification(self._core.verify(text, request))

    def __deepcopy__(self, memo: object) -> Problem:
        return self

    def __repr__(self) -> str:
        return f"<hddl.Problem from {self._origin}>"
