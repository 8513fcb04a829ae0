"""No sequence of calls crashes the interpreter. `python test_abuse.py 1 500` runs more seeds."""

import copy
import gc
import inspect
import os
import random
import signal
import sys
import tempfile
from collections import Counter
from pathlib import Path

from conftest import ENDLESS, run_python, start_example

import hddl

JUNK = [None, True, -1, 0, 3, 2**70, 0.5, float("nan"), float("inf"), "", "(", ")", "\0", "\udc80"]
JUNK += ["(" * 5000, b"(hot)", [], [None], {}, object(), print, Path("nowhere"), "é", "; x"]
REFUSALS = (hddl.InputError, TypeError, RuntimeError, OSError, ZeroDivisionError, KeyboardInterrupt)


class Abuser:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.counts = Counter()
        self.held = []
        self.is_calling = False

    def new_session(self):
        name = self.random.choice(["tea", "travel", "laundry", "mower", None])
        return start_example(name) if name else hddl.Session(hddl.Problem.from_text(ENDLESS))

    def callback(self, session):
        def call(asked=None):
            choice = self.random.randrange(7)
            if choice == 0:
                raise self.random.choice([ZeroDivisionError, KeyboardInterrupt])
            if choice == 1:
                self.step(session)
            if choice == 2:
                self.held.clear()
                gc.collect(0)
            if choice == 3 and isinstance(asked, hddl.Simulation) and asked.actions:
                return hddl.Refusal(self.random.choice(asked.actions), self.random.random() < 0.5)
            return self.random.choice(JUNK) if choice == 4 else None

        return call

    def argument(self, name, session):
        pick = self.random.choice
        if self.random.random() < 0.15:
            return pick(JUNK + self.held)
        if name in ("simulator", "stop", "on_improvement"):
            return self.callback(session)
        if name in ("effect", "condition", "facts"):
            return pick([f"(not {fact})" for fact in sorted(map(str, session.state))] + ["(hot)"])
        if name in ("task", "before", "action", "pattern"):
            return pick((*session.tree, 1, 2))
        if name == "keep":
            return session.remaining[:: pick([1, 2, 5])]
        if name in ("plan", "repair"):
            return session.plan_text
        choices = {
            "execution": [None],
            "path": ["saved", "picture.html"],
            "strategy": list(hddl.Strategy),
            "kind": list(hddl.Kind),
            "minimize": [None, None, *hddl.Minimize],
            "place": list(hddl.Place),
            "passes": [(), "portable", "simplify"],
            "objects": [f"new{self.random.randrange(5)}"],
            "problem": [session.problem],
        }
        return pick(choices.get(name, [None, 1, 500]))

    def step(self, session):
        owner = self.random.choice([session] * 3 + [session.problem, *self.held[-3:]])
        names = [name for name in dir(owner) if name[0] != "_" and not name.startswith("from_")]
        favoured = ["advance", "disturb", "repair"] * 4 if owner is session else []
        name = self.random.choice([*names, *favoured, "__repr__"])
        if name in ("svg", "explanation") and self.random.random() < 0.9:
            return
        result = getattr(owner, name)
        if inspect.ismethod(result):
            arguments = {}
            for key, parameter in inspect.signature(result).parameters.items():
                if key == "time_limit":
                    arguments[key] = self.random.choice([0, 0.01, 0.06])
                elif key == "threads":
                    arguments[key] = self.random.choice([1, 1, 2])
                elif parameter.default is parameter.empty or self.random.random() < 0.25:
                    arguments[key] = self.argument(key, session)
            result = result(**arguments)
        if isinstance(result, (hddl.Outcome, hddl.Picture, hddl.Rewriting, hddl.Session)):
            self.held.append(result)
        self.counts[name] += 1

    def interrupt(self, *_):
        if self.is_calling:
            self.is_calling = False
            raise KeyboardInterrupt

    def run(self, steps):
        signal.signal(signal.SIGALRM, self.interrupt)
        session = self.new_session()
        for _ in range(steps):
            if self.random.random() < 0.03:
                session = self.new_session()
            delay = self.random.random() ** 4 / 20 if self.random.random() < 0.2 else 0
            try:
                try:
                    self.is_calling = True
                    signal.setitimer(signal.ITIMER_REAL, delay)
                    self.step(session)
                finally:
                    self.is_calling = False
            except REFUSALS as error:
                self.counts[type(error).__name__] += 1
            # What is left is whole: it can be stored, and reads back the same.
            twin = copy.copy(session)
            assert (twin.remaining, twin.state) == (session.remaining, session.state)
        signal.setitimer(signal.ITIMER_REAL, 0)
        return self.counts


def run_seeds(first, last):
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        counts = sum((Abuser(seed).run(300) for seed in range(first, last + 1)), Counter())
        os.chdir("/")
    for wanted in "repair", "advance", "InputError", "TypeError", "KeyboardInterrupt":
        assert counts[wanted] > 0, wanted
    print(counts.total(), "calls")


def test_no_crash():
    ended = run_python("import test_abuse; test_abuse.run_seeds(1, 20)")
    assert ended.returncode == 0, ended.stderr
    assert ended.stdout.endswith(" calls\n")


if __name__ == "__main__":
    run_seeds(int(sys.argv[1]), int(sys.argv[2]))
