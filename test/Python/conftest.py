"""Models that several tests share."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import hddl

DOCS = Path(__file__).resolve().parents[2] / "docs"
EXAMPLES = DOCS / "examples"

# The square root of 2 is irrational, and no search can know that.
ENDLESS = """
(define (domain endless)
  (:functions (p) (q))
  (:task count)
  (:method more-p :task (count) :ordered-subtasks (and (raise-p) (count)))
  (:method more-q :task (count) :ordered-subtasks (and (raise-q) (count)))
  (:method done :task (count) :precondition (= (* (p) (p)) (* 2 (q) (q))))
  (:action raise-p :effect (increase (p) 1))
  (:action raise-q :effect (increase (q) 1)))
(define (problem endless) (:domain endless) (:htn :subtasks (count)) (:init (= (p) 1) (= (q) 1)))
"""


def read_example(name):
    return hddl.Problem.from_files(
        EXAMPLES / name / "domain.hddl", EXAMPLES / name / "problem.hddl"
    )


def start_example(name, execution=None):
    session = hddl.Session(read_example(name))
    session.set_plan(EXAMPLES / name / "original.plan", execution and EXAMPLES / name / execution)
    return session


def spelled(actions):
    return [str(action) for action in actions]


def run_python(code):
    """In a process of its own, which may import this file."""
    path = os.pathsep.join([str(Path(__file__).parent), *sys.path])
    return subprocess.run(
        [sys.executable, "-c", code],
        env={**os.environ, "PYTHONPATH": path},
        capture_output=True,
        text=True,
        timeout=300,
    )


@pytest.fixture
def tea():
    return start_example("tea")


@pytest.fixture
def cancelled():
    """The flight is cancelled after four actions."""
    return start_example("travel", "cancelled.exec")
