"""A hierarchical problem of unified-planning as HDDL, with the way back for each name."""

from collections.abc import Iterable

from unified_planning.exceptions import UPUnsupportedProblemTypeError
from unified_planning.model import (
    AbstractProblem,
    Action,
    FNode,
    InstantaneousAction,
    MaximizeExpressionOnFinalState,
    MinimizeActionCosts,
    MinimizeExpressionOnFinalState,
    MinimizeSequentialPlanLength,
    Parameter,
)
from unified_planning.model.htn import HierarchicalProblem, Method, Subtask, Task
from unified_planning.model.types import _IntType, _RealType

from .._problem import Problem
from .._records import spell, spell_number
from ._effects import effect_conditions, learn_values, translate_effect
from ._formulas import Formulas, Scope, conjoin
from ._names import Names
from ._networks import Network
from ._vocabulary import Vocabulary, as_user_type, is_number


def _refuse_the_rest(problem: HierarchicalProblem) -> None:
    """The user may have turned the engine's checks off, and nothing may be dropped in silence."""
    others = {
        "time": problem.timed_effects or problem.timed_goals,
        "processes and events": problem.processes or problem.events,
        "trajectory constraints": any(not c.is_always() for c in problem.trajectory_constraints),
    }
    for what, is_used in others.items():
        if is_used:
            raise UPUnsupportedProblemTypeError(f"the engine does not support {what}")


def free_parameters(method: Method) -> list[Parameter]:
    """Those that neither its task nor a subtask fixes."""
    arguments = [each for subtask in method.subtasks for each in subtask.parameters]
    fixed = {each.parameter().name for each in arguments if each.is_parameter_exp()}
    fixed.update(each.name for each in method.achieved_task.parameters)
    return [each for each in method.parameters if each.name not in fixed]


