import _thread
import multiprocessing
import pickle
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest

import wazn

WORDS = ["كتب", "والكتب", "يقولون", "مدرستهم"] * 20
# The subset construction needs 2 to the power of 40 states for this rule.
ENDLESS = "symbols a b c\nrewrite far: c -> a / a " + "(a | b) " * 40 + "_"


def test_threads_share_a_machine(arabic):
    def analyses(script):
        return arabic.analyze_many(WORDS, script=script)

    scripts = ["native", "latin"] * 4
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(analyses, scripts)) == list(map(analyses, scripts))


def test_a_worker_process_gets_a_machine_and_returns_results(kiraz):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert pool.submit(kiraz.analyze, "ktab").result()[0]["root"] == "ktb"


def test_a_pickle_needs_no_files_and_keeps_its_limits(tmp_path):
    grammar = tmp_path / "any.wazn"
    grammar.write_text("symbols a b\nrewrite raising: a -> b / _ #", encoding="utf-8")
    pickled = pickle.dumps(wazn.load(grammar, max_results=1))
    grammar.unlink()
    machine = pickle.loads(pickled)
    assert machine.explain(lexical="aa").derivations[0].steps[-1] == ("raising", "a b")
    with pytest.warns(wazn.WaznWarning, match="capped at 1;"):
        machine.analyze("ab")


def test_another_thread_runs_during_a_long_call_and_ctrl_c_ends_it():
    """If the call kept the lock, or ignored the signal, it would end in a LimitError."""
    threading.Timer(0.2, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt) as caught:
        wazn.compile(ENDLESS, max_states=100_000_000, max_seconds=20)
    assert caught.value.__context__ is None


def test_ctrl_c_ends_a_long_list(kiraz):
    words = iter(["kateb"] * 20_000_000)
    threading.Timer(0.2, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        kiraz.analyze_many(words)
    assert next(words, None) is not None
