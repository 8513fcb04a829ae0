"""Random problems with all that the engine declares, against the simulator of unified-planning."""

import os
import random
from fractions import Fraction
from itertools import product

import pytest
from unified_planning import shortcuts as up
from unified_planning.engines import PlanGenerationResultStatus as Result
from unified_planning.engines.sequential_simulator import UPSequentialSimulator
from unified_planning.exceptions import UPException, UPInvalidActionError
from unified_planning.model.htn import HierarchicalProblem, Method
from unified_planning.model.walkers import StateEvaluator
from unified_planning.plans import ActionInstance, SequentialPlan

import hddl.up

THING = up.UserType("thing")
TOOL = up.UserType("tool", THING)
OBJECTS = [up.Object("rock", THING), up.Object("saw", TOOL), up.Object("axe", TOOL)]
LIT = up.Fluent("lit", up.BoolType(), x=THING)
NEXT = up.Fluent("next", THING, x=THING)
HELD = up.Fluent("held", TOOL)
WEAR = up.Fluent("wear", up.IntType(-1, 3), x=THING)
HEAT = up.Fluent("heat", up.RealType())
STEPS = 2


class Maker:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice

    def thing(self, terms, depth=1):
        if depth and self.random.random() < 0.3:
            return self.pick([HELD(), NEXT(self.thing(terms, depth - 1))])
        return self.pick(terms)

    def number(self, terms):
        wear = WEAR(self.thing(terms))
        return self.pick([wear, HEAT(), up.Int(1), wear + 1, HEAT * wear, up.Div(HEAT - 1, 3)])

    def condition(self, terms, depth=2):
        choice = self.random.randrange(9 if depth else 4)
        if choice < 2:
            return LIT(self.thing(terms))
        if choice == 2:
            return up.Equals(self.thing(terms), self.thing(terms))
        if choice == 3:
            return self.pick([up.LE, up.LT, up.Equals])(self.number(terms), self.number(terms))
        if choice < 6:
            return up.Not(self.condition(terms, depth - 1))
        if choice == 6:
            variable = up.Variable(f"v{depth}", self.pick([THING, TOOL]))
            body = self.condition([*terms, variable, variable], depth - 1)
            return self.pick([up.Exists, up.Forall])(body, variable)
        connective = self.pick([up.And, up.Or, up.Implies, up.Iff])
        return connective(self.condition(terms, depth - 1), self.condition(terms, depth - 1))

    def add_effect(self, action, terms):
        each = [up.Variable("each", THING)] if self.random.random() < 0.3 else []
        terms = terms + each * 3
        target = self.pick(terms)
        add, fluent, value = self.pick(
            [
                (
                    action.add_effect,
                    LIT(target),
                    self.pick([True, False, self.condition(terms, 1)]),
                ),
                (action.add_effect, NEXT(target), self.thing(terms)),
                (action.add_effect, HELD, self.pick([*OBJECTS[1:], action.tool])),
                (action.add_effect, HEAT, self.number(terms)),
                (action.add_increase_effect, WEAR(target), self.pick([1, 2])),
                (action.add_decrease_effect, HEAT, self.pick([Fraction(1, 2), self.number(terms)])),
            ]
        )
        add(fluent, value, self.pick([True, self.condition(terms, 1)]), forall=each)

    def action(self, name):
        action = up.InstantaneousAction(name, thing=THING, tool=TOOL)
        terms = [action.thing, action.thing, action.tool, self.pick(OBJECTS)]
        known = up.Equals(NEXT(action.thing), action.tool)
        action.add_precondition(self.pick([True, known, self.condition(terms)]))
        while len(action.effects) < 3:
            try:
                self.add_effect(action, terms)
            except UPException:  # It conflicts with an earlier one.
                continue
        return action

    def problems(self):
        """One that is flat, and its twin whose plans are any `STEPS` actions."""
        flat, twin = up.Problem("flat"), HierarchicalProblem("twin")
        actions = [self.action(name) for name in ("a", "b")]
        values = {HELD(): self.pick(OBJECTS[1:]), HEAT(): Fraction(1, 2)}
        for each in OBJECTS:
            values |= {NEXT(each): self.pick(OBJECTS), WEAR(each): self.random.randrange(3)}
        values[LIT(self.pick(OBJECTS))] = self.pick([True, False])
        is_lit, goal = self.pick([True, False]), self.condition(OBJECTS)
        invariant = self.pick([None, None, up.Or(up.LE(0, HEAT), LIT(HELD))])
        metric = self.pick(
            [
                up.MinimizeActionCosts({actions[0]: WEAR(actions[0].thing) + 1}, default=2),
                up.MinimizeExpressionOnFinalState(HEAT + WEAR(OBJECTS[0])),
                up.MaximizeExpressionOnFinalState(HEAT()),
            ]
        )
        for problem in flat, twin:
            problem.add_objects(OBJECTS)
            problem.add_fluent(LIT, default_initial_value=is_lit)
            problem.add_fluents([NEXT, HELD, WEAR, HEAT])
            problem.add_actions(actions)
            for fluent, value in values.items():
                problem.set_initial_value(fluent, value)
            problem.add_goal(goal)
            if invariant is not None:
                problem.add_state_invariant(invariant)
        twin.add_quality_metric(metric)
        step = twin.add_task("step")
        for action in actions:
            method = Method(f"by {action.name}", action.parameters)
            method.set_task(step)
            method.add_subtask(action, *action.parameters)
            twin.add_method(method)
        twin.task_network.set_ordered(*(twin.task_network.add_subtask(step) for _ in range(STEPS)))
        return flat, twin


