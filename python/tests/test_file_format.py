"""A reader that knows only docs/file-format.md finds the path that the page shows."""

import json
import struct
import zlib
from pathlib import Path

PAGE = (Path(__file__).parents[2] / "docs/file-format.md").read_text(encoding="utf-8")


def table(heading):
    lines = PAGE[PAGE.index(heading) :].split("\n\n")[0].splitlines()[2:]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines]


def integers(content):
    return struct.unpack(f"<{len(content) // 4}I", content)


def record(section, number):
    start, end = struct.unpack_from("<2I", section, 4 * number)
    return section[start:end]


def sections_of(content):
    assert integers(content[8:16]) == (2, zlib.crc32(content[16:]))
    sections = {}
    start = 80
    for (name, *_), length in zip(table("| section |"), integers(content[16:80]), strict=True):
        sections[name] = content[start : start + length]
        start += length
    return sections


def output_cells(sections, vocabulary, output):
    names = [None] + [symbol["name"] for symbol in vocabulary["symbols"]["declared"]]
    form, tapes, values = integers(sections["outputs"])[3 * output : 3 * output + 3]
    written = [names[item & 0xFFFF] for item in integers(record(sections["forms"], form))]
    stretches = []
    for number in integers(record(sections["tapes"], tapes)):
        tape, ends, *symbols = record(sections["stretches"], number)
        shown = [names[symbol] for symbol in symbols] + ["+"] * bool(ends)
        stretches.append(f"{vocabulary['tapes'][tape]['name']}: {' '.join(shown)}")
    [bits] = struct.unpack_from("<Q", sections["sets"], 8 * values)
    terms = [f"{one['name']}={value}" for one in vocabulary["features"] for value in ["-", *one["values"]]]
    return [" ".join(written), ", ".join(stretches), " ".join(term for at, term in enumerate(terms) if bits >> at & 1)]


def test_the_path_of_ktab(kiraz, tmp_path):
    kiraz.save(tmp_path / "kiraz.wzn")
    sections = sections_of((tmp_path / "kiraz.wzn").read_bytes())
    header = json.loads(sections["header"])
    arcs = integers(sections["arcs"])
    states = integers(sections["states"])
    state = arcs[2]
    path = []
    for read in [*"ktab", "the end"]:
        letter = 1 if read == "the end" else 2 + header["characters"]["letters"].index(read)
        groups_before = (states[state] & ((1 << letter) - 1)).bit_count()
        arc = states[state + 2 + groups_before]
        _, output, target, _ = arcs[4 * arc : 4 * arc + 4]
        added = output_cells(sections, header["vocabulary"], output & 0xFFFFFF)
        path.append([str(state), read, str(arc), str(target), *added])
        state = target
    assert path == table("| state |")
