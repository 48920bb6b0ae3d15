"""Analyse and generate Arabic and Syriac words, and compile grammars of roots and patterns.

>>> import wazn
>>> wazn.load("kiraz1997").generate(root="ktb", vocalism="ae")[0].form
'katteb'
"""

from collections.abc import Mapping

from ._errors import (
    CompiledFileError,
    Diagnostic,
    FileError,
    GrammarError,
    LimitError,
    QueryError,
    WaznError,
    WaznWarning,
)
from ._loading import compile, load
from ._machine import Machine, Token
from ._native import Word, __version__
from ._reports import Derivation, Explanation, Paradigm, Paradigms, Table

Mapping.register(Word)
del Mapping

__all__ = [
    "CompiledFileError",
    "Derivation",
    "Diagnostic",
    "Explanation",
    "FileError",
    "GrammarError",
    "LimitError",
    "Machine",
    "Paradigm",
    "Paradigms",
    "QueryError",
    "Table",
    "Token",
    "WaznError",
    "WaznWarning",
    "Word",
    "__version__",
    "compile",
    "load",
]
