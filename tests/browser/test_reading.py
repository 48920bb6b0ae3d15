"""A text, a word's readings, and what they lead to."""

import re

from playwright.sync_api import expect
from steps import box, downloaded, expect_view, follow, letters, look_up


def test_a_text_has_a_gloss_under_each_word(page, address, language):
    page.goto(address)
    look_up(page, language.text)
    expect(page.locator(".token .gloss")).to_contain_text(language.glosses)
    expect(page.locator(".token.unknown")).to_have_count(1)
    expect(page.locator(".summary")).to_have_text("4 words, 1 unknown")
    rows = downloaded(page)
    assert [row["word"] for row in rows] == language.text[:-1].split()
    assert rows[1]["root"] == language.root


def test_a_chosen_word_is_divided_and_its_radicals_are_coloured(page, address, language):
    page.goto(f"{address}?q={language.text}")
    page.locator(".token").nth(1).click()
    reading = page.locator(".panel .reading").first
    expect(reading.locator(".kind")).to_have_text(language.morph_kinds)
    assert letters(reading.locator(".letters")) == language.verb
    assert letters(reading.locator(".radical")) == language.root
    colour = "node => getComputedStyle(node).color"
    assert reading.locator(".radical").first.evaluate(colour) != reading.locator(".letters").first.evaluate(colour)


def test_readings_are_grouped_by_lemma(page, address, language):
    page.goto(f"{address}?q={language.ambiguous}")
    expect(page.locator(".lemma .gloss")).to_contain_text(language.ambiguous_glosses)
    assert page.locator(".reading").count() > page.locator(".lemma").count()


def test_the_box_takes_romanisation_roots_and_lemmas(page, address, language):
    page.goto(address)
    look_up(page, language.romanised_verb)
    expect(page.locator(".lemma .root").first).to_have_text(language.root)
    for root in [language.romanised_root, " ".join(language.root), language.root]:
        look_up(page, root)
        expect_view(page, ".entries")
        expect(page.locator(".entries li", has_text=language.noun).first).to_contain_text(language.noun_gloss)
    look_up(page, f"W-{language.romanised_verb[1:]}")
    expect(page.locator(".reading .romanised").first).to_have_text(language.romanised_verb)
    look_up(page, "sh-r-b")
    expect(page.locator("main")).to_contain_text("no word of the root sh-r-b.A romanisation must be")
    look_up(page, language.noun)
    expect(page.locator(".lemma h3").first).to_have_text(language.noun)


def test_a_reading_leads_to_its_derivation_paradigm_and_root(page, address, language):
    page.goto(f"{address}?q={language.text}&at=2")
    follow(page, "Derivation")
    expect(page.locator("svg.tapes .symbol")).to_contain_text(["c1", "k", "c2", "t", "c3", "b"])
    assert page.locator("svg.tapes line.link").count() >= 3
    rule = page.locator(".rules li", has_text="rule radical:")
    expect(rule.locator(".place")).to_have_text(re.compile(rf"{language.name}/\w+\.wazn:\d+"))
    expect(page.locator(".steps .source").first).to_contain_text("rewrite ")

    follow(page, "Paradigm")
    marked = page.locator("td mark")
    expect(marked).to_contain_text(language.host)
    expect(marked).to_be_in_viewport()
    expect(page.locator("tr:has(mark) th")).to_have_text(language.row)
    cells = [(row["row"], row["column"], row["form"]) for row in downloaded(page)]
    assert (language.row, "perfect", language.host) in cells
    follow(page, "Romanised")
    expect(marked).to_contain_text(language.romanised_host)

    follow(page, "Root")
    expect(page.locator(".entries li[aria-current]").first).to_contain_text("write")
    assert language.noun in [row["headword"] for row in downloaded(page)]
    follow(page, language.noun)
    expect(page.locator(".lemma .gloss").first).to_have_text(language.noun_gloss)


def test_links_and_the_back_button_bring_a_view_back(page, address, language):
    page.goto(address)
    look_up(page, language.text)
    page.locator(".token").nth(1).click()
    follow(page, "Paradigm")
    expect_view(page, "td mark")
    page.reload()
    expect(page.locator("td mark")).to_contain_text(language.host)
    page.go_back()
    expect(page.locator(".token[aria-current] .typed")).to_have_text(language.verb)
    expect(box(page)).to_have_value(language.text)
    page.go_back()
    expect(page.locator(".token[aria-current]")).to_have_count(0)
    page.go_back()
    expect_view(page, ".welcome")


def test_an_unknown_word_can_be_explained_and_guessed(page, address, language):
    page.goto(f"{address}?q={language.text}&at=4")
    expect(page.locator(".panel")).to_contain_text("Unknown word")
    follow(page, "Which rule stands in its way?")
    expect(page.locator(".reason")).to_contain_text("the grammar does not generate")
    page.go_back()
    follow(page, "Guess an unlisted root")
    expect_view(page, ".panel .guessed")
    expect(page.locator(".token.unknown")).to_have_count(0)
    expect(page.get_by_label("Guess unlisted words")).to_be_checked()


def test_a_long_text_fits_in_the_address(page, address, language):
    page.goto(f"{address}?q={' '.join([language.text] * 1250)}&at=4998")
    expect(page.locator(".summary")).to_have_text("5,000 words, 1,250 unknown")
    expect(page.locator(".token[aria-current]")).to_be_in_viewport()
    expect(page.locator(".token")).to_have_count(5000)
    expect(page.locator(".panel .gloss").first).to_have_text("write")
