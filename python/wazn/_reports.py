"""Paradigms and derivations. They print as text, and draw themselves in a notebook."""

from base64 import b64encode
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from html import escape


def _paragraph(text: str | None) -> str:
    return f'<p style="white-space:pre-wrap">{escape(text)}</p>' if text else ""


@dataclass(frozen=True)
class Table:
    """One table of a paradigm. `cells[row][column]` has the forms."""

    title: str
    rows: list[str]
    columns: list[str]
    cells: list[list[list[str]]]


@dataclass(frozen=True)
class Paradigm:
    """The tables of one entry."""

    heading: str
    notes: str
    tables: list[Table] = field(repr=False)
    _text: str = field(repr=False)
    _html: str = field(repr=False)

    def __str__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        return self._html


class Paradigms(list[Paradigm]):
    """A paradigm for each entry. If there is none, `reason` says why."""

    def __init__(self, entries: Iterable[Paradigm] = (), reason: str | None = None) -> None:
        super().__init__(entries)
        self.reason = reason

    def __str__(self) -> str:
        return self.reason or "\n".join(map(str, self))

    def _repr_html_(self) -> str:
        return _paragraph(self.reason) + "".join(entry._repr_html_() for entry in self)


@dataclass(frozen=True)
class Derivation:
    """How one word comes about.

    `rules` names the rule of each partition. `steps` has the string that the partitions give, and then each rewrite
    rule that changes it, as pairs of a name and a result.
    """

    form: str
    features: str
    rules: list[str]
    steps: list[tuple[str, str]]
    _text: str = field(repr=False)
    svg: str = field(repr=False)

    def __str__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        # As an image, its styles stay out of the notebook's.
        source = b64encode(self.svg.encode()).decode()
        return f'<div><img alt="{escape(self._text)}" src="data:image/svg+xml;base64,{source}"></div>'

    def _repr_svg_(self) -> str:
        return self.svg


@dataclass(frozen=True)
class Explanation:
    """The derivations of the first twelve of so many `results`.

    If there is no result it is false, `reason` says why, and the derivation is the one that comes nearest.
    """

    results: int
    derivations: list[Derivation]
    reason: str | None

    def __bool__(self) -> bool:
        return self.results > 0

    def __iter__(self) -> Iterator[Derivation]:
        return iter(self.derivations)

    def __str__(self) -> str:
        reason = [f"{self.reason}\n"] if self.reason else []
        return "\n".join([*reason, *map(str, self)])

    def _repr_html_(self) -> str:
        return _paragraph(self.reason) + "".join(derivation._repr_html_() for derivation in self)
