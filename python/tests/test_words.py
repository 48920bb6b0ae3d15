import json
import pickle
from collections.abc import Mapping

import pandas
import pytest

import wazn

WORDS = ["كتب", "والكتب", "يَقُولُونَ", "مدرسه", "xyz", "", "كتب"]


def test_the_words_of_kiraz_1997(kiraz):
    assert {(word.form, word["vocalism"]) for word in kiraz.generate(root="ktb")} == {("ktab", "aa"), ("katteb", "ae")}
    assert [word["measure"] for word in kiraz.analyze("katteb")] == ['pa"el']
    assert kiraz.analyze("kateb") == []


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ([], {}),
        (["--best", "2"], {"best": 2}),
        (["--exact"], {"exact": True}),
        (["--strict"], {"strict": True}),
        (["--script", "latin"], {"script": "latin"}),
    ],
)
def test_analyses_are_those_of_the_command(arabic, command, flags, options):
    run = command("analyze", "arabic", "--format", "json", "--notes", "--unimorph", *flags, stdin=" ".join(WORDS))
    rows = [{name: cell for name, cell in row.items() if cell} for row in json.loads(run.stdout) if row.get("form")]
    found = arabic.analyze_many(iter(WORDS), **options)
    assert rows
    assert [{name: cell for name, cell in word.items() if cell} for words in found for word in words] == rows
    assert found == [arabic.analyze(word, **options) for word in WORDS]


def test_a_long_list_keeps_its_order(kiraz):
    found = kiraz.analyze_many(["ktab", "kateb", "katteb"] * 2000)
    assert [[word.form for word in words] for words in found] == [["ktab"], [], ["katteb"]] * 2000


def test_a_result_is_a_mapping(kiraz):
    [word] = kiraz.analyze("ktab")
    assert isinstance(word, Mapping)
    assert word == dict(word) and len(word) == len(list(word)) == len(word.values())
    assert (word["word"], word["root"], word.get("root"), word.get("colour", 1)) == ("ktab", "ktb", "ktb", 1)
    assert "root" in word and 3 not in word
    with pytest.raises(KeyError):
        word["colour"]
    copy = pickle.loads(pickle.dumps(word))
    assert {copy, word} == {word} and copy.form == "ktab"


def test_results_make_a_data_frame(kiraz):
    frame = pandas.DataFrame(kiraz.generate(root="ktb"))
    assert frame.set_index("form")["vocalism"].to_dict() == {"ktab": "aa", "katteb": "ae"}


def test_places_in_a_text_count_characters(arabic):
    text = "😀 قال: «كتبت» 12 ضضضض."
    tokens = arabic.analyze_text(text, best=1)
    assert [text[token.start : token.end] for token in tokens] == ["قال", "كتبت", "ضضضض"]
    assert [len(token.analyses) for token in tokens] == [1, 1, 0]


def test_a_guess_is_marked(arabic):
    assert arabic.analyze("يفسبكون") == []
    guesses = arabic.analyze("يفسبكون", guess=True)
    assert "فسبك" in {word["root"] for word in guesses}
    assert all(word.unlisted for word in guesses)
    assert not arabic.analyze("كتب", guess=True)[0].unlisted


def test_the_ways_to_write_a_query(arabic):
    def forms(*terms, **fields):
        return {word.form for word in arabic.generate("root=ktb", "I", "perfect", "m", *terms, script="latin", **fields)}

    assert forms(person=3, number="sg", voice=None) == {"kataba", "kutiba"}
    assert forms("voice!=passive", person=[2, 3], number="sg") == {"kataba", "katabta"}


def test_a_lexicon_is_added(tmp_path):
    table = tmp_path / "more.csv"
    table.write_text("root,measure,gloss\nktb,p'al,write\n", encoding="utf-8")
    for lexicon in (table, [str(table)]):
        assert "write" in {word["gloss"] for word in wazn.load("kiraz1997", lexicon=lexicon).analyze("ktab")}


def test_the_command_opens_a_saved_machine(kiraz, command, tmp_path):
    kiraz.save(tmp_path / "kiraz.wzn")
    run = command("analyze", tmp_path / "kiraz.wzn", "ktab", "--columns", "root")
    assert (run.returncode, run.stdout) == (0, "word\troot\nktab\tktb\n")
    assert command("analyze", "nowhere.wazn").returncode == 2
