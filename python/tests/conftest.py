import os
import subprocess
import sysconfig
from pathlib import Path

import pytest

import wazn


@pytest.fixture(scope="session", autouse=True)
def cache(tmp_path_factory):
    """The user's own cache is left alone."""
    os.environ.setdefault("WAZN_CACHE", str(tmp_path_factory.mktemp("cache")))


@pytest.fixture(scope="session")
def arabic(cache):
    return wazn.load("arabic")


@pytest.fixture(scope="session")
def kiraz(cache):
    return wazn.load("kiraz1997")


@pytest.fixture(scope="session")
def command():
    """Runs the command that the wheel has installed."""

    def run(*arguments, stdin=""):
        program = Path(sysconfig.get_path("scripts"), "wazn")
        return subprocess.run([program, *arguments], input=stdin, capture_output=True, encoding="utf-8", check=False)

    return run
