"""check.py DATA PART: holds the tools to the published answers of the third-party benchmarks."""

import csv
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

DATA = Path(sys.argv[1])
SUITE, CORPUS = DATA / "repair-suite", DATA / "corpus"


def run(*command, stdin=None):
    return subprocess.run(command, input=stdin, capture_output=True, text=True)


def rows(path):
    return csv.DictReader(path.open(), delimiter="\t")


def referee(*arguments, stdin):
    return run(sys.executable, DATA / "referee" / "referee", *arguments, stdin=stdin)


def repairs():
    """The referee is slow, so it sees the first case of each problem; hddl-verify sees all."""
    for row in rows(SUITE / "cases.tsv"):
        folder, problem = SUITE / row["domain"], row["case"][:3]
        files = [
            folder / "domain.hddl",
            folder / "problems" / f"{problem}.hddl",
            folder / "plans" / f"{problem}.plan",
            folder / "cases" / f"{row['case']}.exec",
        ]
        for strategy, kind in (("rewrite", "2"), ("shopfixer", "3"), ("ipyhopper", "4"), ("", "2")):
            if strategy:
                with tempfile.NamedTemporaryFile() as stats:
                    result = run(
                        "hddl-repair", *files, f"--strategy={strategy}", f"--stats={stats.name}"
                    )
                    found = json.loads(Path(stats.name).read_text())["problem_class"]
                yield row, str(found) == row["class"]
            else:
                result = run("round-trip", *files)
            verdict = {0: "yes", 1: "no"}.get(result.returncode)
            yield row, verdict is not None and row[f"class{kind}_repair"] in (verdict, "unknown")
            if verdict == "yes":
                checked = (
                    referee(*files, "/dev/stdin", kind, stdin=result.stdout)
                    if row["case"].endswith("-01")
                    else run(
                        "hddl-verify", *files, "--repair=-", f"--class={kind}", stdin=result.stdout
                    )
                )
                yield row, checked.returncode == 0


def plans():
    for problem in sorted(SUITE.glob("*/problems/*.hddl")):
        files = [problem.parents[1] / "domain.hddl", problem]
        plan = run("hddl-plan", *files).stdout
        yield problem, referee(*files, "/dev/stdin", stdin=plan).returncode == 0
    for domain in sorted(CORPUS.glob("ipc2020-feature-tests/*-domain.hddl")):
        files = [domain, Path(str(domain).replace("-domain", ""))]
        if files[1].exists():
            plan = run("hddl-plan", *files).stdout
            yield domain, referee(*files, "/dev/stdin", stdin=plan).returncode == 0
    for case in sorted(DATA.glob("field-cases/*")):
        kind, _, detail = (case / "expect").read_text().splitlines()[0].partition(" ")
        result = run("hddl-plan", case / "domain.hddl", case / "problem.hddl")
        actions = [line.lower().split()[1:] for line in result.stdout.split("root")[0].splitlines()]
        found = " ".join(f"{name}({','.join(rest)})" for name, *rest in actions[1:])
        yield (
            case,
            (
                result.returncode == {"plan": 0, "unsolvable": 1, "error": 2}[kind]
                and (found == detail if kind == "plan" else detail in result.stderr)
            ),
        )


def events():
    for case in sorted(DATA.glob("event-cases/*/")):
        files = [
            case / name for name in ("domain.hddl", "problem.hddl", "original.plan", "events.exec")
        ]
        expected = (case / "expect").read_text().splitlines()[0]
        with tempfile.NamedTemporaryFile() as stats:
            result = run("hddl-repair", *files, "--minimize", f"--stats={stats.name}")
            if expected.startswith("error"):
                yield case, result.returncode == 2 and expected.split()[1] in result.stderr
                continue
            found = json.loads(Path(stats.name).read_text())
        answer = f"distance {found['distance']}" if found["kind"] else "unsolvable"
        yield case, expected == f"class {found['problem_class']} {answer}"
        if found["kind"]:
            verdict = referee(*files, "/dev/stdin", found["kind"], stdin=result.stdout)
            yield case, verdict.returncode == 0


def reading():
    for row in rows(CORPUS / "problems.tsv"):
        printed = run("hddl-opt", CORPUS / row["domain"], CORPUS / row["problem"], "--lint")
        again = run("hddl-opt", "-", stdin=printed.stdout)
        yield row, printed.returncode == 0 and again.stdout == printed.stdout
    for row in rows(CORPUS / "flat-plans.tsv"):
        result = run("hddl-verify", *(CORPUS / row[key] for key in ("domain", "problem", "plan")))
        yield row, result.returncode == (row["verdict"] == "invalid")
    mistakes = {
        "without-decomposition": "no method",
        "without-refinement": "never be refined",
        "complementary": "contradictory",
        "cyclic": "cycl",
        "duplicate": "duplicate",
        "extra-parentheses": "one too many",
        "forgotten-entries": "undeclared variable",
        "forgotten": "needs a '",
        "num-parameters": "takes",
        "type-parameters": "must be of type",
        "undeclared": "undeclared variable",
        "undefined": "unknown",
    }
    for domain in sorted(CORPUS.glob("flawed-domains/*")):
        wording = next(text for name, text in mistakes.items() if name in domain.name)
        messages = run("hddl-opt", domain, "--lint").stderr
        yield domain, bool(re.search(r":\d+:\d+: \w+: .*" + wording, messages))


PARTS = {"repairs": repairs, "plans": plans, "events": events, "reading": reading}
checks = list(PARTS[sys.argv[2]]())
faults = [what for what, is_right in checks if not is_right]
print(len(checks), "checks,", len(faults), "faults", *faults, sep=" ")