def score_all_plans(flat, metric):
    """Maps each sequence of `STEPS` actions to its metric, lower being better, or to None."""
    simulator, evaluator = UPSequentialSimulator(flat), StateEvaluator(flat)
    instances = [
        ActionInstance(a, pair) for a in flat.actions for pair in product(OBJECTS, OBJECTS[1:])
    ]

    def value(expression, state):
        return evaluator.evaluate(expression, state).constant_value()

    def extend(state, cost, instance):
        if state is None:
            return None, None
        if metric.is_minimize_action_costs():
            binding = dict(zip(instance.action.parameters, instance.actual_parameters, strict=True))
            cost += value(metric.get_action_cost(instance.action).substitute(binding), state)
        try:
            return simulator.apply(state, instance), cost
        except UPInvalidActionError:
            return None, None

    runs = {(): (simulator.get_initial_state(), 0)}
    for _ in range(STEPS):
        runs = {(*plan, each): extend(*runs[plan], each) for plan in runs for each in instances}

    def score(state, cost):
        if state is None or not simulator.is_goal(state):
            return None
        if metric.is_minimize_action_costs():
            return cost
        sign = 1 if metric.is_minimize_expression_on_final_state() else -1
        return sign * value(metric.expression, state)

    return {plan: score(*run) for plan, run in runs.items()}


@pytest.mark.parametrize("seed", range(int(os.environ.get("HDDL_PROPERTY_CASES", 60))))
def test_the_engine_agrees_with_the_simulator(seed):
    maker = Maker(seed)
    flat, twin = maker.problems()
    assert hddl.up.Engine.supports(twin.kind)
    scores = score_all_plans(flat, twin.quality_metrics[0])
    solutions = {str(list(plan)): score for plan, score in scores.items() if score is not None}
    engine = hddl.up.Engine(optimal=True)
    result = engine.solve(twin)
    if solutions:
        assert result.status is Result.SOLVED_OPTIMALLY
        assert solutions[str(result.plan.action_plan.actions)] == min(solutions.values())
        assert engine.validate(twin, result.plan).status
    else:
        assert result.status is Result.UNSOLVABLE_PROVEN
    for plan in maker.random.sample(list(scores), 12):
        is_valid = engine.validate(twin, SequentialPlan(list(plan))).status
        assert bool(is_valid) == (scores[plan] is not None), plan
    repaired = hddl.up.Engine().repair(twin, SequentialPlan(list(plan)))
    if not solutions:
        assert repaired.status is Result.UNSOLVABLE_PROVEN
    else:
        actions = str(repaired.plan.action_plan.actions)
        assert actions in solutions and (scores[plan] is None or actions == str(list(plan)))


@pytest.mark.parametrize(
    ("goal", "status"),
    [
        (up.LT(WEAR(OBJECTS[0]), 1), Result.SOLVED_SATISFICING),
        (up.LT(WEAR(OBJECTS[1]), 1), Result.UNSOLVABLE_PROVEN),
        (up.Not(up.LT(1, WEAR(OBJECTS[0]))), Result.SOLVED_SATISFICING),
        (up.Not(up.LT(1, WEAR(OBJECTS[1]))), Result.UNSOLVABLE_INCOMPLETELY),
    ],
)
def test_no_plan_reads_an_undefined_number(goal, status):
    problem = HierarchicalProblem("partial")
    problem.add_objects(OBJECTS)
    problem.add_fluent(WEAR)
    problem.set_initial_value(WEAR(OBJECTS[0]), 0)
    problem.add_goal(goal)
    assert hddl.up.Engine().solve(problem).status is status
