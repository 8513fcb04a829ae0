"""The engine of unified-planning, in each of its modes."""

import subprocess
from itertools import pairwise

import pytest
from conftest import EXAMPLES
from unified_planning import shortcuts as up
from unified_planning.engines import FailedValidationReason, ValidationResultStatus
from unified_planning.engines import PlanGenerationResultStatus as Result
from unified_planning.io import PDDLReader
from unified_planning.model.htn import HierarchicalProblem, Method
from unified_planning.plans import HierarchicalPlan, SequentialPlan
from unified_planning.test.examples import hierarchical

import hddl.up

up.get_environment().credits_stream = None


def solve(problem, **options):
    with up.OneshotPlanner(name="hddl") as planner:
        return planner.solve(problem, **options)


def validate(problem, plan):
    with up.PlanValidator(name="hddl") as validator:
        return validator.validate(problem, plan)


def steps(plan):
    return [str(action) for action in plan.action_plan.actions]


def make_roads(length=4):
    """A line of towns, with a dear road from the first to the last. Its names are no HDDL."""
    town = up.UserType("object")
    problem = HierarchicalProblem("road trip")
    names = ["town", "Town", "2nd town", "and", *(f"t{at}" for at in range(4, length))]
    towns = [problem.add_object(name, town) for name in names]
    place = problem.add_fluent("place", town)
    road = problem.add_fluent("road", default_initial_value=False, a=town, b=town)
    toll = problem.add_fluent("toll", up.IntType(), default_initial_value=1, a=town, b=town)
    drive = up.InstantaneousAction("drive!", a=town, b=town)
    drive.add_precondition(up.And(road(drive.a, drive.b), up.Equals(place, drive.a)))
    drive.add_effect(place, drive.b)
    problem.add_action(drive)
    go = problem.add_task("go", to=town)
    stay = Method("stay", to=town, witness=town)
    stay.set_task(go, stay.to)
    stay.add_precondition(up.And(up.Equals(place, stay.to), up.Equals(stay.witness, stay.to)))
    on = Method("drive on", to=town, a=town, b=town)
    on.set_task(go, on.to)
    rest = on.add_subtask(go, on.to, ident="rest")
    on.set_ordered(on.add_subtask(drive, on.a, on.b, ident="first"), rest)
    problem.add_method(stay)
    problem.add_method(on)
    for a, b in (*pairwise(towns), (towns[0], towns[-1])):
        problem.set_initial_value(road(a, b), True)
    problem.set_initial_value(toll(towns[0], towns[-1]), 10)
    problem.set_initial_value(place, towns[0])
    problem.task_network.add_subtask(go, towns[-1], ident="trip")
    problem.add_quality_metric(up.MinimizeActionCosts({drive: toll(drive.a, drive.b)}))
    return problem


@pytest.mark.filterwarnings("ignore:We cannot establish whether aries")
def test_its_own_examples():
    examples = hierarchical.get_example_problems().values()
    timeless = [each for each in examples if not each.problem.kind.has_continuous_time()]
    assert [each for each in examples if hddl.up.Engine.supports(each.problem.kind)] == timeless
    assert timeless
    for example in timeless:
        plan = solve(example.problem).plan
        assert up.PlanValidator(name="aries-val").validate(example.problem, plan).status
        for each in plan, *example.valid_plans:
            assert validate(example.problem, each).status


@pytest.mark.parametrize("name", ["tea", "laundry", "mower"])
def test_models_that_it_has_read(name):
    files = [str(EXAMPLES / name / each) for each in ("domain.hddl", "problem.hddl")]
    # Its reader wants fields that may be left out.
    domain, rest = subprocess.check_output(["hddl-opt", *files], text=True).split(
        "(define (problem"
    )
    problem = PDDLReader().parse_problem_string(domain, "(define (problem" + rest)
    plan = solve(problem).plan
    assert validate(problem, plan).status and validate(problem, plan.action_plan).status
    flat = [
        " ".join((a.action.name, *map(str, a.actual_parameters))) for a in plan.action_plan.actions
    ]
    assert hddl.Problem.from_files(*files).verify("".join(f"({each})\n" for each in flat))


