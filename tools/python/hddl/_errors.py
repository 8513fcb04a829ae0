"""Messages about inputs, with their places."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ._enums import Severity

if TYPE_CHECKING:
    from ._core import DiagnosticRow


@dataclass(frozen=True, slots=True)
class Diagnostic:
    """One message. `file` is a path, or a name such as "<report>"; lines and columns start at 1."""

    severity: Severity
    message: str
    file: str | None = None
    line: int | None = None
    column: int | None = None

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}:{self.column}: " if self.file else ""
        return f"{place}{self.severity}: {self.message}"


class InputError(ValueError):
    """Bad input or misuse. The object whose call raises it is left as it was.

    It prints as the tools' diagnostics do. `diagnostics` has those as data, and `message`, `file`,
    `line` and `column` are those of the first error.
    """

    def __init__(self, text: str, diagnostics: Iterable[Diagnostic] = ()) -> None:
        super().__init__(text)
        self.diagnostics = tuple(diagnostics) or (Diagnostic(Severity.ERROR, text),)
        errors = (each for each in self.diagnostics if each.severity is Severity.ERROR)
        first = next(errors, self.diagnostics[0])
        self.message = first.message
        self.file = first.file
        self.line = first.line
        self.column = first.column


def make_diagnostics(rows: Iterable[DiagnosticRow]) -> tuple[Diagnostic, ...]:
    severities = list(Severity)
    return tuple(
        Diagnostic(severities[severity], message, file or None, line or None, column or None)
        for severity, message, file, line, column in rows
    )


def input_error(text: str, rows: Iterable[DiagnosticRow]) -> InputError:
    """Makes the exception that the extension module raises."""
    return InputError(text.rstrip(), make_diagnostics(rows))
