"""Plan repair and planning for hierarchical (HTN) models in HDDL.

Read a `Problem`, and let a `Session` plan it. Tell the session what happens as the plan runs, and
have it repair the plan when that no longer works:

    session = hddl.Session(hddl.Problem.from_files("domain.hddl", "problem.hddl"))
    session.plan(time_limit=5)
    session.advance()
    session.disturb("(not (open door1))")
    if repair := session.repair():
        print(repair.explanation, session.remaining)

`hddl.up` makes all this an engine of unified-planning.
"""

from . import _core
from ._enums import Kind, Minimize, Place, ProblemClass, Severity, Status, Strategy, Validity
from ._errors import Diagnostic, InputError
from ._outcomes import Outcome, Repair, Verification
from ._picture import Picture
from ._problem import Problem
from ._records import Action, Breakage, Fact, Node, Value
from ._rewriting import Rewriting
from ._session import Session
from ._simulator import Refusal, Simulation

__version__: str = _core.VERSION

__all__ = [
    "Action",
    "Breakage",
    "Diagnostic",
    "Fact",
    "InputError",
    "Kind",
    "Minimize",
    "Node",
    "Outcome",
    "Picture",
    "Place",
    "Problem",
    "ProblemClass",
    "Refusal",
    "Repair",
    "Rewriting",
    "Session",
    "Severity",
    "Simulation",
    "Status",
    "Strategy",
    "Validity",
    "Value",
    "Verification",
]

# Tracebacks and pickles then show the names that users write.
for _name in __all__:
    globals()[_name].__module__ = __name__
