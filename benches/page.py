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
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import quote

import peers
from playwright.sync_api import Browser, Page, sync_playwright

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
SUBMIT = "async () => { const start = performance.now(); box.form.requestSubmit(); return await painted - start }"

FIRST_SCREEN = ".token"
LAST_WORD = ".passages[aria-busy=false]"


@contextmanager
def timed_page(browser: Browser, address: str, selector: str) -> Iterator[Page]:
    """It has nothing cached."""
    with browser.new_context(viewport={"width": 1280, "height": 800}) as context:
        page = context.new_page()
        page.add_init_script(STOPWATCH % selector)
        page.goto(address, wait_until="commit")
        yield page


def seconds_to_load(browser: Browser, address: str, selector: str) -> float:
    with timed_page(browser, address, selector) as page:
        return float(page.evaluate("window.painted")) / 1000


def seconds_to_look_up(browser: Browser, address: str, text: str, selector: str) -> float:
    with timed_page(browser, address, selector) as page:
        page.wait_for_selector(".welcome")
        page.evaluate("text => { box.value = text }", text)
        page.wait_for_timeout(500)
        return float(page.evaluate(SUBMIT)) / 1000


def one_round(browser: Browser, address: str, text: str, plain: Path) -> dict[str, float]:
    return {
        "the words alone, as a plain file": seconds_to_load(browser, plain.as_uri(), "hr"),
        "the page, empty": seconds_to_load(browser, address, ".welcome"),
        "the pasted text, from Enter to its first screen": seconds_to_look_up(browser, address, text, FIRST_SCREEN),
        "the same to its last word": seconds_to_look_up(browser, address, text, LAST_WORD),
        "a link to the text, to its first screen": seconds_to_load(browser, f"{address}?q={quote(text)}", FIRST_SCREEN),
        "a link as long, to the empty page": seconds_to_load(browser, f"{address}?x={quote(text)}", ".welcome"),
    }


def race(address: str, text: str, plain: Path) -> None:
    plain.write_text(f'<meta charset="utf-8"><p dir="rtl">{html.escape(text)}</p><hr>', encoding="utf-8")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=["--disable-gpu"])
        # The first round waits for the grammar.
        rounds = [one_round(browser, address, text, plain) for _ in range(RUNS + 1)][1:]
    medians = {name: statistics.median(times[name] for times in rounds) for name in rounds[0]}
    print("| on the screen | seconds | ÷ the empty page |\n| --- | --: | --: |")
    for name, seconds in medians.items():
        print(f"| {name} | {seconds:.2f} | {seconds / medians['the page, empty']:.1f} |")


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