def test_the_tree_is_whole():
    with up.OneshotPlanner(name="hddl", params={"optimal": True}) as planner:
        result = planner.solve(make_roads())
    assert result.status is Result.SOLVED_OPTIMALLY
    assert steps(result.plan) == [
        "drive!(town, Town)",
        "drive!(Town, 2nd town)",
        "drive!(2nd town, and)",
    ]
    trip = result.plan.decomposition.subtasks["trip"]
    assert list(map(str, trip.parameters)) == ["and", "town", "Town"]
    assert trip.decomposition.subtasks["first"] is result.plan.action_plan.actions[0]
    assert list(map(str, result.plan.methods()[-1][1].parameters)) == ["and", "and"]


def test_a_tree_deeper_than_the_stack():
    problem = make_roads(1200)
    towns = problem.all_objects
    problem.set_initial_value(problem.fluent("road")(towns[0], towns[-1]), False)
    problem.clear_quality_metrics()
    del problem.fluents_defaults[problem.fluent("toll")]
    plan = solve(problem).plan
    assert len(plan.action_plan.actions) == 1199 and validate(problem, plan).status


def test_anytime():
    problem = make_roads()
    with up.AnytimePlanner(name="hddl") as planner:
        *found, last = planner.get_solutions(problem)
        assert next(planner.get_solutions(problem)).status is Result.INTERMEDIATE
    assert found and all(validate(problem, each.plan).status for each in found)
    assert last.status is Result.SOLVED_OPTIMALLY and last.plan == found[-1].plan


def test_no_plan():
    problem = make_roads()
    assert solve(problem, timeout=0).status is Result.TIMEOUT
    problem.add_goal(up.Equals(problem.fluent("place"), problem.object("town")))
    assert solve(problem).status is Result.UNSOLVABLE_PROVEN


@pytest.mark.filterwarnings("ignore:We cannot establish")
def test_what_it_lacks_is_refused():
    temporal = hierarchical.get_example_problems()["htn-go-temporal"].problem
    counting = make_roads()
    counting.add_task("wait", turns=up.IntType(0, 3))
    for problem in temporal, counting, up.Problem("flat"):
        result = solve(problem)
        assert result.status is Result.UNSUPPORTED_PROBLEM and result.log_messages[0].message


def test_the_validator_finds_each_fault():
    problem = make_roads()
    plan = solve(problem).plan
    town = up.ObjectExp(problem.object("town"))

    def reason(changed=problem, given=plan):
        result = validate(changed, given)
        assert not result.status
        return result.reason or result.log_messages[0].message

    closed = problem.clone()
    closed.set_initial_value(problem.fluent("place"), problem.object("and"))
    assert reason(closed) is FailedValidationReason.INAPPLICABLE_ACTION
    assert validate(closed, plan).inapplicable_action is plan.action_plan.actions[0]
    home = problem.clone()
    home.add_goal(up.Equals(problem.fluent("place"), town))
    assert reason(home) is FailedValidationReason.UNSATISFIED_GOALS
    assert "more often" in reason(given=HierarchicalPlan(SequentialPlan([]), plan.decomposition))

    stay = plan.methods()[-1][1]
    stay.parameters = (stay.parameters[0], town)
    assert "stay" in reason()
    stay.parameters = (town, town)
    assert "does not fit the subtask" in reason()
    del plan.decomposition.subtasks["trip"]
    assert "not ['trip']" in reason()


@pytest.mark.parametrize("is_flat", [False, True])
def test_the_repairer_keeps_what_works(is_flat):
    problem = make_roads(8)
    road, towns = problem.fluent("road"), problem.all_objects
    plan = up.OneshotPlanner(name="hddl", params={"optimal": True}).solve(problem).plan
    given = plan.action_plan if is_flat else plan
    problem.clear_quality_metrics()
    assert len(steps(solve(problem).plan)) == 1
    with up.PlanRepairer(name="hddl") as repairer:
        assert steps(repairer.repair(problem, given).plan) == steps(plan)

        problem.set_initial_value(road(towns[3], towns[4]), False)
        problem.set_initial_value(road(towns[3], towns[5]), True)
        repaired = repairer.repair(problem, given).plan
        assert steps(repaired) == [*steps(plan)[:3], "drive!(and, t5)", *steps(plan)[5:]]

        trip = problem.task_network.subtasks[0]
        problem.task_network.set_ordered(
            trip, problem.task_network.add_subtask(trip.task, towns[-1])
        )
        assert validate(problem, repairer.repair(problem, given).plan).status

        problem.set_initial_value(problem.fluent("place"), towns[1])
        problem.set_initial_value(road(towns[1], towns[2]), False)
        assert repairer.repair(problem, given).status is Result.UNSOLVABLE_PROVEN


