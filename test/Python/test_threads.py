"""The GIL, Ctrl-C, and the end of the interpreter."""

import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from conftest import ENDLESS, run_python, start_example

import hddl


def test_python_runs_during_a_search():
    session = hddl.Session(hddl.Problem.from_text(ENDLESS))
    searching, stop = threading.Event(), threading.Event()
    with ThreadPoolExecutor() as pool:
        outcome = pool.submit(session.plan, stop=lambda: searching.set() or stop.is_set())
        assert searching.wait(60)
        try:
            assert repr(session) == "<hddl.Session: in use>"
            with pytest.raises(RuntimeError, match="in use"):
                session.advance()
        finally:
            stop.set()
    assert outcome.result().status is hddl.Status.STOPPED


def test_sessions_share_a_problem():
    first = start_example("travel", "cancelled.exec")

    def repair(session):
        session.repair()
        return session.plan_text

    with ThreadPoolExecutor(4) as pool:
        texts = set(pool.map(repair, [first.copy() for _ in range(40)]))
    assert texts == {repair(first)}


@pytest.mark.parametrize("threads", [1, 3])
def test_ctrl_c_stops_a_search(threads):
    session = hddl.Session(hddl.Problem.from_text(ENDLESS))
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.1)
            session.plan(threads=threads)
    finally:
        signal.signal(signal.SIGALRM, previous)
    assert repr(session) == "<hddl.Session: no plan>"


@pytest.mark.parametrize(
    "call",
    [
        "endless.plan()",
        "endless.plan(threads=2, stop=lambda: time.sleep(0.001))",
        "start_example('tea', 'cooled.exec').repair(simulator=lambda _: time.sleep(0.001))",
        "read_example('travel')",
    ],
)
def test_exit_with_busy_daemon_threads(call):
    ended = run_python(f"""
import threading, time
import hddl
from conftest import *
def work():
    endless = hddl.Session(hddl.Problem.from_text(ENDLESS))
    while True:
        {call}
for _ in range(3):
    threading.Thread(target=work, daemon=True).start()
time.sleep(0.2)
""")
    assert (ended.returncode, ended.stderr) == (0, "")
