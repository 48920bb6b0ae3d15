"""Choosing tapes and features."""

from playwright.sync_api import expect
from steps import downloaded, follow


def generate(page, tapes, features):
    form = page.get_by_role("form", name="Generate")
    for name, value in tapes.items():
        form.get_by_label(name, exact=True).fill(value)
    for name, value in features.items():
        form.get_by_label(name, exact=True).select_option(value)
    form.get_by_role("button", name="Generate").click()


def test_a_root_a_pattern_and_a_vocalism_give_forms(page, address, language):
    page.goto(address)
    follow(page, "Generate")
    expect(page.locator(f"datalist option[value={language.root}]")).to_have_count(1)
    generate(page, {"root": language.root, **language.stem}, {})
    rows = page.locator(".forms tbody tr")
    expect(rows.filter(has_text=language.host).first).to_be_visible()
    assert {(row["pattern"], row["vocalism"]) for row in downloaded(page)} == {tuple(language.stem.values())}

    generate(page, {}, language.features)
    expect(rows.first.locator(".form")).to_have_text(language.host)
    page.reload()
    expect(page.get_by_label("tense", exact=True)).to_have_value("perfect")
    follow(page, "Paradigm")
    expect(page.locator("td mark")).to_contain_text(language.host)


def test_no_form_comes_with_its_reason(page, address, language):
    page.goto(f"{address}?view=generate")
    generate(page, {"root": language.root}, {"measure": language.absent_measure})
    expect(page.locator(".reason")).to_contain_text(f"measure={language.absent_measure}")
    page.get_by_label("A form that you expected").fill(language.host)
    page.get_by_role("button", name="Why not?").click()
    expect(page.locator(".reason")).to_contain_text("clashes with the query")


def test_a_mistake_in_a_query_is_told_beside_the_form(page, address, language):
    page.goto(f"{address}?q=root={language.root} tense=prefect")
    expect(page.locator(".generate .error")).to_contain_text("perfect")
    generate(page, {}, {"tense": "perfect"})
    expect(page.locator(".forms")).to_contain_text(language.host)
