"""collect_seeds.py FOLDER: gathers seeds for each fuzz target from the tests and the examples."""

import hashlib
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
MARKS = {
    "model": r"\(define",
    "plan": r"==>|^\w[\w-]*\[|^\([a-z]",
    "execution": r"\((execution|deviations) ",
    "results": r"domain.problem.case",
}


def texts():
    for test in ROOT.glob("test/*/*.test"):
        parts = re.split(r"^#--- .*\n", test.read_text(), flags=re.M)[1:]
        yield from parts
        yield "".join(parts)
    for pattern in ("docs/examples/*/*.*", "test/*/Inputs/*.*"):
        yield from (path.read_text() for path in ROOT.glob(pattern))
    for example in ("tea", "travel", "mower"):
        folder = ROOT / "docs" / "examples" / example
        yield "".join(path.read_text() for path in sorted(folder.glob("[dpo]*")))
    yield "".join(path.read_text() for path in sorted(ROOT.glob("docs/examples/laundry/*")))
    travel = ROOT / "docs" / "examples" / "travel"
    record = ";; initial-tasks 11=1\n;; past 11\n"
    yield (travel / "original.plan").read_text() + record + (travel / "eventful.exec").read_text()


for text in texts():
    for target, mark in MARKS.items():
        if re.search(mark, text, re.M):
            seeds = Path(sys.argv[1]) / target
            seeds.mkdir(parents=True, exist_ok=True)
            (seeds / hashlib.sha1(text.encode()).hexdigest()).write_text(text)
