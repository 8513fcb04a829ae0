"""A long session, its copy and the verifier agree on what is past."""

import operator
from pathlib import Path

import pytest
from conftest import read_example

import hddl

RELEASED = Path(__file__).parents[1] / "Released" / "0.2.0"
SHOP = """(define (domain shop) (:predicates (hot) (spotless))
  (:task check-counter) (:task make-tea)
  (:method fine :task (check-counter) :precondition (spotless))
  (:method dirty :task (check-counter) :precondition (not (spotless)) :subtasks (scrub))
  (:method in-a-pot :task (make-tea) :ordered-subtasks (and (heat) (infuse)))
  (:action scrub :effect (spotless)) (:action heat :effect (hot))
  (:action infuse :precondition (hot) :effect (not (hot))))
(define (problem open) (:htn :ordered-subtasks (and (check-counter) (make-tea)))
  (:init (spotless)))"""


@pytest.fixture(params=[0, 300], ids=["short", "long"])
def shop(request, tmp_path):
    (tmp_path / "shop.hddl").write_text(SHOP)
    session = hddl.Session(hddl.Problem.from_files(tmp_path / "shop.hddl"))
    session.plan()
    for _ in range(request.param):
        session.disturb("(and)")
    return session


def spill_and_repair(session, problem_class):
    session.disturb("(not (spotless))")
    before = session.copy()
    assert session.problem_class == before.problem_class == problem_class
    repair = session.repair()
    assert before.verify_repair(session.plan_text, kind=repair.kind)
    return [action.name for action in session.remaining]


def test_a_cancelled_task_that_runs_on_has_overtaken_the_check(shop):
    shop.cancel_task("(make-tea)")
    shop.advance()
    assert shop.repair()
    assert spill_and_repair(shop, 2) == []


def test_a_check_that_is_put_before_a_restarted_task_is_still_to_do(shop):
    shop.advance()
    shop.disturb("(not (hot))")
    assert shop.repair()
    shop.add_task("(check-counter)", before=2)
    assert shop.repair()
    assert spill_and_repair(shop, 3) == ["scrub", "heat", "infuse"]


def test_an_order_that_moves_to_the_back_is_carried_out_once(shop):
    shop.cancel_task("(make-tea)")
    shop.add_task("(make-tea)")
    assert shop.problem_class == shop.copy().problem_class == 4
    assert shop.repair().distance == 0
    assert [action.name for action in shop.remaining] == ["heat", "infuse"]


def test_release_0_2_0():
    for name in (RELEASED / "python-names.txt").read_text().split():
        assert operator.attrgetter(name)(hddl) is not None
    session = hddl.Session.load(read_example("laundry"), RELEASED / "laundry.session")
    assert session.problem_class == 3 and session.repair()
