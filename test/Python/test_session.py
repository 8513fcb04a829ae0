"""Planning, reporting and repairing."""

import copy
import pickle
import subprocess
from datetime import timedelta
from fractions import Fraction

import pytest
from conftest import ENDLESS, EXAMPLES, read_example, spelled, start_example

import hddl


def test_plan_and_run():
    session = hddl.Session(read_example("tea"))
    assert repr(session) == "<hddl.Session: no plan>"
    assert session.remaining == []
    outcome = session.plan(time_limit=timedelta(minutes=1))
    assert outcome and outcome.status == "solved" and repr(outcome) == "<hddl.Outcome: solved>"
    assert session.remaining[0] == hddl.Action(1, "boil", ())
    for _ in session.remaining:
        session.advance()
    assert not session.remaining
    assert spelled(session.executed) == ["(boil)", "(steep)", "(pour)"]
    assert repr(session) == "<hddl.Session: 3 executed, 0 remaining>"
    assert session.problem.verify(session.plan_text)


def test_remaining_is_like_a_tuple(tea):
    before = tea.remaining
    tea.advance()
    assert repr(before) == "[(boil), (steep), (pour)]"
    assert tea.remaining == before[1:] == list(before)[1:]
    assert before[-1].name == "pour" and before.index(before[2]) == 2
    assert spelled(before[::-2]) == ["(pour)", "(boil)"]
    assert pickle.loads(pickle.dumps(before)) == before
    with pytest.raises(IndexError, match="no action at index 3: there are 3"):
        before[3]


def test_unsolvable_is_explained():
    texts = [(EXAMPLES / "tea" / name).read_text() for name in ("domain.hddl", "problem.hddl")]
    problem = hddl.Problem.from_text(texts[0], texts[1].replace("(cup-clean)", ""))
    outcome = hddl.Session(problem).plan()
    assert not outcome and outcome.status is hddl.Status.UNSOLVABLE
    assert "add (cup-clean)" in outcome.explanation


@pytest.mark.parametrize("limit", [{"time_limit": 0}, {"time_limit": 0.05}, {"stop": lambda: 1}])
def test_limits(limit):
    outcome = hddl.Session(hddl.Problem.from_text(ENDLESS)).plan(**limit)
    assert outcome.status is hddl.Status.STOPPED and "stopped" in outcome.explanation


def test_optimal_plan_reports_improvements():
    problem, plans = read_example("travel"), []
    session = hddl.Session(problem)
    assert session.plan(optimal=True, on_improvement=plans.append).is_optimal
    assert plans and all(map(problem.verify, plans))


def test_repair_outlives_its_session(cancelled):
    assert cancelled.needs_repair and cancelled.problem_class is hddl.ProblemClass.ACTION_FAILS
    assert "(scheduled blue-noon) is false" in str(cancelled.breakages[0])
    original = cancelled.copy()
    repair = cancelled.repair()
    check = original.verify_repair(cancelled.plan_text)
    assert (check.kind, check.distance) == (hddl.Kind.REWRITE, 5)
    assert not cancelled.needs_repair and original.needs_repair
    cancelled.plan()
    del cancelled
    assert repr(repair) == "<hddl.Repair: solved, distance 5, kind 2>"
    assert spelled(repair.added)[0] == "(rebook blue-noon blue-night)"
    assert [action.id for action in repair.dropped] == [7, 9]
    assert "(scheduled blue-noon)" in repair.explanation
    assert "(rebook blue-noon blue-night)" in repair.picture.html


def test_strategies_in_turn():
    session = start_example("tea", "cooled.exec")
    refused = session.repair(strategy="rewrite")
    assert (refused.status, refused.distance, refused.kind) == ("unsolvable", None, None)
    assert "No repair exists" in refused.explanation and "No repair" in refused._repr_html_()
    repair = session.repair(strategy=[hddl.Strategy.REWRITE, "shopfixer"])
    assert (repair.strategy, repair.restarted) == (hddl.Strategy.SHOPFIXER, (4,))


def test_minimize_and_keep(cancelled):
    kept = [action for action in cancelled.remaining if action.name != "board"]
    repair = cancelled.copy().repair(minimize=True, keep=kept)
    assert repair.is_optimal and spelled(repair.dropped) == ["(board blue-noon inland coast)"]
    assert cancelled.repair(minimize="cost").is_optimal


def test_each_report_becomes_its_event():
    session = start_example("travel")
    session.advance()
    session.fail()
    session.unplanned(session.remaining[0])
    session.forbid("(ride-train ?a ?b)", "(at ?a)")
    session.allow("(ride-train ?x ?y)")
    session.add_objects(["museum", "zoo"], "place")
    session.add_task("(transfer harbour-inn museum)")
    session.add_task("(transfer museum zoo)", hddl.Place.UNORDERED)
    session.add_task("(transfer zoo zoo)", before="(transfer museum zoo)")
    session.cancel_task("(transfer zoo zoo)")
    session.set_goal(hddl.Fact("at", ("zoo",)))
    words = [line.split()[0] for line in session.execution_text.splitlines()[2:]]
    assert words == [
        f"(:{word}"
        for word in ("failed", "unplanned", "forbid", "allow", "new-objects")
        + ("new-task",) * 3
        + ("cancel", "new-goal")
    ]


