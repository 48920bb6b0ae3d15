//! The commands in the docs and in `--help` do what they say.
//!
//! In a page, a code block after `<!-- file: NAME -->` is written to that file, and one after
//! `<!-- append: NAME -->` is added to it. In a `console` block, each `$ wazn …` must print the lines
//! below it, its messages last. `…` stands for any lines.

use std::path::Path;

use crate::serve::Served;
use crate::support::{Folder, wazn};

fn matches(expected: &[&str], actual: &[&str]) -> bool {
    match expected {
        [] => actual.is_empty(),
        ["…", rest @ ..] => (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..])),
        [first, rest @ ..] => {
            actual.first().is_some_and(|line| line.trim_end() == *first) && matches(rest, &actual[1..])
        }
    }
}

fn run_page(path: &Path) -> usize {
    let text = std::fs::read_to_string(path).unwrap();
    let folder = Folder::with(&[]);
    let mut commands = 0;
    let parts: Vec<&str> = text.split("```").collect();
    for pair in parts.chunks_exact(2) {
        let (language, body) = pair[1].split_once('\n').unwrap();
        let marker = pair[0]
            .trim_end()
            .strip_suffix(" -->")
            .and_then(|before| before.rsplit_once("<!-- ")?.1.split_once(": "));
        match marker {
            Some(("file", name)) => folder.write(name, body),
            Some((_, name)) => folder.write(name, folder.read(name) + body),
            None => {}
        }
        if language != "console" {
            continue;
        }
        for session in format!("\n{body}").split("\n$ wazn ").skip(1) {
            let (line, expected) = session.split_once('\n').unwrap_or((session, ""));
            let is_tabular = ["generate", "analyze", "compare"].iter().any(|name| line.starts_with(name))
                && !line.contains("--format");
            let run = folder.run(&format!("{line}{}", if is_tabular { " --format table" } else { "" }));
            let [expected, actual]: [Vec<&str>; 2] =
                [expected.trim_end().lines().collect(), run.out.lines().chain(run.err.lines()).collect()];
            assert!(matches(&expected, &actual), "{}: wazn {line}\n{}{}", path.display(), run.out, run.err);
            commands += 1;
        }
    }
    commands
}

#[test]
fn the_docs_show_what_happens() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = root
        .join("docs")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([root.join("README.md")]);
    let commands: usize = pages
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .map(|page| run_page(&page))
        .sum();
    assert!(commands > 30, "only {commands} commands were found");
}

#[test]
fn every_command_has_help_with_an_example_that_runs() {
    let folder = Folder::with(&[("verbs.csv", "root,measure\nفسبك,QI\n")]);
    let overview = wazn("--help").out;
    let listed = overview.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    let names: Vec<&str> = listed
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|name| !matches!(*name, "" | "help"))
        .collect();
    assert_eq!(names.len(), 12);
    for name in names.into_iter().chain(["import table"]) {
        let help = wazn(&format!("{name} --help")).out;
        let examples: Vec<&str> = help.lines().filter_map(|line| line.strip_prefix("  wazn ")).collect();
        assert!(!examples.is_empty(), "{name}");
        for line in examples {
            if name == "serve" {
                Served::start(&folder, line).ask("fields");
            } else {
                assert!(folder.run(line).code < 2, "{line}");
            }
        }
    }
    for shell in ["bash", "zsh", "fish", "powershell"] {
        wazn(&format!("completions {shell}")).says(0, &["paradigm"]);
    }
}
