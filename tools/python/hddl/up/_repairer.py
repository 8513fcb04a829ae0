"""Repairs a plan of which nothing has run, for a problem that has changed since it was made."""

from collections.abc import Callable
from typing import Any

from unified_planning.plans import HierarchicalPlan, Plan

from .._errors import InputError
from .._outcomes import Outcome
from .._session import Session
from ._plans import PlanWriter
from ._translation import Translation

# Under partial order the search for a tree may not end, and planning anew is always possible.
_SECONDS_FOR_A_TREE = 2.0


def _find_tree(translation: Translation, flat: str, seconds: float | None) -> str | None:
    """The plan may not run any more, so in the second try no condition counts."""
    limit = _SECONDS_FOR_A_TREE if seconds is None else min(seconds / 3, _SECONDS_FOR_A_TREE)
    for is_bare in False, True:
        model = Translation(translation.source, bare=True) if is_bare else translation
        session = Session(model.problem)
        try:
            if session.set_plan(flat, time_limit=limit):
                return session.plan_text
        except InputError:
            continue
    return None


def repair_unexecuted(
    session: Session,
    translation: Translation,
    plan: Plan,
    seconds_left: Callable[[], float | None],
    **options: Any,
) -> Outcome | None:
    """Returns None if the plan is no decomposition of the problem's tasks."""
    # Only after an edit of the problem may a plan fail without any disturbance.
    goal = translation.goal(translation.source.goals)
    execution = f"(define (execution edit) (:executed 0) (:new-goal :after 0 :goal {goal}))"
    try:
        text: str | None = PlanWriter(translation, plan).text
        if text and not isinstance(plan, HierarchicalPlan):
            text = _find_tree(translation, text, seconds_left())
        if text is None:
            return None
        session.set_plan(text, execution)
    except InputError:
        return None
    outcome = session.repair(time_limit=seconds_left(), **options)
    if not outcome or translation.problem.verify(session.plan_text):
        return outcome
    # Nothing was disturbed, so the default may leave a false method. This repair is a solution.
    session.set_plan(text, execution)
    return session.repair(strategy="rewrite", time_limit=seconds_left(), **options)
