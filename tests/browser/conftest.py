"""Chromium, and the command as `cargo test` has built it."""

import os
import shutil
import subprocess
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest
from languages import LANGUAGES
from playwright.sync_api import expect, sync_playwright

WAZN = os.environ.get("WAZN", str(Path(__file__).parents[2] / "target" / "debug" / "wazn"))

# Only a hang takes so long. An edit compiles a whole language again.
PATIENCE = 90_000
expect.set_options(timeout=PATIENCE)


@contextmanager
def serving(*arguments):
    command = [WAZN, "serve", *arguments, "--port", "0", "--no-open"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            server.address = server.stdout.readline().strip()
            yield server
        finally:
            server.kill()


@pytest.fixture(scope="session", autouse=True)
def cache(tmp_path_factory):
    """The user's own cache is left alone."""
    os.environ.setdefault("WAZN_CACHE", str(tmp_path_factory.mktemp("cache")))


@pytest.fixture
def serve():
    with ExitStack() as stack:
        yield lambda *arguments: stack.enter_context(serving(*arguments))


@pytest.fixture
def sources(language, tmp_path):
    """The folder of a copy of the language's grammar."""
    subprocess.run([WAZN, "export", language.name, "--to", "sources", "-o", tmp_path], check=True, capture_output=True)
    return tmp_path


@pytest.fixture(scope="session", params=LANGUAGES, ids=lambda language: language.name)
def language(request):
    return request.param


@pytest.fixture(scope="session")
def address(language, cache):
    with serving(language.name) as server:
        yield server.address


@pytest.fixture(scope="session")
def launch():
    with sync_playwright() as playwright:
        program = shutil.which("chromium")
        assert program, "these tests need chromium on the PATH"
        yield lambda **options: playwright.chromium.launch(executable_path=program, args=["--disable-gpu"], **options)


@pytest.fixture(scope="session")
def browser(launch):
    with launch() as chromium:
        yield chromium


@pytest.fixture
def page(browser):
    """It fails its test if a script throws, breaks the page's policy, or asks another host."""
    faults = []
    with browser.new_context(viewport={"width": 1280, "height": 800}) as context:
        context.set_default_timeout(PATIENCE)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda message: "Content Security Policy" in message.text and faults.append(message.text))
        page.on("request", lambda request: "://127.0.0.1:" in request.url or faults.append(request.url))
        yield page
    assert faults == []
