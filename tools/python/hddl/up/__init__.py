"""The engine "hddl" for unified-planning, which importing this registers, and a `Session`.

import hddl.up
from unified_planning.shortcuts import OneshotPlanner

with OneshotPlanner(name="hddl") as planner:
    plan = planner.solve(problem).plan
"""

try:
    from unified_planning.environment import Environment, get_environment
except ModuleNotFoundError as error:
    if error.name != "unified_planning":
        raise
    raise ModuleNotFoundError(
        "hddl.up needs unified-planning: pip install unified-planning", name=error.name
    ) from None

from ._engine import Engine
from ._session import Session

__all__ = ["Engine", "Session", "register"]


def register(environment: Environment) -> None:
    """Adds the engine to an environment other than the global one."""
    if "hddl" not in environment.factory.engines:
        environment.factory.add_engine("hddl", __name__, "Engine")


register(get_environment())
