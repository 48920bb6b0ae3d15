//! Long input, and pipes.

use std::io::{BufRead, BufReader, Write};

use crate::support::Folder;

#[test]
fn many_inputs_keep_their_order() {
    let folder = Folder::with(&[]);
    let words: Vec<String> =
        (0..60_000).map(|at| if at % 3 == 0 { "ktab".into() } else { format!("x{at}") }).collect();
    assert_eq!(folder.pipe("analyze kiraz1997", words.join("\n")).column("word"), words);
    let rows: String = (0..30_000).map(|at| format!("{at},ae\n")).collect();
    let run = folder.pipe("generate kiraz1997 --batch -", format!("id,vocalism\n{rows}"));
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
        let (mut stdin, mut rows) =
            (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines().skip(1));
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
