"""A repair as a problem for another planner."""

from . import _core
from ._arguments import Path, Seconds, Stop, make_request, plan_text
from ._enums import Kind


class Rewriting:
    """An ordinary HDDL problem whose solutions are the repairs of one `kind`."""

    def __init__(self, core: _core.Rewriting, kind: Kind) -> None:
        self._core = core
        self.kind = kind

    @property
    def domain_text(self) -> str:
        """As hddl-rewrite prints it."""
        return self._core.domain_text()

    @property
    def problem_text(self) -> str:
        """As hddl-rewrite prints it."""
        return self._core.problem_text()

    def decode(
        self,
        plan: Path,
        *,
        time_limit: Seconds = None,
        memory_limit: int | None = None,
        stop: Stop = None,
    ) -> str:
        """Returns the repair that a plan of this problem, as a text or a file, stands for.

        Raises `InputError` if the plan is no solution, and `TimeoutError` if a limit ends the
        search for the tree of a flat plan.
        """
        request = make_request(time_limit, memory_limit, stop)
        with plan_text(plan) as text:
            repair = self._core.decode(text, request)
        if repair is None:
            raise TimeoutError("a limit was reached before a tree was found for the plan")
        return repair

    def __repr__(self) -> str:
        return f"<hddl.Rewriting of kind {self.kind}>"
