"""What a reader does on the page."""

import csv
import unicodedata

from playwright.sync_api import expect


def box(page):
    return page.get_by_role("textbox", name="A word, a text, a root or a lemma")


def look_up(page, text):
    box(page).fill(text)
    box(page).press("Enter")


def follow(page, name):
    page.get_by_role("link", name=name).first.click()


def letters(locator):
    return "".join(c for c in "".join(locator.all_text_contents()) if unicodedata.category(c).startswith("L"))


def downloaded(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").first.click()
    path = download.value.path()
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def expect_view(page, selector):
    expect(page.locator(f"main[aria-busy=false] {selector}").first).to_be_visible()
