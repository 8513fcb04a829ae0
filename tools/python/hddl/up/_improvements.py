"""Turns the search for the best plan, which calls back, into something to iterate over."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import Future
from queue import SimpleQueue
from threading import Event, Thread
from typing import Any

from .._outcomes import Outcome
from .._session import Session


class Improvements:
    """The texts of ever better plans. The search runs while the `with` block does."""

    def __init__(self, session: Session, **options: Any) -> None:
        self._texts: SimpleQueue[str | None] = SimpleQueue()
        self._stop = Event()
        self._outcome: Future[Outcome] = Future()
        # A daemon, since the caller may leave its loop and never close the generator.
        self._thread = Thread(target=self._search, args=(session, options), daemon=True)

    def _search(self, session: Session, options: dict[str, Any]) -> None:
        try:
            self._outcome.set_result(
                session.plan(
                    optimal=True, on_improvement=self._texts.put, stop=self._stop.is_set, **options
                )
            )
        except Exception as error:
            self._outcome.set_exception(error)
        finally:
            self._texts.put(None)

    def __enter__(self) -> Improvements:
        self._thread.start()
        return self

    def __exit__(self, *raised: object) -> None:
        self._stop.set()

    def __iter__(self) -> Iterator[str]:
        return iter(self._texts.get, None)

    def outcome(self) -> Outcome:
        return self._outcome.result()
