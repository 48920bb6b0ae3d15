//! Long input, and pipes.

use std::io::{BufRead, BufReader, Write};

use crate::support::Folder;

#[test]
fn many_inputs_keep_their_order() {
    let folder = Folder::with(&[]);
    let words: Vec<String> =
        (0..60_000).map(|at| if at % 3 == 0 { "ktab".into() } else { format!("x{at}") }).collect();
    assert_eq!(folder.pipe("analyze kiraz1997 --threads 3", words.join("\n")).column("word"), words);
    let rows: String = (0..30_000).map(|at| format!("{at},ae\n")).collect();
    let run = folder.pipe("generate kiraz1997 --batch - --threads 3", format!("id,vocalism\n{rows}"));
    assert!(
        run.column("id").into_iter().eq((0..30_000).map(|at| at.to_string()))
            && run.values("form") == "katteb"
    );
}

#[test]
fn a_pipe_is_answered_line_by_line() {
    for (line, inputs) in
        [("analyze kiraz1997", ["ktab", "katteb"]), ("generate kiraz1997 --batch -", ["vocalism\naa", "ae"])]
    {
        let folder = Folder::with(&[]);
        let mut child = folder.command(line).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let mut rows = BufReader::new(child.stdout.take().unwrap()).lines().skip(1);
        for (input, form) in inputs.into_iter().zip(["\tktab\t", "\tkatteb\t"]) {
            writeln!(stdin, "{input}").unwrap();
            assert!(rows.next().unwrap().unwrap().contains(form));
        }
        drop(stdin);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::with(&[]);
    let mut child = folder.command("analyze kiraz1997").spawn().unwrap();
    drop(child.stdout.take());
    let mut stdin = child.stdin.take().unwrap();
    while stdin.write_all(b"ktab\n").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]));
}

/// Each word of this grammar spells its own values, so its row is known. There are more sets of
/// values than are kept decoded, and a word has more morphemes than fit one key.
#[test]
fn many_different_results_are_not_mistaken_for_each_other() {
    let names = Vec::from_iter((0..24).map(|at| format!("f{at}")));
    let values = ["a", "b", "c"];
    let mut lexicon = format!(
        "[templates]\nword = 'stem {}'\n[sublexicon.stem]\nentries = ['k']\n[features]\n",
        names.join(" ")
    );
    names.iter().for_each(|name| lexicon += &format!("{name} = {values:?}\n"));
    for name in &names {
        let entries = values.map(|value| [value; 2]);
        lexicon += &format!(
            "[sublexicon.{name}]\ntape = 'affix'\ncolumns = ['form', '{name}']\nentries = {entries:?}\n"
        );
    }
    let rules = "tapes surface stem affix\nsymbols k a b c\nlexicon \"g.toml\"\n\
                 rule stem: k:k:0 => _\nrule affix: X:0:X => _ where X in (a b c)";
    let mut rng = fastrand::Rng::with_seed(1);
    let endings: Vec<Vec<&str>> =
        (0..50_000).map(|_| names.iter().map(|_| values[rng.usize(..3)]).collect()).collect();
    let words: String = endings.iter().map(|ending| format!("k{}\n", ending.concat())).collect();
    let run = Folder::with(&[("g.wazn", rules), ("g.toml", &lexicon)]).pipe("analyze g.wazn", words);
    run.says(0, &[]);
    assert_eq!(run.out.lines().count(), 1 + endings.len());
    for (row, ending) in run.out.lines().skip(1).zip(&endings) {
        let word = format!("k{}", ending.concat());
        assert_eq!(row, format!("{word}\t{word}\tk\t{}\t{}", ending.join("+"), ending.join("\t")));
    }
}

/// Words are followed several at a time, and these cannot be: one has endless analyses, one is too
/// long, and one is romanised.
#[test]
fn an_odd_word_does_not_disturb_its_neighbours() {
    let rules = "symbols a=α b=β c=γ\nrewrite r: b -> 0 / c b* _";
    let long = "α".repeat(1500);
    let run = Folder::with(&[("g.wazn", rules)])
        .pipe("analyze g.wazn --max-results 2", format!("αβ\nγ\nβα\n{long}\nba\nδ\nα\n"));
    run.says(0, &["capped at 2", "longer than 2000 bytes"]);
    assert_eq!(run.column("word"), ["αβ", "γ", "γ", "βα", &long, "ba", "δ", "α"]);
    assert_eq!(run.column("lexical"), ["αβ", "γ", "γβ", "βα", "", "βα", "", "α"]);
}
