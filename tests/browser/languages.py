"""The words of the walk through each language: a textbook verb, "they wrote it", and its kin."""

from dataclasses import dataclass
from unicodedata import normalize


@dataclass(frozen=True)
class Language:
    name: str
    text: str
    """Its second word is `verb`, and its last is unknown."""
    glosses: list[str]
    verb: str
    romanised_verb: str
    morph_kinds: list[str]
    root: str
    romanised_root: str
    host: str
    """The verb without its clitics, as its paradigm has it."""
    romanised_host: str
    row: str
    noun: str
    """Of the same root."""
    noun_gloss: str
    stem: dict[str, str]
    features: dict[str, str]
    """With `stem`, they give `host`."""
    absent_measure: str
    ambiguous: str
    ambiguous_glosses: list[str]


ARABIC = Language(
    name="arabic",
    text="الولد وكتبوه في زززق.",
    glosses=["boy", "write", "in", "unknown"],
    verb="وكتبوه",
    romanised_verb="wakatabūhu",
    morph_kinds=["clitic", "stem", "ending", "clitic"],
    root="كتب",
    romanised_root="k-t-b",
    host=normalize("NFC", "كَتَبُوا"),
    romanised_host="katabū",
    row="pl 3 m",
    noun="كِتَاب",
    noun_gloss="book",
    stem={"pattern": "c1vc2vc3", "vocalism": "a"},
    features={"tense": "perfect", "person": "3", "gender": "m", "number": "pl"},
    absent_measure="IX",
    ambiguous="كتب",
    ambiguous_glosses=["book", "write"],
)

SYRIAC = Language(
    name="syriac",
    text="ܡܠܟܐ ܘܟܬܒܘܗܝ ܥܠ ܙܙܙܩ܂",
    glosses=["king", "write", "on", "unknown"],
    verb="ܘܟܬܒܘܗܝ",
    romanised_verb="wkatbū",
    morph_kinds=["clitic", "stem", "ending", "clitic"],
    root="ܟܬܒ",
    romanised_root="k-t-b",
    host=normalize("NFC", "ܟ݁ܬ݂ܰܒ݂ܘ"),
    romanised_host="ktab",
    row="pl 3 m",
    noun=normalize("NFC", "ܟ݁ܬ݂ܳܒ݂ܳܐ"),
    noun_gloss="book",
    stem={"pattern": "c1vc2vc3", "vocalism": "ea"},
    features={"tense": "perfect", "person": "3", "gender": "m", "number": "pl"},
    absent_measure="shaphel",
    ambiguous="ܟܬܒ",
    ambiguous_glosses=["write", "book"],
)

LANGUAGES = [ARABIC, SYRIAC]
