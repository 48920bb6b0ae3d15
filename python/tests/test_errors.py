import pickle

import pytest

import wazn


def test_each_mistake_has_its_place(tmp_path):
    grammar = tmp_path / "bad.wazn"
    grammar.write_text("symbols a b\nrewrite one: a -> x\nrewrite two: y -> b\n", encoding="utf-8")
    with pytest.raises(wazn.GrammarError, match="`x`") as caught:
        wazn.load(grammar)
    error = caught.value
    assert (error.file, error.line, error.column) == (str(grammar), 2, 19)
    assert [(one.line, one.column) for one in error.diagnostics] == [(2, 19), (3, 14)]


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda _: wazn.load("no/such.wazn"), wazn.FileError, "such.wazn"),
        (lambda _: wazn.compile("rule"), wazn.GrammarError, "<grammar>:1"),
        (lambda _: wazn.load("kiraz1997", max_states=2, cache=False), wazn.LimitError, "max_states= raises"),
        (lambda machine: machine.generate(rot="ktb"), wazn.QueryError, "root"),
        (lambda machine: machine.analyze("ktab", script="runes"), wazn.QueryError, "runes"),
        (lambda machine: machine.analyze("ktab", best=0), ValueError, "best must be 1 or more"),
        (lambda machine: machine.analyze("\ud800"), UnicodeError, "surrogate"),
        (lambda machine: machine.analyze_many("ktab"), TypeError, "list of words"),
        (lambda machine: machine.analyze_many(["ktab", None]), TypeError, "word 1 is None"),
        (lambda _: wazn.load("kiraz1997", strategy="best"), ValueError, "none of fast"),
        (lambda _: wazn.load("kiraz1997", colour=1), TypeError, "no option `colour`"),
    ],
)
def test_a_refusal_says_why_and_survives_pickling(kiraz, call, kind, message):
    with pytest.raises(kind, match=message) as caught:
        call(kiraz)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), str(copy)) == (type(caught.value), str(caught.value))


def test_a_damaged_file_is_refused(kiraz, tmp_path):
    path = tmp_path / "kiraz.wzn"
    kiraz.save(path)
    path.write_bytes(path.read_bytes()[:-1])
    with pytest.raises(wazn.CompiledFileError, match="truncated"):
        wazn.load(path)


def test_capped_results_warn_at_the_callers_line():
    with pytest.warns(wazn.WaznWarning, match="max_results=") as caught:
        assert len(wazn.load("kiraz1997", max_results=1).generate()) == 1
    assert caught[0].filename == __file__


def test_an_endless_word_does_not_end_the_list(kiraz):
    with pytest.warns(wazn.WaznWarning, match="word 1"):
        found = kiraz.analyze_many(["ktab", "k" * 1_000_000, "katteb"])
    assert [len(words) for words in found] == [1, 0, 1]


def test_check_finds_a_rule_that_never_applies():
    rules = 'symbols a b\nlexicon "words.toml"\nrewrite idle: b -> a'
    machine = wazn.compile(rules, {"words.toml": '[sublexicon.lexical]\nentries = ["aa"]'})
    assert [(warning.line, "idle" in warning.message) for warning in machine.check()] == [(3, True)]
