"""From a name, a file or strings to a machine."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict

from . import _native
from ._errors import warn
from ._machine import Machine

if TYPE_CHECKING:
    from typing_extensions import Unpack

FileName: TypeAlias = str | os.PathLike[str]


class Options(TypedDict, total=False):
    """The command's flags of these names. `cache` is a folder, or False for none."""

    lexicon: FileName | Iterable[FileName] | None
    strategy: str
    rewrite: str
    encoding: str | None
    cache: bool | FileName
    max_file_size: int
    max_nesting: int
    max_expansion: int
    max_states: int
    max_results: int
    max_seconds: float | None


def load(grammar: FileName, **options: Unpack[Options]) -> Machine:
    """Opens "arabic", "syriac" or another shipped grammar, a grammar file, or a compiled file.

    `lexicon` adds the entries of TOML lexica and tables. What is compiled is kept in the command's cache.
    """
    settings = _with_list_of_lexica(options)
    return _announced(Machine(_native.Machine.open(grammar, settings), settings))


def compile(grammar: str, files: Mapping[str, str] | None = None, **options: Unpack[Options]) -> Machine:
    """Compiles the text of a grammar. `files` has the text of each lexicon or grammar that it names, by that name."""
    settings = {"cache": False} | _with_list_of_lexica(options)
    texts = [("<grammar>", grammar), *(files or {}).items()]
    return _announced(Machine(_native.Machine.compile(texts, settings), settings))


def _with_list_of_lexica(options: Options) -> dict[str, Any]:
    lexicon = options.get("lexicon")
    if lexicon is None:
        lexicon = []
    elif isinstance(lexicon, str | os.PathLike):
        lexicon = [lexicon]
    return {**options, "lexicon": list(lexicon)}


def _announced(machine: Machine) -> Machine:
    for notice in machine.notices:
        if notice.severity == "warning":
            warn(str(notice))
    return machine
