"""The Python in the docs does what it shows.

The `pycon` blocks of a page are one doctest. A `python` block is a program, and prints the block after it.
"""

import doctest
import re
import subprocess
import sys
from pathlib import Path

import pytest

import wazn

ROOT = Path(__file__).parents[2]


def blocks(page):
    return re.findall(r"^```(\w*)\n(.*?)^```", (ROOT / page).read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_sessions_of_a_page(page):
    session = "\n".join(text for language, text in blocks(page) if language == "pycon")
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(session, {}, page, page, 0))
    assert outcome.attempted and not outcome.failed


def test_the_packages_own_example():
    outcome = doctest.testmod(wazn)
    assert outcome.attempted and not outcome.failed


def test_the_corpus_on_a_local_dask_cluster(tmp_path):
    [(_, program), (_, printed)] = blocks("docs/python.md")[-2:]
    (tmp_path / "corpus.py").write_text(program, encoding="utf-8")
    run = subprocess.run([sys.executable, tmp_path / "corpus.py"], capture_output=True, encoding="utf-8", check=False)
    assert (run.returncode, run.stdout) == (0, printed), run.stderr
