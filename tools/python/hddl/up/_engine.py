"""The engine: oneshot and anytime planner, validator and plan repairer."""

import re
import time
from collections.abc import Callable, Iterator
from typing import IO, Any
from warnings import warn

from unified_planning import engines
from unified_planning.engines import (
    AnytimeGuarantee,
    FailedValidationReason,
    LogLevel,
    LogMessage,
    OptimalityGuarantee,
    PlanGenerationResult,
    ValidationResult,
    ValidationResultStatus,
    mixins,
)
from unified_planning.engines import PlanGenerationResultStatus as Result
from unified_planning.exceptions import UPUnsupportedProblemTypeError
from unified_planning.model import AbstractProblem, ProblemKind
from unified_planning.plans import Plan, PlanKind

from .._enums import Status, Validity
from .._errors import InputError
from .._outcomes import Outcome, Verification
from .._session import Session
from ._improvements import Improvements
from ._plans import PlanBuilder, PlanWriter, actions_of
from ._repairer import repair_unexecuted
from ._translation import Translation

_FEATURES = """
    HIERARCHICAL METHOD_PRECONDITIONS TASK_NETWORK_CONSTRAINTS INITIAL_TASK_NETWORK_VARIABLES
    TASK_ORDER_TOTAL TASK_ORDER_PARTIAL
    FLAT_TYPING HIERARCHICAL_TYPING BOUNDED_TYPES
    INT_FLUENTS REAL_FLUENTS OBJECT_FLUENTS UNDEFINED_INITIAL_NUMERIC
    SIMPLE_NUMERIC_PLANNING GENERAL_NUMERIC_PLANNING
    NEGATIVE_CONDITIONS DISJUNCTIVE_CONDITIONS EQUALITIES EXISTENTIAL_CONDITIONS
    UNIVERSAL_CONDITIONS STATE_INVARIANTS
    CONDITIONAL_EFFECTS FORALL_EFFECTS INCREASE_EFFECTS DECREASE_EFFECTS
    STATIC_FLUENTS_IN_BOOLEAN_ASSIGNMENTS STATIC_FLUENTS_IN_NUMERIC_ASSIGNMENTS
    STATIC_FLUENTS_IN_OBJECT_ASSIGNMENTS
    FLUENTS_IN_BOOLEAN_ASSIGNMENTS FLUENTS_IN_NUMERIC_ASSIGNMENTS FLUENTS_IN_OBJECT_ASSIGNMENTS
    PLAN_LENGTH FINAL_VALUE ACTIONS_COST STATIC_FLUENTS_IN_ACTIONS_COST FLUENTS_IN_ACTIONS_COST
    INT_NUMBERS_IN_ACTIONS_COST REAL_NUMBERS_IN_ACTIONS_COST
"""

_OVERFLOW = (
    "the search gave up, most likely on a number that is no fraction of two 64-bit integers. "
    "A float such as 0.1 has a huge denominator: write Fraction('0.1')."
)


class _Job:
    """One call of a planner or the repairer. Its time limit covers the translation."""

    def __init__(
        self, problem: AbstractProblem, timeout: float | None, has_memory_limit: bool
    ) -> None:
        self._start = time.monotonic()
        self._has_memory_limit = has_memory_limit
        self._timeout = timeout
        self.translation = Translation(problem)
        self.session = Session(self.translation.problem)

    def seconds_left(self) -> float | None:
        if self._timeout is None:
            return None
        return max(0, self._start + self._timeout - time.monotonic())

    def result(self, status: Result, session: Session | None = None) -> PlanGenerationResult:
        builder, tasks = PlanBuilder(self.translation), self.translation.root.subtasks
        plan = None if session is None else builder.plan(session, tasks)
        seconds = time.monotonic() - self._start
        return PlanGenerationResult(status, plan, "hddl", {"engine_internal_time": str(seconds)})

    def conclude(self, outcome: Outcome) -> PlanGenerationResult:
        is_exact = not self.translation.vocabulary.demands_values
        if outcome:
            has_one_metric = len(self.translation.source.quality_metrics) == 1
            is_optimal = outcome.is_optimal and is_exact and has_one_metric
            status = Result.SOLVED_OPTIMALLY if is_optimal else Result.SOLVED_SATISFICING
            return self.result(status, self.session)
        if outcome.status is Status.UNSOLVABLE and is_exact:
            return self.result(Result.UNSOLVABLE_PROVEN)
        if outcome.status is Status.STOPPED and self.seconds_left() == 0:
            return self.result(Result.TIMEOUT)
        if outcome.status is Status.STOPPED and self._has_memory_limit:
            return self.result(Result.MEMOUT)
        result = self.result(Result.UNSOLVABLE_INCOMPLETELY)
        if outcome.status is Status.STOPPED:
            result.log_messages = [LogMessage(LogLevel.WARNING, _OVERFLOW)]
        return result


def _refusal(error: Exception) -> PlanGenerationResult:
    log = [LogMessage(LogLevel.ERROR, str(error))]
    return PlanGenerationResult(Result.UNSUPPORTED_PROBLEM, None, "hddl", log_messages=log)


