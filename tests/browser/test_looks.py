"""Direction, themes, the keyboard, a narrow screen and fonts."""

import os
import subprocess

from playwright.sync_api import expect
from steps import box, expect_view


def test_mixed_text_runs_each_way(page, address, language):
    first, second = language.text.split()[:2]
    page.goto(f"{address}?q={first} New York {second} {first}")
    expect(page.locator(".token")).to_have_count(5)
    lefts = [token.bounding_box()["x"] for token in page.locator(".token").all()]
    assert sorted(range(5), key=lefts.__getitem__) == [4, 3, 1, 2, 0]


def test_a_text_is_read_by_keyboard(page, address, language):
    page.goto(address)
    expect(box(page)).to_be_focused()
    page.keyboard.insert_text(language.text)
    page.keyboard.press("Enter")
    expect(page.locator(".token").first).to_be_focused()
    page.keyboard.press("ArrowLeft")
    page.keyboard.press("Enter")
    expect(page.locator(".panel h2")).to_have_text(language.verb)
    page.keyboard.press("Tab")
    expect(page.get_by_role("button", name="Close")).to_be_focused()
    page.keyboard.press("Escape")
    expect(page.locator(".token[aria-current]")).to_have_count(0)
    expect(page.locator(".token").nth(1)).to_be_focused()
    page.keyboard.press("/")
    expect(box(page)).to_be_focused()


def test_no_view_is_wider_than_a_narrow_screen(page, address, language):
    page.set_viewport_size({"width": 340, "height": 700})
    views = {
        f"q={language.text}&at=2": ".morphs",
        f"q={language.ambiguous}": ".morphs",
        f"q={language.verb}&view=derivation": ".tapes",
        f"q={language.verb}&view=paradigm": "td mark",
        f"q=root={language.root} perfect": ".forms",
        f"q={language.root * 100}": ".reason",
    }
    for query, selector in views.items():
        page.goto(f"{address}?{query}")
        expect_view(page, selector)
        assert page.evaluate("document.documentElement.scrollWidth") <= 340, query


def test_the_theme_is_the_systems_until_one_is_chosen(page, serve):
    def is_dark():
        colour = page.evaluate("getComputedStyle(document.body).backgroundColor")
        return int(colour.removeprefix("rgb(").split(",")[0]) < 128

    page.goto(serve("kiraz1997").address)
    assert not is_dark()
    page.emulate_media(color_scheme="dark")
    assert is_dark()
    page.get_by_role("button", name="light and dark").click()
    page.reload()
    assert not is_dark()


def test_a_text_past_the_limit_is_refused(page, serve):
    page.goto(serve("kiraz1997").address)
    expect_view(page, ".welcome")
    # Typing so much would take a minute.
    box(page).evaluate("box => { box.value = 'ḥṭṣḍẓ '.repeat(50_000); box.form.requestSubmit(); box.value = '' }")
    expect(page.locator("main .error")).to_contain_text("limit of 2 MiB")


def test_a_missing_font_is_noticed(page, launch, address, language, tmp_path):
    page.goto(f"{address}?q={language.text}")
    expect_view(page, ".token")
    expect(page.locator("#font-notice")).to_be_empty()

    latin = subprocess.check_output(["fc-match", "--format=%{file}", "Noto Serif"], encoding="utf-8")
    (tmp_path / "latin.ttf").symlink_to(latin)
    settings = tmp_path / "fonts.conf"
    settings.write_text(f"<fontconfig><dir>{tmp_path}</dir><cachedir>{tmp_path}</cachedir></fontconfig>")
    with launch(env={**os.environ, "FONTCONFIG_FILE": str(settings)}) as bare:
        other = bare.new_page()
        other.goto(address)
        notice = other.locator("#font-notice")
        expect(notice).to_contain_text(f"no {language.name.title()} font")
        expect(notice).to_contain_text("fonts-noto-core")
