"""Bad input and misuse."""

import ast
import pickle
from pathlib import Path

import pytest
from conftest import EXAMPLES, start_example

import hddl


def test_error_has_its_place(tmp_path):
    broken = tmp_path / "problem.hddl"
    broken.write_text("(define (problem p) (:domain tea)\n  (:htn :subtasks (serv)))\n")
    with pytest.raises(hddl.InputError, match=r"problem.hddl:2:20: error: .*'serve'") as caught:
        hddl.Problem.from_files(EXAMPLES / "tea" / "domain.hddl", broken)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.line, error.column) == (str(broken), 2, 20)
    assert str(error.diagnostics[0]) == str(error).splitlines()[0]


def test_error_in_a_plan_names_its_file(tea, tmp_path):
    plan = tmp_path / "tea.plan"
    plan.write_text("==>\n1 boil\nroot x\n<==\n", encoding="utf-16")
    for call in tea.problem.verify, tea.set_plan, tea.verify_repair:
        with pytest.raises(hddl.InputError, match=r"tea.plan:3:6") as caught:
            call(plan)
        assert caught.value.file == str(plan)


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda s: s.disturb("(not (hoot))"), hddl.InputError, "did you mean 'hot'"),
        (lambda s: s.disturb("(\udcff)"), hddl.InputError, "<report>:1:"),
        (lambda s: s.disturb("(\ud800)"), hddl.InputError, "surrogate"),
        (lambda s: s.disturb(None), TypeError, "effect must be a str of HDDL, not NoneType"),
        (lambda s: s.cancel_task(7), hddl.InputError, "7"),
        (lambda s: s.add_task("(serve)", "first"), hddl.InputError, "one of last, next, unordered"),
        (lambda s: s.add_task("(serve)", "last", before=1), hddl.InputError, "not both"),
        (lambda s: s.plan(time_limit=-1), hddl.InputError, "time_limit must be 0 or more"),
        (lambda s: s.plan(time_limit=float("nan")), hddl.InputError, "not nan"),
        (lambda s: s.plan(time_limit="5"), TypeError, "a number of seconds"),
        (lambda s: s.plan(threads=0), hddl.InputError, "threads must be from 1"),
        (lambda s: s.repair(strategy="best"), hddl.InputError, "one of auto, rewrite"),
        (lambda s: s.repair(keep=[99]), hddl.InputError, "99"),
        (lambda s: s.repair(simulator=print, minimize=True), hddl.InputError, "ipyhopper alone"),
        (lambda s: s.repair(simulator=bool), TypeError, "None, an Action or a Refusal"),
        (lambda s: s.repair(simulator=lambda _: 1 / 0), ZeroDivisionError, "zero"),
        (lambda s: s.repair(simulator=lambda _: s.advance()), RuntimeError, "in use"),
        (lambda s: s.repair(simulator=lambda _: hddl.Action(9, "a", ())), hddl.InputError, "asked"),
        (lambda s: s.rewrite(passes="portabel"), hddl.InputError, "did you mean 'portable'"),
        (lambda s: s.save("/no/such/folder"), FileNotFoundError, "/no/such/folder"),
        (lambda s: s.picture.save("tea.png"), hddl.InputError, "must end in .html"),
        (lambda s: s.set_plan(Path("missing.plan")), hddl.InputError, "missing.plan"),
        (lambda s: s.set_plan("missing.plan"), hddl.InputError, "cannot read 'missing.plan'"),
        (lambda s: s.advance(), hddl.InputError, "cannot run"),
        (lambda s: hddl.Problem("domain.hddl"), TypeError, "Problem.from_files"),
        (lambda s: hddl.Problem.from_files("-"), hddl.InputError, "cannot read"),
    ],
)
def test_refused_call_changes_nothing(call, kind, message):
    session = start_example("tea", "cooled.exec")
    before = session.plan_text, session.execution_text, session.remaining
    with pytest.raises(kind, match=message):
        call(session)
    assert (session.plan_text, session.execution_text, session.remaining) == before
    assert session.repair().distance == 1


def test_stub_names_what_the_module_has():
    stub = ast.parse((Path(hddl.__file__).parent / "_core.pyi").read_text())
    for declared in filter(lambda each: isinstance(each, ast.ClassDef), stub.body):
        names = {getattr(each, "name", None) or each.target.id for each in declared.body}
        actual = set(vars(getattr(hddl._core, declared.name)))
        assert names <= actual and all(name.startswith("__") for name in actual - names)


def test_every_public_name_has_a_docstring():
    for name in hddl.__all__:
        public = getattr(hddl, name)
        assert public.__doc__, name
        for member, value in vars(public).items():
            if member[0] != "_" and (callable(value) or isinstance(value, property)):
                assert value.__doc__, f"{name}.{member}"
