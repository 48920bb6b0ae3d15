#!/usr/bin/env python3
"""Draw docs/strategies.svg from the last `cargo bench`, and print its tables."""
import json
import math
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).parent.parent
# For each way to compile, the seconds at each point.
Group = dict[str, dict[str, float]]

TITLES = {
    "rules": "rules", "contexts": "contexts a rule", "context-length": "context length",
    "tapes": "tapes", "alphabet": "alphabet size", "feature-values": "feature values",
    "lexicon": "words in the lexicon", "rewrite-contexts": "rewriting: contexts a rule",
    "rewrite-context-length": "rewriting: context length",
    "no-lexicon": "literal: rules, no lexicon", "literal-rules": "literal: rules with features",
    "literal-lexicon": "literal: words in the lexicon",
}
COLOURS = {
    "fast": "#0072b2", "ekp": "#d55e00", "ekp-stepwise": "#e69f00", "kk": "#009e73",
    "ekp-literal": "#8b0000", "kk-literal": "#6b8e23",
    "mohri-sproat": "#56b4e9", "kaplan-kay": "#cc79a7", "gerdemann": "#333333",
}
WIDTH, HEIGHT, LEFT, TOP, ACROSS = 290, 215, 56, 28, 3
DECADES = {-4: "0.1 ms", -3: "1 ms", -2: "10 ms", -1: "0.1 s", 0: "1 s"}
LOWEST, HIGHEST = -4.0, 0.3


def results() -> dict[str, Group]:
    groups: dict[str, Group] = defaultdict(lambda: defaultdict(dict))
    for path in (ROOT / "target/criterion").glob("*/*/*/new/estimates.json"):
        group, way, point = path.parts[-5:-2]
        groups[group][way][point] = json.loads(path.read_text())["median"]["point_estimate"] / 1e9
    return groups


def panel(title: str, group: Group) -> str:
    values = sorted({int(point) for points in group.values() for point in points})

    def x(value: int) -> float:
        return LEFT + (WIDTH - LEFT - 24) * math.log(value / values[0]) / math.log(values[-1] / values[0])

    def y(decade: float) -> float:
        return TOP + (HEIGHT - TOP - 36) * (HIGHEST - decade) / (HIGHEST - LOWEST)

    parts = [f'<text x="{LEFT}" y="18" font-weight="bold">{title}</text>']
    for decade, name in DECADES.items():
        parts.append(f'<path d="M{LEFT} {y(decade):.0f}H{WIDTH - 24}" stroke="#ddd"/>')
        parts.append(f'<text x="{LEFT - 6}" y="{y(decade) + 4:.0f}" text-anchor="end">{name}</text>')
    parts += [f'<text x="{x(value):.0f}" y="{HEIGHT - 18}" text-anchor="middle">{value}</text>' for value in values]
    for way, colour in COLOURS.items():
        points = [(x(value), y(math.log10(group[way][str(value)]))) for value in values if str(value) in group.get(way, {})]
        if points:
            line = " ".join("%.1f,%.1f" % point for point in points)
            parts.append(f'<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2"/>')
        parts += [f'<circle cx="{cx:.1f}" cy="{cy:.1f}" r="2.5" fill="{colour}"/>' for cx, cy in points]
    return "\n".join(parts)


def picture(groups: dict[str, Group]) -> str:
    width, height = ACROSS * WIDTH, math.ceil(len(TITLES) / ACROSS) * HEIGHT + 30
    parts = [f'<rect width="{width}" height="{height}" fill="#fff"/>']
    for at, (way, colour) in enumerate(COLOURS.items()):
        parts.append(f'<text x="{LEFT + at % 6 * 130}" y="{12 + at // 6 * 16}" fill="{colour}" font-weight="bold">● {way}</text>')
    for at, (name, title) in enumerate(TITLES.items()):
        parts.append(f'<g transform="translate({at % ACROSS * WIDTH} {at // ACROSS * HEIGHT + 30})">{panel(title, groups[name])}</g>')
    head = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12">'
    return "\n".join([head, *parts, "</svg>\n"])


def table(name: str, group: Group) -> str:
    ways = [way for way in COLOURS if way in group] or sorted(group)
    points = sorted({point for way in ways for point in group[way]}, key=lambda point: point.zfill(9) if point.isdigit() else point)
    rows = [[name, *ways], ["---", *["--:"] * len(ways)]]
    rows += [[point, *(f"{1000 * group[way][point]:,.1f}" if point in group[way] else "" for way in ways)] for point in points]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def main() -> None:
    groups = results()
    missing = [name for name in TITLES if name not in groups]
    if missing:
        raise SystemExit(f"run `cargo bench` first: there are no results for {', '.join(missing)}")
    (ROOT / "docs/strategies.svg").write_text(picture(groups), encoding="utf-8")
    print("Medians in milliseconds\n", *(table(name, group) for name, group in sorted(groups.items())), sep="\n")


if __name__ == "__main__":
    main()