class Translation:
    """Names are the same whatever the options.

    Args:
        pins: A method has a first subtask on its free parameters, so that a plan can fix them.
        bare: Only the hierarchy, with no preconditions, effects or goal.
    """

    def __init__(self, problem: AbstractProblem, *, pins: bool = False, bare: bool = False) -> None:
        if not isinstance(problem, HierarchicalProblem):
            raise UPUnsupportedProblemTypeError("the problem is not hierarchical")
        _refuse_the_rest(problem)
        self.source = problem
        self._is_bare = bare
        self.vocabulary = Vocabulary(problem)
        self.action_names = Names("an action")
        self.task_names = self.action_names.sibling("a task")
        self.method_names = Names("a method")
        self.actions = {self.action_names.add(each.name): each for each in problem.actions}
        self.tasks = {self.task_names.add(each.name): each for each in problem.tasks}
        self.methods = {self.method_names.add(each.name): each for each in problem.methods}
        self.networks = {name: Network(method) for name, method in self.methods.items()}
        self.root = Network(problem.task_network)
        self.pins: dict[str, tuple[str, str]] = {
            name: (self.task_names.fresh(f"{name}-with"), self.method_names.fresh(f"{name}-with"))
            for name, method in self.methods.items()
            if pins and free_parameters(method)
        }
        self._metric = next(iter(problem.quality_metrics), None)
        # By name, since an action that was changed after it got its cost is no key any more.
        costs = self._metric.costs if isinstance(self._metric, MinimizeActionCosts) else {}
        self._costs = {action.name: cost for action, cost in costs.items()}
        self.problem = Problem.from_text(self._text())

    def head(self, task: Task | Action) -> str:
        return (self.task_names if isinstance(task, Task) else self.action_names)[task.name]

    def call(self, subtask: Subtask, formulas: Formulas) -> str:
        return spell(self.head(subtask.task), map(formulas.plain_term, subtask.parameters))

    def goal(self, conditions: Iterable[FNode]) -> str:
        formulas = Formulas(self.vocabulary)
        return conjoin(formulas.require(conditions) + self._invariants(formulas))

    def _invariants(self, formulas: Formulas) -> list[str]:
        """Each state comes before an action or is the last, so these are demanded there."""
        conditions = formulas.require(self.source.state_invariants)
        for name, fluent in self.vocabulary.fluents.items():
            if not isinstance(fluent.type, (_IntType, _RealType)):
                continue
            for beyond, bound in ("<", fluent.type.lower_bound), (">", fluent.type.upper_bound):
                if bound is not None:
                    scope = Scope()
                    term = spell(
                        name,
                        [formulas.new_variable(p.name, p.type, scope) for p in fluent.signature],
                    )
                    conditions.append(
                        scope.implies(f"(not ({beyond} {term} {spell_number(bound)}))")
                    )
        return conditions

    def _action(self, name: str, action: Action) -> str:
        if not isinstance(action, InstantaneousAction) or action.simulated_effect is not None:
            raise UPUnsupportedProblemTypeError(f"{action.name} is no plain instantaneous action")
        formulas = Formulas(self.vocabulary, action.parameters)
        if self._is_bare:
            return f"(:action {name} :parameters ({' '.join(formulas.parameters)}))"
        conditions = formulas.require(action.preconditions) + self._invariants(formulas)
        learn_values(formulas, action.preconditions)
        conditions += effect_conditions(formulas, action.effects)
        effects = [part for each in action.effects for part in translate_effect(formulas, each)]
        if isinstance(self._metric, MinimizeActionCosts):
            cost, scope = self._costs.get(action.name, self._metric.default), Scope()
            if cost is None:
                raise UPUnsupportedProblemTypeError(f"the metric gives no cost for {action.name}")
            conditions += formulas.definedness(cost)
            effects.append(scope.causes(f"(increase (total-cost) {formulas.number(cost, scope)})"))
        return (
            f"(:action {name} :parameters ({' '.join(formulas.parameters)})\n"
            f"  :precondition {conjoin(conditions)}\n  :effect {conjoin(effects)})"
        )

    def _network(self, network: Network, formulas: Formulas, pin: str = "") -> str:
        tasks = [f"(t{at} {self.call(each, formulas)})" for at, each in enumerate(network.subtasks)]
        order = [f"(< t{before} t{after})" for before, after in network.precedences]
        if pin:
            order += [f"(< pin t{at})" for at in range(len(tasks))]
            tasks.append(f"(pin {pin})")
        return f":subtasks {spell('and', tasks)}\n  :ordering {spell('and', order)}"

    def _task(self, name: str, parameters: Iterable[Parameter]) -> str:
        declared = Formulas(self.vocabulary, parameters).parameters
        return f"(:task {name} :parameters ({' '.join(declared)}))"

    def _method(self, name: str, method: Method) -> str:
        formulas, network = Formulas(self.vocabulary, method.parameters), self.networks[name]
        achieved = method.achieved_task
        task = spell(self.head(achieved.task), map(formulas.parameter, achieved.parameters))
        conditions = formulas.require(
            network.constraints + ([] if self._is_bare else method.preconditions)
        )
        header = f":parameters ({' '.join(formulas.parameters)})"
        pin = pinning = ""
        if name in self.pins:
            (pin_task, pin_method), free = self.pins[name], free_parameters(method)
            pin = spell(pin_task, map(formulas.parameter, free))
            pinning = f"{self._task(pin_task, free)}\n(:method {pin_method} {header} :task {pin})\n"
        return (
            f"{pinning}(:method {name} {header}\n  :task {task}\n"
            f"  :precondition {conjoin(conditions)}\n  {self._network(network, formulas, pin)})"
        )

    def _metric_text(self) -> str:
        if self._metric is None or isinstance(self._metric, MinimizeSequentialPlanLength):
            return ""
        if isinstance(self._metric, MinimizeActionCosts):
            return "(:metric minimize (total-cost))"
        metric, scope = self._metric, Scope()
        if isinstance(metric, (MinimizeExpressionOnFinalState, MaximizeExpressionOnFinalState)):
            value = Formulas(self.vocabulary).number(metric.expression, scope)
            sense = "minimize" if isinstance(metric, MinimizeExpressionOnFinalState) else "maximize"
            if not scope.variables:
                return f"(:metric {sense} {value})"
        raise UPUnsupportedProblemTypeError(f"the metric '{metric}' is not supported")

    def _declarations(self) -> list[str]:
        """Call it last: the other parts bring the types to light."""
        words = self.vocabulary
        numeric = {name for name, fluent in words.fluents.items() if is_number(fluent.type)}
        predicates = [words.declaration(name) for name in words.fluents if name not in numeric]
        functions = [words.declaration(name) for name in words.fluents if name in numeric]
        functions += ["(total-cost)"] if isinstance(self._metric, MinimizeActionCosts) else []
        objects = [f"{name} - {words.type_name(each.type)}" for name, each in words.objects.items()]
        for kind in self.source.user_types:
            words.type_name(kind)
        fathers = {name: as_user_type(kind).father for kind, name in words.types.items()}
        types = [
            f"{name} - {'object' if father is None else words.types[father]}"
            for name, father in fathers.items()
        ]
        sections = {
            ":types": types,
            ":constants": objects,
            ":predicates": predicates,
            ":functions": functions,
        }
        return [spell(keyword, entries) for keyword, entries in sections.items() if entries]

    def _text(self) -> str:
        schemas = [self._task(name, task.parameters) for name, task in self.tasks.items()]
        schemas += [self._method(name, method) for name, method in self.methods.items()]
        schemas += [self._action(name, action) for name, action in self.actions.items()]
        formulas = Formulas(self.vocabulary, self.source.task_network.variables)
        constraints = spell("and", formulas.require(self.root.constraints))
        problem = [
            f"(:htn :parameters ({' '.join(formulas.parameters)})\n"
            f"  {self._network(self.root, formulas)}\n  :constraints {constraints})",
            "\n  ".join(("(:init", *self.vocabulary.initial_state())) + ")",
            "" if self._is_bare else f"(:goal {self.goal(self.source.goals)})",
            self._metric_text(),
        ]
        name = Names("a problem").fresh(self.source.name or "problem")
        domain = [f"(define (domain {name})", *self._declarations(), *schemas, ")"]
        return "\n".join((*domain, f"(define (problem {name}) (:domain {name})", *problem, ")"))
