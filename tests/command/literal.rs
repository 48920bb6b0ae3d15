//! The strategies that compile the rules alone, and then intersect them with the lexicon.

use crate::support::{Folder, wazn};

#[test]
fn they_give_the_machine_of_the_others_on_the_grammars_of_the_papers() {
    for name in ["kiraz1997", "ekp1996"] {
        let run = wazn(&format!("compare {name} --literal"));
        run.says(0, &["the machines are equivalent"]);
        assert_eq!(
            run.column("strategy"),
            ["fast", "ekp", "ekp-stepwise", "kk", "ekp-literal", "kk-literal"]
        );
        for size in ["states", "arcs"] {
            assert_eq!(run.column(size), [run.column(size)[0]; 6]);
            for phase in ["rules", "lexicon", "intersection"] {
                let cells = run.column(&format!("{phase}_{size}"));
                assert_eq!(cells[..4], [""; 4]);
                assert!(cells[4] == cells[5] && cells[4].parse::<usize>().unwrap() > 0, "{run:?}");
            }
        }
    }
    assert!(!wazn("compare ekp1996").out.contains("literal"));
}

/// Figure 1 has seven centres and three obligatory rules, with one context each.
#[test]
fn figure_4_is_applied_to_the_rules_as_they_are_written() {
    let run = wazn("compare kiraz1997 --literal");
    assert_eq!(run.column("predicted_intersections")[4..], ["11", "39"]);
    assert_eq!(run.column("predicted_determinisations")[4..], ["11", "80"]);
}

const RULES: &str =
    "symbols a b\nlexicon \"words.toml\"\nrule a:\n  a:a => _\nrule b:\n  b:a <=> a:a _ if f=x\n";

fn with_entries(entries: &str) -> Folder {
    let lexicon = format!("[features]\nf = ['x', 'y']\n[sublexicon.lexical]\nentries = [{entries}]\n");
    Folder::with(&[("rules.wazn", &format!("tapes surface lexical\n{RULES}")), ("words.toml", &lexicon)])
}

#[test]
fn the_automaton_of_the_rules_does_not_depend_on_the_entries() {
    let drawing = |entries| with_entries(entries).run("export rules.wazn --to dot --rules-alone");
    let one = drawing("{ form = 'aa', f = 'x' }");
    one.says(0, &["digraph", "b:a", "+ [f=x]"]);
    assert_eq!(one.out, drawing("{ form = 'a', f = 'y' }, 'aaa'").out);
}

#[test]
fn the_exported_rules_accept_a_change_only_with_its_features() {
    let run = with_entries("'a'").run("export rules.wazn --to att --rules-alone");
    let lines: Vec<Vec<&str>> = run.out.lines().map(|line| line.split('\t').collect()).collect();
    let accepts = |labels: &[&str]| {
        let step = |state: &str, label: &&str| {
            let arc = lines.iter().find(|line| line[0] == state && line.get(2) == Some(label))?;
            arc[1].split(' ').next()
        };
        labels.iter().try_fold("0", step).is_some_and(|state| lines.contains(&vec![state]))
    };
    assert!(accepts(&["a:a", "b:a", "+ [f=x]"]) && accepts(&["a:a", "a:a", "+"]));
    assert!(!accepts(&["a:a", "b:a", "+"]) && !accepts(&["a:a", "a:a", "+ [f=x]"]));
    assert!(!accepts(&["b:a", "+ [f=x]"]));
}

#[test]
fn what_they_cannot_finish_is_refused() {
    for strategy in ["ekp-literal", "kk-literal"] {
        wazn(&format!("generate syriac root=ktb --strategy {strategy} --max-states 50000"))
            .says(2, &["without the lexicon", "--max-states"]);
    }
    let run = wazn("compare kiraz1997 --literal --max-states 100");
    run.says(0, &["the others passed a limit"]);
    assert!(
        run.column("status")[4].starts_with("limit") && run.column("rules_states")[4].is_empty(),
        "{run:?}"
    );
    wazn("export ekp1996 --to sources -o folder --rules-alone").says(2, &["--to dot"]);
}