def test_observe_takes_what_state_gives(tea):
    tea.advance()
    tea.observe(tea.state)
    assert tea.problem_class is hddl.ProblemClass.AS_PREDICTED
    tea.observe([], only="hot")
    assert hddl.Fact("hot") not in tea.state and hddl.Fact("cup-clean") in tea.state
    assert tea.advance_anyway() == ("(hot)",)


@pytest.mark.parametrize("number", [Fraction(1, 3), Fraction(-7, 3), 0.1, 12, 1e-7])
def test_values_are_exact(number):
    session = start_example("mower")
    session.observe(hddl.Value("battery", (), number), only=["battery"])
    assert hddl.Value("battery", (), Fraction(str(number))) in session.values


def test_tree(tea):
    nodes = {node.id: node for node in tea.tree}
    assert (nodes[4].method, nodes[4].parent, nodes[5].place) == ("make-tea", None, 1)
    assert (nodes[2].method, nodes[2].parent, nodes[2].place) == (None, 4, 1)


def test_save_load_and_the_tools(cancelled, tmp_path):
    path = tmp_path / "trip.session"
    cancelled.save(path)
    loaded = hddl.Session.load(cancelled.problem, path)
    assert loaded.remaining == cancelled.remaining == copy.deepcopy(cancelled).remaining
    model = [EXAMPLES / "travel" / name for name in ("domain.hddl", "problem.hddl")]
    assert loaded.repair()
    assert subprocess.check_output(["hddl-repair", *model, path], text=True) == loaded.plan_text
    rewriting = cancelled.rewrite(3)
    printed = subprocess.check_output(["hddl-rewrite", "--kind=3", *model, path], text=True)
    assert printed.split() == (rewriting.domain_text + rewriting.problem_text).split()


@pytest.mark.parametrize("passes", [(), "portable", ["--simplify", "ground"]])
def test_rewrite_and_decode(cancelled, passes):
    rewriting = cancelled.rewrite(passes=passes)
    other = hddl.Session(hddl.Problem.from_text(rewriting.domain_text, rewriting.problem_text))
    assert other.plan()
    assert cancelled.verify_repair(rewriting.decode(other.plan_text), kind=hddl.Kind.REWRITE)


def test_verify_says_why(tea):
    assert tea.problem.verify("(boil)\n(steep)\n(pour)\n")
    assert tea.problem.verify(str(EXAMPLES / "tea" / "original.plan"))
    verdict = tea.problem.verify("(steep)\n(pour)\n")
    assert verdict.status is hddl.Validity.INVALID and "(hot)" in verdict.reason


def test_simulator(cancelled):
    def flight_is_full(simulation):
        assert hddl.Fact("at", ("inland",)) in simulation.state
        for action in simulation.actions:
            if action.name == "board" and action.arguments[0] == "blue-night":
                return hddl.Refusal(action, in_any_state=True)

    repair = cancelled.repair(simulator=flight_is_full)
    assert repair.strategy is hddl.Strategy.IPYHOPPER
    assert "(board red-afternoon inland coast)" in spelled(repair.added)


def test_long_run_is_explained_and_drawn(tea):
    tea.advance()
    for _ in range(300):
        tea.fail()
    tea.disturb("(not (hot))")
    repair = tea.repair()
    assert repair.explanation.splitlines()[:6] == [
        "The plan has 2 actions to go. The latest change:",
        "  (hot) is false",
        "Action 2 (steep) cannot run: (hot) is false.",
        "The latest change deleted it, after the past had provided it.",
        "The repair is of kind 3:",
        "  task 4 (make-drink) is restarted",
    ]
    assert 'class="restarted"><span class="name">4 (make-drink)' in repair.picture.html


@pytest.mark.parametrize(
    ("report", "sentence"),
    [
        (lambda s: s.add_task("(check-in harbour-inn)"), "lacks the new task"),
        (lambda s: s.cancel_task(1), "1 cancelled task, with 6 actions to go"),
        (lambda s: s.forbid("(ride-train ?a ?b)"), "(ride-train ?a ?b) was forbidden"),
    ],
)
def test_edits_in_a_long_run_are_explained(report, sentence):
    session = start_example("travel")
    for step in [session.advance] * 4 + [session.fail] * 300:
        step()
    session.set_goal("(and)")
    report(session)
    repair = session.repair()
    assert sentence in repair.explanation and "unplanned" not in repair.explanation
    assert repair.explanation.endswith(f"Its distance is {repair.distance}.")


def test_pictures(cancelled, tmp_path):
    assert "FAILS" in cancelled._repr_html_() and "<html" not in cancelled._repr_html_()
    picture = cancelled.repair().picture
    for ending, start in {"html": "<!DOCTYPE", "dot": "digraph", "svg": "<?xml"}.items():
        picture.save(tmp_path / f"repair.{ending}")
        assert (tmp_path / f"repair.{ending}").read_text().startswith(start)
    assert len(list(tmp_path.iterdir())) == 3