@pytest.mark.parametrize("is_ordered", [True, False])
def test_the_repairer_mends_a_false_method(is_ordered):
    problem = make_roads()
    go, town = problem.tasks[0], problem.user_types[0]
    is_welcome = problem.add_fluent("welcome", default_initial_value=True)
    sneak = Method("sneak", to=town)
    sneak.set_task(go, sneak.to)
    sneak.add_precondition(up.And(up.Not(is_welcome), up.Equals(problem.fluent("place"), sneak.to)))
    problem.add_method(sneak)
    problem.method("stay").add_precondition(is_welcome)
    again = problem.task_network.add_subtask(go, problem.all_objects[-1])
    if is_ordered:
        problem.task_network.set_ordered(problem.task_network.subtasks[0], again)
    plan = solve(problem).plan
    problem.set_initial_value(is_welcome, False)
    assert not validate(problem, plan).status
    repaired = up.PlanRepairer(name="hddl").repair(problem, plan).plan
    assert steps(repaired) == steps(plan) and validate(problem, repaired).status


def test_a_number_that_cannot_be_held_proves_nothing():
    problem = make_roads()
    plan = solve(problem).plan
    fuel = problem.add_fluent("fuel", up.RealType(), default_initial_value=1000)
    problem.actions[0].add_precondition(up.LE(0, fuel))
    problem.actions[0].add_decrease_effect(fuel, 0.1)
    result = solve(problem)
    assert result.status is Result.UNSOLVABLE_INCOMPLETELY
    assert "Fraction" in result.log_messages[0].message
    for each in plan, plan.action_plan:
        assert validate(problem, each).status is ValidationResultStatus.UNKNOWN


def test_session():
    problem = make_roads(6)
    place, road, toll = problem.fluents
    drive, go, towns = problem.actions[0], problem.tasks[0], problem.all_objects
    plan = up.OneshotPlanner(name="hddl", params={"optimal": True}).solve(problem).plan
    session = hddl.up.Session(problem, plan)
    session.advance()
    session.fail({toll(towns[1], towns[2]): toll(towns[1], towns[2]) + 2})
    assert (session.value(place), session.value(toll(towns[1], towns[2]))) == (towns[1], 3)
    assert not session.needs_repair and session.current_plan == plan
    assert session.remaining == plan.action_plan.actions[1:]

    inn = up.Object("the inn", place.type)
    session.add_object(inn)
    assert session.value(toll(inn, towns[0])) == 1
    session.disturb({road(towns[1], inn): True, road(inn, towns[3]): True})
    session.forbid(drive, None, towns[2])
    repair = session.repair(keep=session.remaining[-1:])
    added = [str(session.instance(action)) for action in repair.added]
    assert added == ["drive!(Town, the inn)", "drive!(the inn, and)"]
    assert session.remaining[-1] is plan.action_plan.actions[-1]

    session.allow(drive, None, towns[2])
    errand = session.add_task(go, towns[2])
    assert not session.repair()
    session.cancel_task(problem.task_network.subtasks[0])
    session.set_goal(up.Equals(place, towns[2]))
    assert session.repair()
    assert list(session.current_plan.decomposition.subtasks) == [errand.identifier]
    session.unplanned(session.remaining[0])
    assert session.value(place) == towns[2] and len(session.executed) == 1

    for refused, message in [
        (lambda: session.disturb({place: True}), "cannot have the value"),
        (
            lambda: session.disturb({place: up.Object("mars", place.type)}),
            "'mars' is not an object",
        ),
        (lambda: session.add_object(inn), "already an object"),
    ]:
        with pytest.raises(hddl.InputError, match=message):
            refused()
    assert session.plan() and len(problem.all_objects) == 6
    session.add_object(inn)
