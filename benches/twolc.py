#!/usr/bin/env python3
"""Time wazn and hfst-twolc on one seeded grammar of 100 two-level rules, as whole processes.

wazn also intersects the rules and writes a machine that is ready for look-up. hfst-twolc, with
conflict resolution off, only compiles each rule.
"""
import random
import string
import tempfile
from pathlib import Path

from peers import WAZN, measure, write

LETTERS = string.ascii_lowercase
RULES = 100


def side() -> str:
    return "( " + " | ".join(random.sample(LETTERS, 3)) + " )"


def main() -> None:
    random.seed(1)
    pairs = random.sample([f"{a}:{b}" for a in LETTERS for b in LETTERS if a != b], RULES)
    rules = [f"{pair} <=> {side()} _ {side()} ; {side()} _ {side()}" for pair in pairs]
    alphabet = " ".join(LETTERS)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        head = [f"symbols {alphabet}", "set reading = parallel", f"rule same: X:X => _ where X in ({alphabet})"]
        ours = write(folder / "g.wazn", head + [f"rule r{at}: {rule}" for at, rule in enumerate(rules)])
        bracketed = [f'"r{at}" {rule.replace("(", "[").replace(")", "]")} ;' for at, rule in enumerate(rules)]
        theirs = write(folder / "g.twol", [f"Alphabet {alphabet} {' '.join(pairs)} ;", "Rules", *bracketed])
        wazn = measure([WAZN, "compile", ours, "-o", folder / "g.wzn"]).seconds
        twolc = measure(["hfst-twolc", "-q", "-D", theirs, "-o", folder / "g.hfst"]).seconds
    print(f"wazn {wazn:.3f} s, hfst-twolc {twolc:.3f} s, ratio {twolc / wazn:.1f}")


if __name__ == "__main__":
    main()
