"""Exceptions and warnings, with their places."""

import sys
import warnings
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Diagnostic:
    """An error, a warning or a note. Lines and columns count from 1, and are None if the cause has no place."""

    severity: str
    message: str
    file: str | None
    line: int | None
    column: int | None
    excerpt: str | None = field(repr=False)

    def __str__(self) -> str:
        return f"{self.message}\n{self.excerpt}" if self.excerpt else self.message


class WaznError(Exception):
    """`diagnostics` has every mistake that was found. `file`, `line` and `column` are those of the first."""

    def __init__(self, diagnostics: list[Diagnostic]) -> None:
        super().__init__(diagnostics)
        self.diagnostics = diagnostics
        self.file = diagnostics[0].file
        self.line = diagnostics[0].line
        self.column = diagnostics[0].column

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class FileError(WaznError, OSError):
    """A file could not be read or written."""


class GrammarError(WaznError, ValueError):
    """A grammar, lexicon or table has a mistake."""


class QueryError(WaznError, ValueError):
    """A query names something that the grammar lacks."""


class LimitError(WaznError):
    """One of the limits was passed."""


class CompiledFileError(WaznError, ValueError):
    """A compiled file is damaged, or newer than this package."""


class WaznWarning(UserWarning):
    """A grammar has a likely mistake, or results were left out."""


def warn(message: str) -> None:
    """The warning points at the first line outside this package."""
    level = 1
    while sys._getframe(level - 1).f_globals.get("__package__") == __package__:
        level += 1
    warnings.warn(message, WaznWarning, stacklevel=level)
