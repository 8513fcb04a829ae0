"""What Python costs: benchmark.py REPAIR-BENCHMARK DOMAIN PROBLEM PLAN EXECUTION."""

import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from statistics import median

import hddl

ROUNDS, BATCH = 10, 50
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


native, python, one, two = [], [], [], []
for _ in range(ROUNDS):
    printed = subprocess.check_output([program, *files], input="\n" * BATCH, text=True)
    native += map(float, printed.split())
    python += time_repairs(BATCH)
    one.append(time_threads(1))
    two.append(time_threads(2))
print(
    f"C++ {median(native) * 1e6:.0f} us, Python {median(python) / median(native):.2f} times that; "
    f"two threads take {median(two) / median(one):.2f} times as long as one"
)
