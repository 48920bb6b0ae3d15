#!/usr/bin/env python3
"""Time a long text on the page of `wazn serve`, beside the same words as a plain page, in Chromium.

    pip install playwright && cargo build --release && benches/page.py elixir.toml TEXT.txt
"""

import argparse
import html
import shutil
import statistics
import subprocess
import tempfile
from pathlib import Path
from urllib.parse import quote

import peers
from playwright.sync_api import Browser, sync_playwright

WORDS = 5000
RUNS = 9

# From the start of the navigation to the end of the first frame that has the element.
STOPWATCH = """
window.painted = new Promise((resolve) => {
  const look = () => document.querySelector("%s")
    ? setTimeout(() => resolve(performance.now()))
    : requestAnimationFrame(look);
  requestAnimationFrame(look);
});
"""


def seconds_to_paint(browser: Browser, address: str, selector: str) -> float:
    with browser.new_context(viewport={"width": 1280, "height": 800}) as context:
        page = context.new_page()
        page.add_init_script(STOPWATCH % selector)
        page.goto(address, wait_until="commit")
        return float(page.evaluate("window.painted")) / 1000


def race(address: str, text: str, plain: Path) -> None:
    plain.write_text(f'<meta charset="utf-8"><p dir="rtl">{html.escape(text)}</p><hr>', encoding="utf-8")
    glossed = f"{address}?q={quote(text)}"
    pages = {
        "the words alone, as a plain file": (plain.as_uri(), "hr"),
        "wazn's page, empty": (address, ".welcome"),
        "the glossed text, its first screen": (glossed, ".token"),
        "the glossed text, to its last word": (glossed, ".passages[aria-busy=false]"),
    }
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=["--disable-gpu"])
        # The first round waits for the grammar.
        rounds = [[seconds_to_paint(browser, *page) for page in pages.values()] for _ in range(RUNS + 1)][1:]
    medians = [statistics.median(times) for times in zip(*rounds, strict=True)]
    print("| page | seconds | ÷ the plain file |\n| --- | --: | --: |")
    for name, seconds in zip(pages, medians, strict=True):
        print(f"| {name} | {seconds:.2f} | {seconds / medians[0]:.1f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("lexicon", type=Path, help="a lexicon to add to `arabic`")
    parser.add_argument("text", type=Path, help=f"Arabic text of at least {WORDS:,} words")
    arguments = parser.parse_args()
    words = arguments.text.read_text(encoding="utf-8").split()[:WORDS]
    if len(words) < WORDS:
        parser.error(f"the text has only {len(words):,} words")
    command = [str(peers.WAZN), "serve", "arabic", "--lexicon", str(arguments.lexicon), "--port", "0", "--no-open"]
    with (
        subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as server,
        tempfile.TemporaryDirectory() as folder,
    ):
        try:
            assert server.stdout
            race(server.stdout.readline().strip(), " ".join(words), Path(folder, "plain.html"))
        finally:
            server.kill()


if __name__ == "__main__":
    main()
