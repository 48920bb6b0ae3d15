from xml.etree import ElementTree

import wazn


def test_a_derivation_names_the_rules_of_the_paper(kiraz):
    [derivation] = kiraz.explain(root="ktb", vocalism="ae")
    assert derivation.rules == ["R1", "R3", "R5", "R4", "R2"]
    assert "katteb" in "".join(ElementTree.fromstring(derivation._repr_svg_()).itertext())
    assert "data:image/svg+xml" in kiraz.explain("katteb")._repr_html_()


def test_a_missing_word_has_a_reason(kiraz):
    explanation = kiraz.explain("katab")
    assert not explanation
    assert "R7" in explanation.reason


def test_the_paradigm_of_a_word(arabic):
    [verb] = arabic.paradigm("يَرْمُونَ", pos="verb", measure="I", script="latin")
    forms = {form for table in verb.tables for row in table.cells for cell in row for form in cell}
    assert {"ramā", "yarmī", "yarmi", "irmi"} <= forms
    assert "<table" in verb._repr_html_()


def test_users_text_stays_text_in_a_notebook():
    lexicon = '[sublexicon.lexical]\nnotes = ["gloss"]\nentries = [{ form = "ab", gloss = "<script>x</script>" }]'
    machine = wazn.compile('symbols a b\nlexicon "words.toml"', {"words.toml": lexicon})
    for report in (machine.paradigm("ab"), machine.paradigm("<script>"), machine.explain("<script>")):
        assert "&lt;script&gt;" in report._repr_html_()
        assert "<script>" not in report._repr_html_()
