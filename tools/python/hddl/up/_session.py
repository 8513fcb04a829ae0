"""A running plan in the terms of unified-planning, whose repairer knows no executed actions."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from unified_planning.model import Action, Effect, Expression, Fluent, FNode, Object
from unified_planning.model.htn import HierarchicalProblem, Subtask, Task
from unified_planning.plans import ActionInstance, HierarchicalPlan, Plan

from .. import _records, _session
from .._arguments import wrong_type
from .._enums import Place
from .._errors import InputError
from .._outcomes import Outcome, Repair
from .._records import Fact, spell, spell_number
from ._effects import translate_effect
from ._formulas import Formulas, conjoin
from ._plans import Instances, PlanBuilder, PlanWriter, actions_of
from ._translation import Translation
from ._vocabulary import is_number

Changes: TypeAlias = Mapping[FNode | Fluent, Expression]


class Session:
    """Like `hddl.Session`, for a `HierarchicalProblem`, which it reads once and never changes.

    Raises `UPUnsupportedProblemTypeError` for a problem of a kind that the engine lacks, and
    `hddl.InputError` for a bad report.
    """

    hddl: _session.Session
    """The session beneath, for its texts, breakages and pictures. Do not report to it directly."""

    def __init__(self, problem: HierarchicalProblem, plan: Plan | None = None) -> None:
        self._translation = Translation(problem)
        self._expressions = problem.environment.expression_manager
        self.hddl = _session.Session(self._translation.problem)
        self._start_over()
        if plan is not None:
            self.set_plan(plan)

    def _start_over(self) -> None:
        self._translation.vocabulary.reset_objects()
        self._builder = PlanBuilder(self._translation)
        self._initial_tasks = list(self._translation.root.subtasks)

    def plan(self, **options: Any) -> Outcome:
        """Plans from the initial state, with the options of `hddl.Session.plan`."""
        outcome = self.hddl.plan(**options)
        if outcome:
            self._start_over()
        return outcome

    def set_plan(self, plan: Plan, **limits: Any) -> Outcome:
        """Starts over with a hierarchical or sequential plan, which must be a solution."""
        outcome = self.hddl.set_plan(PlanWriter(self._translation, plan).text, **limits)
        if outcome:
            self._start_over()
            for action, instance in zip(self.hddl.remaining, actions_of(plan), strict=True):
                self._builder.adopt(action, instance)
        return outcome

    def repair(self, *, keep: Iterable[ActionInstance] = (), **options: Any) -> Repair:
        """Repairs, with the options of `hddl.Session.repair`. `keep` is from `remaining`."""
        return self.hddl.repair(keep=[self._remaining_action(each) for each in keep], **options)

    def _remaining_action(self, instance: ActionInstance) -> _records.Action:
        for action in self.hddl.remaining:
            if self._builder.instance(action) is instance:
                return action
        raise InputError(f"{instance} is not one of the remaining actions")

    def instance(self, action: _records.Action) -> ActionInstance:
        """Translates an action such as those in `Repair.added`, or in a `Simulation`."""
        return self._builder.instance(action)

    @property
    def current_plan(self) -> HierarchicalPlan:
        """The executed actions, and then the rest. The tree leaves out the abandoned ones."""
        return self._builder.plan(self.hddl, self._initial_tasks)

    @property
    def remaining(self) -> Sequence[ActionInstance]:
        """The actions still to run, the next first."""
        return Instances(self.hddl.remaining, self._builder)

    @property
    def executed(self) -> Sequence[ActionInstance]:
        """The actions that have run."""
        return Instances(self.hddl.executed, self._builder)

    @property
    def needs_repair(self) -> bool:
        """Whether the plan no longer works, or no longer does what is wanted."""
        return self.hddl.needs_repair

    def value(self, fluent: FNode | Fluent) -> bool | Fraction | Object | None:
        """The current value of a fluent with objects as its arguments; None if it has none."""
        term = self._fluent(fluent)
        words = self._translation.vocabulary
        key = words.fluent_names[term.fluent().name], tuple(map(self._object, term.args))
        if is_number(term.type):
            values = (v for v in self.hddl.values if (v.function, v.arguments) == key)
            return next((Fraction(value.number) for value in values), None)
        if term.type.is_bool_type():
            return Fact(*key) in self.hddl.state
        facts = (f for f in self.hddl.state if (f.predicate, f.arguments[:-1]) == key)
        return next((words.objects[fact.arguments[-1]] for fact in facts), None)

    def _fluent(self, given: FNode | Fluent) -> FNode:
        (term,) = self._expressions.auto_promote(given)
        if not term.is_fluent_exp():
            raise InputError(f"{term} is no fluent")
        return term

    def _object(self, given: Expression) -> str:
        (term,) = self._expressions.auto_promote(given)
        if not term.is_object_exp():
            raise InputError(f"{term} is no object")
        return self._translation.vocabulary.constant(term)

    def _effect(self, changes: Changes) -> str:
        if not isinstance(changes, Mapping):
            raise wrong_type("changes", "a dict from fluents to values", changes)
        formulas, parts = Formulas(self._translation.vocabulary), []
        for fluent, given in changes.items():
            term, (value,) = self._fluent(fluent), self._expressions.auto_promote(given)
            if not term.type.is_compatible(value.type):
                raise InputError(f"{term} cannot have the value {value}")
            parts += translate_effect(formulas, Effect(term, value, self._expressions.TRUE()))
        return conjoin(parts) if parts else ""

    def _pattern(self, action: Action | ActionInstance, given: Sequence[Object | None]) -> str:
        arguments: Sequence[Expression | None] = given
        if isinstance(action, ActionInstance):
            arguments = action.actual_parameters
            action = action.action
        terms = [
            f"?x{at}" if each is None else self._object(each)
            for at, each in enumerate(arguments or [None] * len(action.parameters))
        ]
        return spell(self._translation.head(action), terms)

    def advance(self) -> None:
        """Reports that the next action has run."""
        self.hddl.advance()

    def fail(self, changes: Changes | None = None) -> None:
        """Reports that it was tried and failed, with what the try has changed."""
        self.hddl.fail(self._effect(changes or {}))

    def unplanned(self, action: ActionInstance) -> None:
        """Reports an action that took place outside the plan."""
        self.hddl.unplanned(self._pattern(action, ()))

    def disturb(self, changes: Changes) -> None:
        """Reports new values: {is_open(door): False, battery: battery - 10, place: hall}."""
        if effect := self._effect(changes):
            self.hddl.disturb(effect)

    def forbid(self, action: Action | ActionInstance, *arguments: Object | None) -> None:
        """Bans an action with these arguments. None stands for any, and so do none at all."""
        self.hddl.forbid(self._pattern(action, arguments))

    def allow(self, action: Action | ActionInstance, *arguments: Object | None) -> None:
        """Lifts the ban with that pattern."""
        self.hddl.allow(self._pattern(action, arguments))

    def add_object(self, added: Object) -> None:
        """Reports a new object. Its fluents have their defaults."""
        words = self._translation.vocabulary
        if not self.hddl._core.has_plan():
            raise InputError("the session has no plan yet")
        if added.type not in words.types:
            raise InputError(f"'{added.type}' is not a type of the problem")
        name = words.add_object(added)
        self.hddl.add_objects(name, words.types[added.type])
        effects = []
        for fluent, arguments, value in words.defaults():
            if name in arguments:
                if is_number(value.type):
                    number = spell_number(value.constant_value())
                    effects.append(f"(assign {spell(fluent, arguments)} {number})")
                else:
                    effects.append(words.spell_value(fluent, arguments, value))
        if effects:
            self.hddl.disturb(conjoin(effects))

    def add_task(
        self,
        task: Task | Action | Subtask,
        *arguments: Object,
        place: Place | str | None = None,
        before: Subtask | None = None,
    ) -> Subtask:
        """Adds an initial task, as `hddl.Session.add_task` does. Returns it as a subtask."""
        environment = self._translation.source.environment
        subtask = task if isinstance(task, Subtask) else Subtask(task, *arguments, _env=environment)
        if any(each.identifier == subtask.identifier for each in self._initial_tasks):
            raise InputError(f"there is already an initial task '{subtask.identifier}'")
        text = self._call(subtask)
        self.hddl.add_task(text, place, before=None if before is None else self._task(before))
        self._initial_tasks.append(subtask)
        return subtask

    def cancel_task(self, task: Subtask) -> None:
        """Removes a subtask of the problem's network, or an added one; or `deliver(blood, lab)`."""
        self.hddl.cancel_task(self._task(task))

    def _task(self, task: Subtask) -> int | str:
        for number, each in enumerate(self._initial_tasks, 1):
            if each.identifier == task.identifier:
                return number
        return self._call(task)

    def _call(self, task: Subtask) -> str:
        return spell(self._translation.head(task.task), map(self._object, task.parameters))

    def set_goal(self, *conditions: FNode | Fluent) -> None:
        """Replaces the goals."""
        self.hddl.set_goal(self._translation.goal(self._expressions.auto_promote(*conditions)))

    def _repr_html_(self) -> str | None:
        return self.hddl._repr_html_()

    def __repr__(self) -> str:
        return repr(self.hddl).replace("hddl.", "hddl.up.", 1)
