"""What Python costs: benchmark.py REPAIR-BENCHMARK DOMAIN PROBLEM PLAN EXECUTION."""

import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from statistics import median

import hddl

ROUNDS, BATCH = 41, 25
program, *files = sys.argv[1:]
problem = hddl.Problem.from_files(*files[:2])


def time_repairs(count):
    session, times = hddl.Session(problem), []
    for _ in range(count):
        session.set_plan(*files[2:])
        start = time.perf_counter()
        assert session.repair()
        times.append(time.perf_counter() - start)
    return times


def time_threads(count):
    batches = [[hddl.Session(problem) for _ in range(BATCH * 4)] for _ in range(count)]
    for batch in batches:
        for session in batch:
            session.set_plan(*files[2:])
    start = time.perf_counter()
    with ThreadPoolExecutor(count) as pool:
        assert all(pool.map(lambda batch: all(each.repair() for each in batch), batches))
    return time.perf_counter() - start


def time_both():
    printed = subprocess.check_output([program, *files], input="\n" * BATCH, text=True)
    return median(map(float, printed.split())), median(time_repairs(BATCH))


# Cores differ in speed, and each changes from moment to moment. So ratios are taken within a round.
threads = median(time_threads(2) / time_threads(1) for _ in range(ROUNDS))
os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
pairs = [time_both() for _ in range(ROUNDS)]
print(
    f"C++ {median(native for native, _ in pairs) * 1e6:.0f} us, "
    f"Python {median(python / native for native, python in pairs):.2f} times that; "
    f"two threads take {threads:.2f} times as long as one"
)
