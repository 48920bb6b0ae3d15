#!/usr/bin/env python3
"""Race wazn against foma and HFST on one lexicon, as whole processes, and print the ratios.

    cargo build --release && benches/peers.py verbs.tsv

The peers get the clitic-free words as a ready-made list, each radical opposite its letter, with the
tags last for analysis and first for generation. Without a table, the grammar's own lexicon is
used. It needs foma and hfst, on Unix.
"""
import argparse
import gzip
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
NOT_FEATURES = {"form", "root", "pattern", "vocalism", "affix", "lemma", "pos", "transitivity"}
LEXC_SPECIAL = set('!%;:<>"#0@ ')


@dataclass(frozen=True)
class Cost:
    seconds: float
    processor_seconds: float
    megabytes: float


@dataclass(frozen=True)
class Job:
    command: Sequence[object]
    stdin: Path | None = None


def run_once(job: Job) -> Cost:
    """Output is written, and thrown away."""
    with open(job.stdin or os.devnull, "rb") as source, tempfile.NamedTemporaryFile("r") as peak:
        # A child of this script would start out as large as the script is.
        timed = ["time", "-f", "%M", "-o", peak.name, *map(str, job.command)]
        started = time.perf_counter()
        process = subprocess.Popen(timed, stdin=source, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        if status:
            sys.exit(f"failed: {' '.join(timed)}")
        return Cost(seconds, usage.ru_utime + usage.ru_stime, int(peak.read()) / 1024)


def least(costs: Sequence[Cost]) -> Cost:
    return Cost(
        seconds=min(cost.seconds for cost in costs),
        processor_seconds=min(cost.processor_seconds for cost in costs),
        megabytes=min(cost.megabytes for cost in costs),
    )


def in_turns(jobs: Sequence[Job], runs: int = 3) -> list[Cost]:
    """The least of each cost of each job. They take turns, so that all meet the machine at the same speed."""
    turns = [[run_once(job) for job in jobs] for _ in range(runs)]
    return [least(costs) for costs in zip(*turns)]


def measure(command: Sequence[object], stdin: Path | None = None, runs: int = 3) -> Cost:
    return in_turns([Job(command, stdin)], runs)[0]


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


def sides(word: Word, form: str, tags_first: bool) -> tuple[list[str], list[str]]:
    """Each radical stands opposite its letter, or opposite nothing if the form has lost it."""
    upper, lower, at = "", "", 0
    for radical in word["root"]:
        found = form.find(radical, at)
        passed = form[at:found] if found >= 0 else ""
        upper += "0" * len(passed) + radical
        lower += passed + (radical if found >= 0 else "0")
        at = found + 1 if found >= 0 else at
    rest, own = form[at:], tags(word)
    above, below, blanks = list(upper + "0" * len(rest)), list(lower + rest), ["0"] * len(own)
    return (own + above, blanks + below) if tags_first else (above + own, below + blanks)


def lexc_entry(word: Word, form: str, tags_first: bool) -> str:
    above, below = sides(word, form, tags_first)
    return f"{''.join(s if len(s) == 1 else escaped(s) for s in above)}:{''.join(below)} # ;"


def spaced_entry(word: Word, form: str, tags_first: bool) -> str:
    return "".join(" ".join(side) + "\n" for side in sides(word, form, tags_first))


class Peers:
    """foma's and HFST's machines for one list of words, laid out for one direction."""

    def __init__(self, words: list[Word], forms: list[str], stem: Path, generates: bool) -> None:
        multichar = " ".join(sorted({escaped(tag) for word in words for tag in tags(word)}))
        entries = sorted({lexc_entry(word, form, generates) for word, form in zip(words, forms)})
        lexc = write(stem.with_suffix(".lexc"), ["Multichar_Symbols " + multichar, "LEXICON Root", *entries])
        self.foma, att, hfst = stem.with_suffix(".foma"), stem.with_suffix(".att"), stem.with_suffix(".ol")
        self.compiling = Job(["foma", "-e", f"read lexc {lexc}", "-e", f"save stack {stem}.stack", "-s"])
        self.first_compiling = run_once(self.compiling)
        # With its arcs sorted already and its file unpacked, flookup starts in two thirds of the time.
        steps = [f"load stack {stem}.stack", f"sort {'in' if generates else 'out'}", f"save stack {self.foma}", f"write att {att}"]
        measure(["foma", *(part for step in steps for part in ("-e", step)), "-s"], runs=1)
        self.foma.write_bytes(gzip.decompress(self.foma.read_bytes()))
        direction = "cat" if generates else "hfst-invert"
        subprocess.run(f"hfst-txt2fst '{att}' | {direction} | hfst-fst2fst -O -o '{hfst}'", shell=True, check=True)
        self.commands: list[list[object]] = [
            ["flookup", *(["-i"] if generates else []), "-x", "-q", self.foma],
            ["hfst-optimized-lookup", "--fast", hfst],
        ]

    def look_up(self, inputs: Path) -> list[Job]:
        for command in self.commands:
            output = subprocess.run(list(map(str, command)), input=inputs.read_bytes(), capture_output=True).stdout
            if not output or b"+?" in output:
                sys.exit(f"{command[0]} misses some of {inputs.name}, so its time would mean nothing")
        return [Job(command, inputs) for command in self.commands]


def compile_spaced(words: list[Word], stem: Path) -> Job:
    """foma's other way to read a list, which takes less memory than lexc."""
    text = write(stem.with_suffix(".txt"), sorted({spaced_entry(word, word["form"], True) for word in words}))
    return Job(["foma", "-e", f"read spaced-text {text}", "-e", f"save stack {stem}.foma", "-s"])


def report(job: str, ours: float, foma: float, hfst: float | None, unit: str) -> None:
    best = min(foma, hfst or foma)
    shown = f"{hfst:.3f}" if hfst else ""
    print(f"| {job} | {unit} | {ours:.3f} | {foma:.3f} | {shown} | {best / ours:.2f} |", flush=True)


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
    parser.add_argument("--whole", type=Path, metavar="LEXICON", help="race all of Arabic too, with this imported lexicon")
    parser.add_argument("--text", type=Path, help="running text for that")
    arguments = parser.parse_args()
    wazn, grammar, count = arguments.wazn, arguments.grammar, arguments.words
    lexicon = ["--lexicon", arguments.table] if arguments.table else []
    random.seed(1)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        machine = folder / "machine.wzn"
        os.environ["WAZN_CACHE"] = str(folder / "cache")
        our_compiling = Job([wazn, "compile", grammar, *lexicon, "-o", machine])
        run_once(our_compiling)
        words = list(rows([wazn, "generate", machine, "--max-results", 100_000_000, "--max-states", 100_000_000]))
        words = [word for word in words if word.get("pos", "verb") == "verb"]
        forms = [word["form"] for word in words]
        pointed = Peers(words, forms, folder / "pointed", False)
        bare = Peers(words, [unpointed(form) for form in forms], folder / "bare", False)
        generator = Peers(words, forms, folder / "generator", True)
        spaced = compile_spaced(words, folder / "spaced")
        ways = [(one.compiling, one.first_compiling) for one in (pointed, generator)] + [(spaced, run_once(spaced))]
        fastest, _ = min(ways, key=lambda way: way[1].seconds)
        compiling, their_compiling = in_turns([our_compiling, fastest])
        sample = random.choices(words, k=count)

        print(f"{len(words)} words in the list, {count} looked up\n")
        print("| job | measured in | wazn | foma | HFST | faster peer ÷ wazn |\n| --- | --- | --: | --: | --: | --: |")
        report("compile", compiling.seconds, their_compiling.seconds, None, "seconds")
        report("compile", compiling.megabytes / 1024, min(cost.megabytes for _, cost in ways) / 1024, None, "GiB")

        exact = write(folder / "exact.txt", [word["form"] for word in sample])
        loose = write(folder / "loose.txt", [unpointed(word["form"]) for word in sample])
        names = [name for name in words[0] if name == "root" or name not in NOT_FEATURES]
        names = [name for name in names if any(word[name] for word in words)]
        queries = ["\t".join(word[name] or "-" for name in names) for word in sample]
        batch = write(folder / "batch.tsv", ["\t".join(names), *queries])
        tagged = write(folder / "tagged.txt", ["".join(tags(word)) + word["root"] for word in sample])
        pointed_jobs = [Job([wazn, "analyze", machine, "--exact", *more], exact) for more in ([], ["--notes"])]
        analysing, with_notes, *peers_analysing = in_turns([*pointed_jobs, *pointed.look_up(exact)], 5)
        loosely, *peers_loosely = in_turns([Job([wazn, "analyze", machine], loose), *bare.look_up(loose)])
        generating, *peers_generating = in_turns([Job([wazn, "generate", machine, "--batch", batch]), *generator.look_up(tagged)])
        for job, ours, theirs in (
            ("analyse pointed words", analysing, peers_analysing),
            ("the same, wazn with --notes", with_notes, peers_analysing),
            ("analyse unpointed words", loosely, peers_loosely),
            ("generate", generating, peers_generating),
        ):
            report(job, ours.processor_seconds, *(cost.processor_seconds for cost in theirs), "processor seconds")

        one = write(folder / "one.txt", [sample[0]["form"]])
        flookup_cold, hfst_cold = pointed.look_up(one)
        for job, source in (("one word, compiled file", [machine]), ("one word, cached grammar", [grammar, *lexicon])):
            costs = in_turns([Job([wazn, "analyze", *source, "--exact"], one), flookup_cold, hfst_cold], 20)
            report(job, *(cost.seconds for cost in costs), "seconds")

        print()
        if arguments.table:
            growth(wazn, grammar, arguments.table, compiling, folder)
        many = write(folder / "many.txt", [word["form"] for word in sample] * 10)
        flat = measure([wazn, "analyze", machine, "--exact"], many, 1)
        print(f"Ten times the words take {flat.megabytes:.0f} MiB in place of {analysing.megabytes:.0f} MiB.")
        if arguments.whole:
            import whole

            whole.run(whole.Race(wazn, arguments.whole, folder), forms, arguments.text, fastest, flookup_cold)


if __name__ == "__main__":
    main()
