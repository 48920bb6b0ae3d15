"""Writing a grammar while the page is open."""

from playwright.sync_api import expect
from steps import downloaded, expect_view, follow, look_up

MARKUP = '<img src=x onerror="throw 1"></text>&amp;'

TOY = """tapes surface pattern root
symbols k t b a C "<b>"
class Radical = k t b "<b>"
lexicon "toy.toml"
// <script>throw 2</script>
rule radical: X:C:X => _ where X in Radical
rule vowel: a:a:0 => _
"""

LEXICON = f"""[features]
constructor = ['<i>']
[sublexicon.pattern]
entries = [{{ form = 'CaCaC', constructor = '<i>' }}]
[sublexicon.root]
notes = ['gloss']
entries = [{{ form = 'ktb', gloss = '{MARKUP}' }}, {{ form = 'kt<b>', gloss = '=1+1, "two"' }}]
"""


def toy(folder):
    (folder / "toy.toml").write_text(LEXICON, encoding="utf-8")
    (folder / "toy.wazn").write_text(TOY, encoding="utf-8")
    return folder / "toy.wazn"


def test_the_page_follows_the_edits_of_a_language(page, serve, sources, language):
    grammar = next(sources.rglob(f"{language.name}.wazn"))
    original = grammar.read_text(encoding="utf-8")
    page.goto(f"{serve(grammar).address}?q={language.text}")
    expect(page.locator(".token .gloss")).to_contain_text(language.glosses)

    grammar.write_text(original + "rewrite slip: Nothing -> k\n", encoding="utf-8")
    error = page.locator("#state .error")
    expect(error.locator(".place")).to_contain_text(f"{language.name}.wazn:{original.count(chr(10)) + 1}:15")
    expect(error.locator("mark")).to_have_text("Nothing")
    page.locator(".token").nth(1).click()
    expect(page.locator(".panel .gloss").first).to_have_text("write")

    for lexicon in sources.rglob("*.toml"):
        text = lexicon.read_text(encoding="utf-8")
        lexicon.write_text(text.replace('"write"', '"inscribe"'), encoding="utf-8")
    grammar.write_text(original + f"example root={language.root} imperative -> {language.host}\n", encoding="utf-8")
    expect(page.locator(".token .gloss").nth(1)).to_have_text("inscribe")
    expect(page.locator(".panel .gloss").first).to_have_text("inscribe")
    expect(error).to_have_count(0)

    follow(page, "Grammar")
    expect(page.locator("#examples .error")).to_contain_text(f"missing: {language.host}")
    follow(page, language.host)
    expect(page.locator(".reason")).to_contain_text("the grammar does not generate")


def test_errors_and_warnings_come_and_go(page, serve, tmp_path):
    grammar = toy(tmp_path)
    grammar.write_text(TOY + "rule broken: X => _\n", encoding="utf-8")
    server = serve(grammar)
    page.goto(f"{server.address}?view=grammar")
    expect(page.locator("#errors .place").first).to_contain_text("toy.wazn:8")

    grammar.write_text(TOY + "rewrite idle: b -> t / k k _\n", encoding="utf-8")
    expect(page.locator("#warnings .warning")).to_contain_text("idle")
    expect(page.locator("#badge")).to_have_text("1")

    grammar.write_text(TOY + "example root=ktb -> katab\n", encoding="utf-8")
    expect(page.locator(".success")).to_contain_text(["compiles", "1 of 1 example passes", "no warnings"])
    expect(page.locator("#badge")).to_be_hidden()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["toy.toml", "toy.wazn"]

    server.kill()
    expect(page.locator("#state")).to_contain_text("The server does not answer")


def test_an_open_view_outlasts_an_edit(page, serve, tmp_path):
    grammar = toy(tmp_path)
    page.goto(f"{serve(grammar).address}?q=root=ktb")
    page.get_by_label("pattern").fill("CaC")
    grammar.write_text(TOY + "rewrite final: b -> t / _ #\n", encoding="utf-8")
    expect(page.locator(".forms .form")).to_have_text("katat")
    expect(page.get_by_label("pattern")).to_have_value("CaC")

    follow(page, "Derivation")
    expect_view(page, ".steps")
    grammar.write_text(TOY, encoding="utf-8")
    expect(page.locator(".detail h2")).to_have_text("katab")

    grammar.write_text(TOY.replace("class Radical = k t b", "class Radical = k t"), encoding="utf-8")
    expect(page.locator("main")).to_contain_text("The grammar now lacks this reading")
    expect(page.locator(".reason")).to_contain_text("no rule licenses")


def test_what_users_write_stays_text(page, serve, tmp_path):
    grammar = toy(tmp_path)
    address = serve(grammar).address
    injected = page.locator("main :is(img, script, b), #state :is(img, script, b)")
    views = {
        f"q=katab katab {MARKUP.replace('&', '%26')}&at=1": MARKUP,
        "q=root=kt<b>&view=derivation": "<script>throw 2</script>",
        "q=root=kt<b>&view=paradigm": "kata<b>",
        "q=ktb&view=root": MARKUP,
        "q=<b>=<b>": "<b>",
        "q=constructor=<i>": MARKUP,
    }
    for query, text in views.items():
        page.goto(f"{address}?{query}")
        expect(page.locator("main")).to_contain_text(text)
        expect(injected).to_have_count(0)
    assert {row["gloss"] for row in downloaded(page)} == {MARKUP, '\'=1+1, "two"'}

    look_up(page, "root=kt<b>")
    expect_view(page, ".forms")
    follow(page, "Derivation")
    expect(page.locator("svg .symbol").last).to_have_text("<b>")
    grammar.write_text(f"{TOY}rule {MARKUP}\n", encoding="utf-8")
    expect(page.locator("#state pre").first).to_contain_text(MARKUP)
    expect(injected).to_have_count(0)