def _rejection(reason: str, plan: Plan) -> ValidationResult:
    log = [LogMessage(LogLevel.INFO, reason)]
    result = ValidationResult(ValidationResultStatus.INVALID, "hddl", log)
    if failed := re.match(r"action (\d+) .* cannot run", reason):
        result.reason = FailedValidationReason.INAPPLICABLE_ACTION
        result.inapplicable_action = actions_of(plan)[int(failed[1])]
    elif reason.startswith("the goal"):
        result.reason = FailedValidationReason.UNSATISFIED_GOALS
    return result


class Engine(
    engines.Engine,
    mixins.OneshotPlannerMixin,
    mixins.AnytimePlannerMixin,
    mixins.PlanValidatorMixin,
    mixins.PlanRepairerMixin,
):
    """The engine "hddl". Its `params` are these.

    Args:
        optimal: Search for the best plan by the metric, as the guarantee `SOLVED_OPTIMALLY` does.
        timeout: In seconds, for calls that have none of their own, such as `repair`.
        threads, seed, memory_limit: As in `hddl.Session.plan`.
    """

    def __init__(
        self,
        *,
        optimal: bool = False,
        timeout: float | None = None,
        threads: int = 1,
        seed: int = 0,
        memory_limit: int | None = None,
    ) -> None:
        engines.Engine.__init__(self)
        self.optimality_metric_required = False
        self._optimal = optimal
        self._timeout = timeout
        self._memory_limit = memory_limit
        self._options: dict[str, Any] = dict(threads=threads, seed=seed, memory_limit=memory_limit)

    @property
    def name(self) -> str:
        return "hddl"

    @staticmethod
    def supported_kind() -> ProblemKind:
        return ProblemKind(_FEATURES.split(), version=2)

    @staticmethod
    def supports(problem_kind: ProblemKind) -> bool:
        return bool(problem_kind <= Engine.supported_kind())

    @staticmethod
    def supports_plan(plan_kind: PlanKind) -> bool:
        return plan_kind in (PlanKind.HIERARCHICAL_PLAN, PlanKind.SEQUENTIAL_PLAN)

    @staticmethod
    def satisfies(optimality_guarantee: OptimalityGuarantee) -> bool:
        return True

    @staticmethod
    def ensures(anytime_guarantee: AnytimeGuarantee) -> bool:
        return anytime_guarantee is AnytimeGuarantee.INCREASING_QUALITY

    def _wants_the_best(self) -> bool:
        return self._optimal or self.optimality_metric_required

    def _start_job(self, problem: AbstractProblem, timeout: float | None = None) -> _Job:
        seconds = self._timeout if timeout is None else timeout
        return _Job(problem, seconds, self._memory_limit is not None)

    def _plan(self, job: _Job, **options: Any) -> PlanGenerationResult:
        outcome = job.session.plan(time_limit=job.seconds_left(), **options, **self._options)
        return job.conclude(outcome)

    def _solve(
        self,
        problem: AbstractProblem,
        heuristic: Callable[..., float | None] | None = None,
        timeout: float | None = None,
        output_stream: IO[str] | None = None,
    ) -> PlanGenerationResult:
        if heuristic is not None:
            warn("hddl does not use a given heuristic", stacklevel=3)
        try:
            job = self._start_job(problem, timeout)
        except (UPUnsupportedProblemTypeError, InputError) as error:
            return _refusal(error)
        return self._plan(job, optimal=self._wants_the_best())

    def _get_solutions(
        self,
        problem: AbstractProblem,
        timeout: float | None = None,
        output_stream: IO[str] | None = None,
    ) -> Iterator[PlanGenerationResult]:
        try:
            job = self._start_job(problem, timeout)
        except (UPUnsupportedProblemTypeError, InputError) as error:
            yield _refusal(error)
            return
        with Improvements(job.session, time_limit=job.seconds_left(), **self._options) as search:
            for text in search:
                reader = Session(job.translation.problem)
                reader.set_plan(text)
                yield job.result(Result.INTERMEDIATE, reader)
        yield job.conclude(search.outcome())

    def _validate(self, problem: AbstractProblem, plan: Plan) -> ValidationResult:
        translation = Translation(problem, pins=plan.kind is PlanKind.HIERARCHICAL_PLAN)
        actions_of(plan)  # A plan with times is a misuse, and not invalid.
        try:
            text = PlanWriter(translation, plan).text
        except InputError as error:
            return _rejection(error.message, plan)
        try:
            verdict = translation.problem.verify(
                text, time_limit=self._timeout, memory_limit=self._memory_limit
            )
        except InputError as error:
            # A fault of the plan has a place, and an overflow has none.
            verdict = Verification(
                Validity.INVALID if error.file else Validity.STOPPED, error.message
            )
        if verdict.status is Validity.INVALID:
            return _rejection(verdict.reason, plan)
        status = ValidationResultStatus.VALID if verdict else ValidationResultStatus.UNKNOWN
        log = [LogMessage(LogLevel.WARNING, verdict.reason)] if verdict.reason else []
        return ValidationResult(status, "hddl", log)

    def _repair(self, problem: AbstractProblem, plan: Plan) -> PlanGenerationResult:
        try:
            job = self._start_job(problem)
        except (UPUnsupportedProblemTypeError, InputError) as error:
            return _refusal(error)
        actions_of(plan)  # As in `_validate`.
        if self._wants_the_best():
            return self._plan(job, optimal=True)
        outcome = repair_unexecuted(
            job.session, job.translation, plan, job.seconds_left, **self._options
        )
        if outcome is None:
            return self._plan(job)
        return job.conclude(outcome)
