"""A compiled grammar, and what it can be asked."""

import os
from collections.abc import Iterable
from typing import Any, NamedTuple, TypeAlias

from . import _native
from ._errors import Diagnostic
from ._native import Word
from ._reports import Explanation, Paradigms

Value: TypeAlias = str | int | Iterable[str | int] | None
Query: TypeAlias = list[tuple[str, str]]


class Token(NamedTuple):
    """A word of running text. It is `text[start:end]`, and has no analyses if it is unknown."""

    word: str
    start: int
    end: int
    analyses: list[Word]


class Machine:
    """A compiled grammar, from `wazn.load` or `wazn.compile`. Threads can share it, and it can be pickled.

    A query is keyword arguments, as `root="ktb", person=3, tense=["perfect", "jussive"]`, where None asks for
    nothing. Before them may stand terms as the command takes them, as `"perfect", "voice!=passive"`.

    `script` is "native", "latin", or one that the grammar declares. With `guess`, what has no result is tried with
    well-formed entries that the lexicon lacks.
    """

    def __init__(self, native: _native.Machine, options: dict[str, Any]) -> None:
        self._native = native
        self._options = options

    def analyze(
        self,
        word: str,
        *,
        best: int | None = None,
        exact: bool = False,
        strict: bool = False,
        guess: bool = False,
        script: str = "native",
    ) -> list[Word]:
        """The analyses of a word. A point that is there must match, and a missing one is unknown.

        `best` keeps so many, likeliest first. `exact` takes the word to have all its points, and `strict` to be in
        the standard spelling.
        """
        return self._native.with_settings(script, guess, exact, strict, best).analyze(word)

    def analyze_many(
        self,
        words: Iterable[str],
        *,
        best: int | None = None,
        exact: bool = False,
        strict: bool = False,
        guess: bool = False,
        script: str = "native",
    ) -> list[list[Word]]:
        """What `analyze` gives for each of `words`, in less time."""
        if isinstance(words, str):
            raise TypeError("analyze_many takes a list of words; analyze takes one, and analyze_text a text")
        return self._native.with_settings(script, guess, exact, strict, best).analyze_many(words)

    def analyze_text(
        self,
        text: str,
        *,
        best: int | None = None,
        exact: bool = False,
        strict: bool = False,
        guess: bool = False,
        script: str = "native",
    ) -> list[Token]:
        """The words of running text, with their places and analyses. Punctuation and numbers are passed over."""
        native = self._native.with_settings(script, guess, exact, strict, best)
        places = native.find_words(text)
        words = [text[start:end] for start, end in places]
        found = zip(words, places, native.analyze_many(words))
        return [Token(word, start, end, analyses) for word, (start, end), analyses in found]

    def generate(self, /, *terms: str, guess: bool = False, script: str = "native", **fields: Value) -> list[Word]:
        """The words that fit a query. If there are none, `explain` says why."""
        return self._native.with_settings(script, guess).generate(_query(terms, fields))

    def paradigm(
        self, /, *terms: str, form: str | None = None, guess: bool = False, script: str = "native", **fields: Value
    ) -> Paradigms:
        """The tables of the entries that fit a query, or that a word can be a form of.

        The word is `form`, or else a term that is no value of a feature.
        """
        query, word = self._query_and_word(terms, form, fields)
        return self._native.with_settings(script, guess).paradigms(query, word)

    def explain(
        self,
        /,
        *terms: str,
        form: str | None = None,
        exact: bool = False,
        guess: bool = False,
        script: str = "native",
        **fields: Value,
    ) -> Explanation:
        """How a word or the words of a query come about, or why they do not. It takes what `paradigm` takes."""
        query, word = self._query_and_word(terms, form, fields)
        return self._native.with_settings(script, guess, exact).explain(query, word)

    @property
    def notices(self) -> list[Diagnostic]:
        """The warnings and notes from compiling."""
        return self._native.notices()

    def check(self) -> list[Diagnostic]:
        """Those, and warnings of conflicts, idle rules, entries without words, and cycles."""
        return self._native.check()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a compiled file, which `wazn.load` and the command open."""
        self._native.save(path)

    def __reduce__(self) -> tuple[Any, ...]:
        limits = {name: value for name, value in self._options.items() if name.startswith("max_")}
        return _unpickled, (self._native.to_bytes(), limits)

    def _query_and_word(
        self, terms: Iterable[str], word: str | None, fields: dict[str, Value]
    ) -> tuple[Query, str | None]:
        others = []
        for term in terms:
            if word is None and "=" not in term and not self._native.has_value(term):
                word = term
            else:
                others.append(term)
        return _query(others, fields), word


def _unpickled(content: bytes, limits: dict[str, Any]) -> Machine:
    return Machine(_native.Machine.from_bytes(content, limits), limits)


def _query(terms: Iterable[str], fields: dict[str, Value]) -> Query:
    query = []
    for term in terms:
        if not isinstance(term, str):
            raise TypeError(f"a term is a string, as 'root=ktb', and not {term!r}")
        name, equals, text = term.partition("=")
        query.append((name, text) if equals else ("", term))
    for name, value in fields.items():
        if isinstance(value, Iterable) and not isinstance(value, str):
            query.append((name, "|".join(map(str, value))))
        elif value is not None:
            query.append((name, str(value)))
    return query
