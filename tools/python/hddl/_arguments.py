"""Checks what callers pass, and puts it as the extension module takes it."""

from __future__ import annotations

import dataclasses
import operator
import os
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import TypeAlias, TypeVar

from . import _core
from ._enums import Word
from ._errors import InputError
from ._records import Action, Fact, Node, Value

Path: TypeAlias = str | os.PathLike[str]
Seconds: TypeAlias = float | timedelta | None
Stop: TypeAlias = Callable[[], object] | None
Text: TypeAlias = str | Action | Fact | Node | Value

SomeWord = TypeVar("SomeWord", bound=Word)


def wrong_type(name: str, wanted: str, given: object) -> TypeError:
    return TypeError(f"{name} must be {wanted}, not {type(given).__name__}")


def as_word(choices: type[SomeWord], given: object, name: str) -> SomeWord:
    try:
        return choices(str(given))
    except ValueError:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {given!r}") from None


def as_integer(given: int, name: str, least: int, bits: int) -> int:
    try:
        number = operator.index(given)
    except TypeError:
        raise wrong_type(name, "an int", given) from None
    if not least <= number < 1 << bits:
        raise InputError(f"{name} must be from {least} to {(1 << bits) - 1}, not {number}")
    return number


def as_text(given: object, name: str) -> str:
    if not isinstance(given, Text):
        raise wrong_type(name, "a str of HDDL", given)
    text = str(given)
    if not text.isascii():
        try:
            text.encode(errors="surrogateescape")
        except UnicodeEncodeError as error:
            raise InputError(f"{name} is no text: {error}") from None
    return text


def as_texts(given: Text | Iterable[Text], name: str) -> list[str]:
    if isinstance(given, Text) or not isinstance(given, Iterable):
        return [as_text(given, name)]
    return [as_text(each, f"each of {name}") for each in given]


def as_path(given: Path) -> str:
    path = os.fsdecode(given)
    if "\0" in path:
        raise InputError(f"the path {path!r} holds a null byte")
    # To the library, "-" is standard input.
    return "./-" if path == "-" else path


def is_path(given: Path) -> bool:
    """Whether something that may be a text is a file instead."""
    if isinstance(given, os.PathLike):
        return True
    text = as_text(given, "the plan")
    # Even the shortest plan has one of these characters, so a text without is a misspelt path.
    return os.path.isfile(text) or re.fullmatch(r"[^\n(\[;>]+", text) is not None


@contextmanager
def plan_text(given: Path) -> Iterator[str | bytes]:
    """Yields a plan that is given as a text or as a file, and has errors name the file."""
    if not is_path(given):
        yield str(given)
        return
    path = as_path(given)
    try:
        with open(path, "rb") as file:
            content = file.read()
    except OSError as error:
        raise InputError(f"cannot read '{path}': {error.strerror}") from error
    try:
        yield content
    except InputError as error:
        placed = [
            dataclasses.replace(each, file=path) if each.file == "<plan>" else each
            for each in error.diagnostics
        ]
        raise InputError(str(error).replace("<plan>:", f"{path}:"), placed) from None


def as_seconds(given: float | timedelta) -> float:
    if isinstance(given, timedelta):
        given = given.total_seconds()
    if not hasattr(given, "__float__"):
        raise wrong_type("time_limit", "a number of seconds", given)
    if not given >= 0:
        raise InputError(f"time_limit must be 0 or more, not {given}")
    # To the library, 0 is no limit.
    return float(min(max(given, 1e-9), 1e9))


def require_callable(given: object, name: str) -> None:
    if not callable(given):
        raise wrong_type(name, "a function", given)


def make_request(
    time_limit: Seconds = None,
    memory_limit: int | None = None,
    stop: Stop = None,
    threads: int = 1,
    seed: int = 0,
) -> _core.Request:
    request = _core.Request()
    if threads != 1:
        request.threads = as_integer(threads, "threads", 1, 16)
    if seed != 0:
        request.seed = as_integer(seed, "seed", 0, 64)
    if time_limit is not None:
        request.time_limit = as_seconds(time_limit)
    if memory_limit is not None:
        request.memory_limit = as_integer(memory_limit, "memory_limit", 1, 32)
    if stop is not None:
        require_callable(stop, "stop")
        request.should_stop = stop
    return request
