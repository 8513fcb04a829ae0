"""One agent's plan, and how far it has run."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from . import _core
from ._arguments import (
    Path,
    Seconds,
    Stop,
    Text,
    as_integer,
    as_path,
    as_text,
    as_texts,
    as_word,
    is_path,
    make_request,
    plan_text,
    require_callable,
    wrong_type,
)
from ._enums import Kind, Minimize, Place, ProblemClass, Strategy
from ._errors import Diagnostic, InputError, make_diagnostics
from ._outcomes import Outcome, Repair, Verification, make_verification
from ._picture import Picture
from ._problem import Problem
from ._records import (
    Action,
    Actions,
    Breakage,
    Fact,
    Node,
    Value,
    make_facts,
    make_node,
    make_values,
)
from ._rewriting import Rewriting
from ._simulator import Simulator, adapt_simulator


def _task_text(task: Text | int, name: str) -> str:
    return str(task) if isinstance(task, int) else as_text(task, name)


def _set_strategies(request: _core.Request, given: str | Iterable[str]) -> None:
    names = given.split(",") if isinstance(given, str) else given
    if not isinstance(names, Iterable):
        raise wrong_type("strategy", "a Strategy or a list of them", given)
    numbers = [list(Strategy).index(as_word(Strategy, name, "strategy")) for name in names]
    if not numbers:
        raise InputError("the list of strategies is empty")
    request.set_strategies(numbers[0], numbers[1:])


class Session:
    """One agent's plan, and how far it has run.

    Reports take HDDL, or the records that a session returns. A call that raises `InputError`
    changes nothing. One that begins before another has returned raises `RuntimeError`.
    """

    def __init__(self, problem: Problem) -> None:
        if not isinstance(problem, Problem):
            raise wrong_type("problem", "a hddl.Problem", problem)
        self._problem = problem
        self._core = _core.Session(problem._core)
        # Until the plan is replaced, what remains is an end of this.
        self._ahead: Actions | None = None

    # Getting a plan

    def plan(
        self,
        *,
        optimal: bool = False,
        first: bool = False,
        on_improvement: Callable[[str], object] | None = None,
        time_limit: Seconds = None,
        memory_limit: int | None = None,
        stop: Stop = None,
        threads: int = 1,
        seed: int = 0,
    ) -> Outcome:
        """Plans from the initial state, and starts over with that plan if there is one.

        Args:
            optimal: The best plan by the metric, the costs or the length. When the search is
                stopped, the best so far is taken.
            first: The first plan that is found, without the effort to shorten it.
            on_improvement: With `optimal`, it is given the text of each better plan.
            time_limit: In seconds.
            memory_limit: In megabytes, on the growth of the whole process.
            stop: Asked 25 times a second, such as the `is_set` of a `threading.Event`.
            threads: With 1, equal inputs give equal plans.
            seed: Of random choices.
        """
        request = make_request(time_limit, memory_limit, stop, threads, seed)
        request.optimize = bool(optimal)
        request.first = bool(first)
        if on_improvement is not None:
            require_callable(on_improvement, "on_improvement")
            request.tell_improvement = on_improvement
        self._ahead = None
        return Outcome(self._core.plan(request), self._problem._core.explain_unsolvable)

    def set_plan(
        self,
        plan: Path,
        execution: Path | None = None,
        *,
        time_limit: Seconds = None,
        memory_limit: int | None = None,
        stop: Stop = None,
    ) -> Outcome:
        """Starts over with a given plan, and goes on from its execution if there is one.

        Both are texts, or both are files. The first may hold the second. A flat plan needs a
        search for its tree, so the outcome is false if a limit ends that.
        """
        request = make_request(time_limit, memory_limit, stop)
        inputs = [plan] if execution is None else [plan, execution]
        self._ahead = None
        if any(map(is_path, inputs)):
            return Outcome(self._core.read_files([as_path(each) for each in inputs], request))
        return Outcome(self._core.read_plan("\n".join(map(str, inputs)), request))

    @classmethod
    def load(cls, problem: Problem, path: Path, *, time_limit: Seconds = None) -> Session:
        """Opens what `save` has written."""
        session = cls(problem)
        session._core.load(problem._core, as_path(path), make_request(time_limit))
        return session

    def save(self, path: Path) -> None:
        """Writes the plan and its execution to one file, whole or not at all."""
        name = as_path(path)
        try:
            self._core.save(name)
        except OSError as error:
            raise OSError(error.errno, error.strerror, name) from None

    def copy(self) -> Session:
        """Returns a session that goes on from here on its own, to try something out."""
        twin = Session(self._problem)
        if self._core.has_plan():
            twin.set_plan(self.plan_text, self.execution_text)
        return twin

    def __copy__(self) -> Session:
        return self.copy()

    def __deepcopy__(self, memo: object) -> Session:
        return self.copy()

    # Reporting actions

    def advance(self) -> None:
        """Reports that the next action has run. Raises `InputError` if it cannot have."""
        self._core.advance()

    def advance_anyway(self) -> tuple[str, ...]:
        """Reports that it has run although the model says it cannot.

        Its precondition is then taken to have been true. Returns the effects assumed for that.
        """
        return tuple(self._core.advance_anyway())

    def fail(self, effect: Text = "") -> None:
        """Reports that it was tried and failed, so it is still the next. `effect` took place."""
        self._core.fail(as_text(effect, "effect"))

    def unplanned(self, action: Text) -> None:
        """Reports an action that took place outside the plan: "(open-door door1)"."""
        self._core.unplanned(as_text(action, "action"))

    # Reporting the world

    def disturb(self, effect: Text) -> None:
        """Reports a change now: "(not (open door1))", or "(decrease (battery) 10)"."""
        self._core.disturb(as_text(effect, "effect"))

    def observe(
        self, facts: Text | Iterable[Text], *, only: str | Iterable[str] | None = None
    ) -> None:
        """Reports the whole state, or all of it for the predicates and functions in `only`.

        Facts that are left out become false. A function that is not mentioned keeps its values.
        """
        text = "\n".join(as_texts(facts, "facts"))
        if only is None:
            self._core.observe(text)
        else:
            self._core.observe_only(as_texts(only, "only"), text)

    def add_objects(self, objects: str | Iterable[str], type: str | None = None) -> None:
        """Reports new objects: "swab1 swab2 - item", or ["swab1", "swab2"] and "item"."""
        suffix = [] if type is None else ["-", as_text(type, "type")]
        self._core.add_objects(" ".join(as_texts(objects, "objects") + suffix))

    # Changing what is wanted

    def forbid(self, pattern: Text, condition: Text = "") -> None:
        """Bans the actions that match "(ride ?r lift1 ?a ?b)": always, or while `condition`."""
        self._core.forbid(as_text(pattern, "pattern"), as_text(condition, "condition"))

    def allow(self, pattern: Text) -> None:
        """Lifts the bans with that pattern."""
        self._core.allow(as_text(pattern, "pattern"))

    def add_task(
        self, task: Text, place: Place | str | None = None, *, before: Text | int | None = None
    ) -> None:
        """Adds an initial task: last, at another `place`, or `before` one as in `cancel_task`."""
        text = as_text(task, "task")
        if before is None:
            chosen = Place.LAST if place is None else as_word(Place, place, "place")
            self._core.add_task(text, list(Place).index(chosen))
        elif place is None:
            self._core.add_task_before(text, _task_text(before, "before"))
        else:
            raise InputError("give a place or a task to go before, not both")

    def cancel_task(self, task: Text | int) -> None:
        """Removes an initial task: "(deliver blood lab)", or its number, from 1.

        Of equal tasks, the one that is not finished is meant.
        """
        self._core.cancel_task(_task_text(task, "task"))

    def set_goal(self, condition: Text) -> None:
        """Replaces the goal."""
        self._core.set_goal(as_text(condition, "condition"))

    # Repairing

    def repair(
        self,
        *,
        strategy: Strategy | str | Iterable[Strategy | str] = Strategy.AUTO,
        minimize: Minimize | str | bool | None = None,
        keep: Iterable[Action | int] = (),
        simulator: Simulator | None = None,
        time_limit: Seconds = None,
        memory_limit: int | None = None,
        stop: Stop = None,
        threads: int = 1,
        seed: int = 0,
    ) -> Repair:
        """Replaces the plan with one that works and changes little, if it finds one.

        Args:
            strategy: One, or several to try in turn.
            minimize: Go on to the least distance (also True) or cost, and prove it. When the search
                is stopped, the best so far is taken.
            keep: Remaining actions, or their ids, that the repair must keep.
            simulator: Has the last word on each repair. Given a `Simulation`, it returns None, or
                the first action that will fail, maybe in a `Refusal`. It implies the strategy
                `IPYHOPPER`. What it raises is passed on.

        The other arguments are those of `plan`.
        """
        request = make_request(time_limit, memory_limit, stop, threads, seed)
        if strategy != "auto":
            _set_strategies(request, strategy)
        if minimize is not None and minimize is not False:
            request.optimize = True
            request.by_cost = (
                minimize is not True and as_word(Minimize, minimize, "minimize") is Minimize.COST
            )
        if keep != ():
            request.keep = [
                as_integer(each.id if isinstance(each, Action) else each, "an id in keep", 0, 31)
                for each in keep
            ]
        if simulator is not None:
            request.ask_simulator = adapt_simulator(simulator)
        self._ahead = None
        return Repair(self._core.repair(request))

    def verify_repair(self, repair: Path, *, kind: Kind | str | int | None = None) -> Verification:
        """Checks that a text or a file is a repair of the plan, of `kind` if one is given."""
        wanted = "" if kind is None else as_word(Kind, kind, "kind").value
        with plan_text(repair) as text:
            return make_verification(self._core.verify_repair(text, wanted))

    def rewrite(
        self, kind: Kind | str | int = Kind.REWRITE, *, passes: str | Iterable[str] = ()
    ) -> Rewriting:
        """Compiles the repair to a problem. `passes` are flags of hddl-opt, such as "portable"."""
        chosen = as_word(Kind, kind, "kind")
        names = [name.removeprefix("--") for name in as_texts(passes, "passes")]
        return Rewriting(self._core.rewrite(chosen.value, names), chosen)

    def forget(self) -> None:
        """Drops the finished initial tasks, so that an endless run stays the same size.

        No repair can then derive their actions in another way. Added tasks are numbered anew.
        """
        self._core.forget()

    # Looking

    @property
    def problem(self) -> Problem:
        """The problem as it was read."""
        return self._problem

    @property
    def remaining(self) -> Sequence[Action]:
        """The actions still to run, the next first. What it returns does not change later."""
        count = self._core.remaining_count()
        ahead = self._ahead
        if ahead is None:
            ahead = self._ahead = Actions(self._core.remaining())
        return ahead[len(ahead) - count :]

    @property
    def executed(self) -> Sequence[Action]:
        """The actions that have run: abandoned ones too, but no forgotten ones."""
        return Actions(self._core.executed())

    @property
    def executed_count(self) -> int:
        """How many have run, forgotten ones too."""
        return self._core.executed_count()

    @property
    def state(self) -> frozenset[Fact]:
        """What is true now."""
        return make_facts(self._core.state())

    @property
    def values(self) -> tuple[Value, ...]:
        """The values that are defined now."""
        return make_values(self._core.values())

    @property
    def tree(self) -> tuple[Node, ...]:
        """The decomposition. Each node comes before its subtasks."""
        return tuple(map(make_node, self._core.tree()))

    @property
    def problem_class(self) -> ProblemClass:
        """How badly the plan is hit by what was reported."""
        return ProblemClass(self._core.problem_class())

    @property
    def needs_repair(self) -> bool:
        """Whether the plan no longer works, or no longer does what is wanted."""
        return self.problem_class >= ProblemClass.METHOD_FAILS

    @property
    def breakages(self) -> tuple[Breakage, ...]:
        """Why it needs one."""
        return tuple(Breakage(*row) for row in self._core.breakages())

    @property
    def warnings(self) -> tuple[Diagnostic, ...]:
        """Those of the latest call that took a text."""
        return make_diagnostics(self._core.warnings())

    @property
    def plan_text(self) -> str:
        """The plan, executed actions first, in the format of the IPC."""
        return self._core.plan_text()

    @property
    def execution_text(self) -> str:
        """All that was reported, as the tools read it."""
        return self._core.execution_text()

    @property
    def picture(self) -> Picture:
        """The plan as it is now. A notebook shows this for a session."""
        return Picture(self._core.snapshot())

    def _repr_html_(self) -> str | None:
        return self.picture._repr_html_() if self._core.has_plan() else None

    def __repr__(self) -> str:
        try:
            if not self._core.has_plan():
                return "<hddl.Session: no plan>"
            counts = self._core.executed_count(), self._core.remaining_count()
        except RuntimeError:
            return "<hddl.Session: in use>"
        return f"<hddl.Session: {counts[0]} executed, {counts[1]} remaining>"
