#!/usr/bin/env python3
"""Race wazn against foma and HFST on one lexicon, as whole processes, and print the ratios.

    cargo build --release && benches/peers.py verbs.tsv

The peers get the clitic-free words as a ready-made lexc list, each radical opposite its letter and
the tags last. Without a table, the grammar's own lexicon is used. It needs foma and hfst, on Unix.
"""
import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

Word = dict[str, str]
WAZN = Path(__file__).parent.parent / "target/release/wazn"
NOT_FEATURES = {"form", "root", "pattern", "vocalism", "affix"}
# A command is not run again once it has taken this long.
ENOUGH_SECONDS = 15
LEXC_SPECIAL = set('!%;:<>"#0@ ')


@dataclass(frozen=True)
class Cost:
    seconds: float
    processor_seconds: float
    megabytes: float


def measure(command: Sequence[object], stdin: Path | None = None, runs: int = 3) -> Cost:
    """The least of each cost over some runs. Output is written, and thrown away."""
    costs = []
    for _ in range(runs):
        with open(stdin or os.devnull, "rb") as source, tempfile.NamedTemporaryFile("r") as peak:
            # A child of this script would start out as large as the script is.
            timed = ["time", "-f", "%M", "-o", peak.name, *map(str, command)]
            started = time.perf_counter()
            process = subprocess.Popen(timed, stdin=source, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - started
            if status:
                sys.exit(f"failed: {' '.join(timed)}")
            costs.append(Cost(seconds, usage.ru_utime + usage.ru_stime, int(peak.read()) / 1024))
        if sum(cost.seconds for cost in costs) > ENOUGH_SECONDS:
            break
    return Cost(*(min(column) for column in zip(*(vars(cost).values() for cost in costs))))


def rows(command: Sequence[object], stdin: str = "") -> Iterator[Word]:
    done = subprocess.run(list(map(str, command)), input=stdin, capture_output=True, encoding="utf-8", check=True)
    header, *lines = done.stdout.splitlines()
    names = header.split("\t")
    return (dict(zip(names, line.split("\t"))) for line in lines)


def write(path: Path, lines: Sequence[str]) -> Path:
    path.write_text("".join(line + "\n" for line in lines), encoding="utf-8")
    return path


def unpointed(form: str) -> str:
    return "".join(c for c in form if not unicodedata.combining(c))


def tags(word: Word) -> list[str]:
    return [f"+{name}={value}" for name, value in word.items() if value and name not in NOT_FEATURES]


def escaped(text: str) -> str:
    return "".join("%" + c if c in LEXC_SPECIAL else c for c in text)


def lexc_entry(word: Word, form: str) -> str:
    """Each radical stands opposite its letter, or opposite nothing if the form has lost it."""
    upper, lower, at = "", "", 0
    for radical in word["root"]:
        found = form.find(radical, at)
        passed = form[at:found] if found >= 0 else ""
        upper += "0" * len(passed) + radical
        lower += passed + (radical if found >= 0 else "0")
        at = found + 1 if found >= 0 else at
    rest, own = form[at:], tags(word)
    return f"{upper}{'0' * len(rest)}{''.join(map(escaped, own))}:{lower}{rest}{'0' * len(own)} # ;"


class Peers:
    """foma's and HFST's machines for one list of words."""

    def __init__(self, words: list[Word], forms: list[str], stem: Path) -> None:
        multichar = " ".join(sorted({escaped(tag) for word in words for tag in tags(word)}))
        entries = sorted({lexc_entry(word, form) for word, form in zip(words, forms)})
        lexc = write(stem.with_suffix(".lexc"), ["Multichar_Symbols " + multichar, "LEXICON Root", *entries])
        self.foma, att = stem.with_suffix(".foma"), stem.with_suffix(".att")
        self.analyser, self.generator = stem.with_suffix(".up"), stem.with_suffix(".down")
        self.compiling = measure(["foma", "-e", f"read lexc {lexc}", "-e", f"save stack {self.foma}", "-s"], runs=1)
        measure(["foma", "-e", f"load stack {self.foma}", "-e", f"write att {att}", "-s"], runs=1)
        for direction, path in (("hfst-invert", self.analyser), ("cat", self.generator)):
            subprocess.run(f"hfst-txt2fst '{att}' | {direction} | hfst-fst2fst -O -o '{path}'", shell=True, check=True)

    def look_up(self, inputs: Path, generates: bool) -> tuple[Cost, Cost]:
        foma = measure(["flookup", *(["-i"] if generates else []), self.foma], inputs)
        return foma, measure(["hfst-optimized-lookup", self.generator if generates else self.analyser], inputs)


def report(job: str, ours: float, foma: float, hfst: float | None, unit: str) -> None:
    best = min(foma, hfst or foma)
    shown = f"{hfst:.3f}" if hfst else ""
    print(f"| {job} | {unit} | {ours:.3f} | {foma:.3f} | {shown} | {best / ours:.1f} |", flush=True)


def growth(wazn: Path, grammar: str, table: Path, whole: Cost, folder: Path) -> None:
    header, *entries = table.read_text(encoding="utf-8").splitlines()
    tenth = write(folder / "tenth.tsv", [header, *random.sample(entries, len(entries) // 10)])
    small = measure([wazn, "compile", grammar, "--lexicon", tenth, "-o", folder / "tenth.wzn"])
    times = whole.seconds / small.seconds, whole.megabytes / small.megabytes
    print("Ten times the table takes %.1f times the time and %.1f times the memory to compile." % times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("table", nargs="?", type=Path, help="a lexicon to add, with a header on its first line")
    parser.add_argument("--grammar", default="arabic")
    parser.add_argument("--words", type=int, default=500_000, help="how many to look up")
    parser.add_argument("--wazn", type=Path, default=WAZN)
    arguments = parser.parse_args()
    wazn, grammar, count = arguments.wazn, arguments.grammar, arguments.words
    lexicon = ["--lexicon", arguments.table] if arguments.table else []
    random.seed(1)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        machine = folder / "machine.wzn"
        os.environ["WAZN_CACHE"] = str(folder / "cache")
        compiling = measure([wazn, "compile", grammar, *lexicon, "-o", machine])
        words = list(rows([wazn, "generate", machine, "--max-results", 100_000_000, "--max-states", 100_000_000]))
        forms = [word["form"] for word in words]
        pointed = Peers(words, forms, folder / "pointed")
        bare = Peers(words, [unpointed(form) for form in forms], folder / "bare")
        sample = random.choices(words, k=count)

        print(f"{len(words)} words in the list, {count} looked up\n")
        print("| job | measured in | wazn | foma | HFST | faster peer ÷ wazn |\n| --- | --- | --: | --: | --: | --: |")
        report("compile", compiling.seconds, pointed.compiling.seconds, None, "seconds")
        report("compile", compiling.megabytes / 1024, pointed.compiling.megabytes / 1024, None, "GiB")

        exact = write(folder / "exact.txt", [word["form"] for word in sample])
        loose = write(folder / "loose.txt", [unpointed(word["form"]) for word in sample])
        # The peers are slow to generate, so there are fewer queries.
        asked = sample[: count // 5]
        names = [name for name in words[0] if name == "root" or name not in NOT_FEATURES]
        queries = ["\t".join(word[name] or "-" for name in names) for word in asked]
        batch = write(folder / "batch.tsv", ["\t".join(names), *queries])
        tagged = write(folder / "tagged.txt", [word["root"] + "".join(tags(word)) for word in asked])
        analysing = measure([wazn, "analyze", machine, "--exact"], exact)
        peers_analysing = pointed.look_up(exact, False)
        for job, ours, theirs in (
            ("analyse pointed words", analysing, peers_analysing),
            ("the same, wazn with --notes", measure([wazn, "analyze", machine, "--exact", "--notes"], exact), peers_analysing),
            ("analyse unpointed words", measure([wazn, "analyze", machine], loose), bare.look_up(loose, False)),
            ("generate", measure([wazn, "generate", machine, "--batch", batch]), pointed.look_up(tagged, True)),
        ):
            report(job, ours.processor_seconds, *(cost.processor_seconds for cost in theirs), "processor seconds")

        one = write(folder / "one.txt", [sample[0]["form"]])
        theirs_cold = [measure(command, one, 20).seconds for command in (["flookup", pointed.foma], ["hfst-optimized-lookup", pointed.analyser])]
        for job, source in (("one word, compiled file", [machine]), ("one word, cached grammar", [grammar, *lexicon])):
            report(job, measure([wazn, "analyze", *source, "--exact"], one, 20).seconds, *theirs_cold, "seconds")

        print()
        if arguments.table:
            growth(wazn, grammar, arguments.table, compiling, folder)
        many = write(folder / "many.txt", [word["form"] for word in sample] * 10)
        flat = measure([wazn, "analyze", machine, "--exact"], many, 1)
        print(f"Ten times the words take {flat.megabytes:.0f} MiB in place of {analysing.megabytes:.0f} MiB.")


if __name__ == "__main__":
    main()
