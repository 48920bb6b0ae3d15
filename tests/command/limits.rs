//! Past a limit comes a refusal that names the stage or rule, and the flag.

use crate::support::{Folder, wazn};

fn run(rules: &str, rest: &str) -> crate::support::Run {
    Folder::with(&[("g.wazn", &format!("symbols a b\n{rules}"))])
        .run(&format!("generate g.wazn lexical=a {rest}"))
}

#[test]
fn each_limit_names_its_flag() {
    let nested = format!("rewrite r: {}a{} -> b", "(".repeat(60), ")".repeat(60));
    run(&nested, "").says(2, &["g.wazn:2", "--max-nesting"]);
    run(&nested, "--max-nesting 70").says(0, &[]);
    let variables = "rule r: X:Y Z:Z => _ where X in (a b), Y in (a b), Z in (a b)";
    run(variables, "--max-expansion 7").says(2, &["g.wazn:2", "--max-expansion"]);
    let exponential = format!("rewrite blow-up: a -> b / a {} _", ". ".repeat(30));
    run(&exponential, "--max-states 5000").says(2, &["compiling `blow-up`", "--max-states"]);
    run(&exponential, "--max-seconds 0.01").says(2, &["compiling `blow-up`", "--max-seconds"]);
    run(&format!("// {}", "x".repeat(1 << 20)), "--max-file-size 1")
        .says(2, &["larger than 1 MiB", "--max-file-size"]);
}

#[test]
fn infinitely_many_results_are_capped_shortest_first() {
    let capped = run("rewrite r optional: 0 -> b / _ #", "--max-results 3");
    capped.says(0, &["capped at 3", "--max-results"]);
    assert_eq!(capped.column("form"), ["a", "ab", "abb"]);
    assert_eq!(wazn("generate ekp1996").says(0, &["capped at 10000"]).column("form").len(), 10_000);
    let deleting =
        Folder::with(&[("g.wazn", "symbols a b\nrewrite r: b -> 0")]).run("analyze g.wazn a --max-results 3");
    assert_eq!(deleting.says(0, &["capped"]).values("lexical"), "a ab ba");
}

#[test]
fn a_strategy_that_passes_a_limit_is_reported_as_such() {
    let run = wazn("compare ekp1996 --max-states 21");
    assert_eq!(
        run.column("status").iter().map(|status| status.starts_with("limit")).collect::<Vec<_>>(),
        [false, false, true, false]
    );
    run.says(0, &["equivalent", "the others passed a limit"]);
    wazn("compare ekp1996 --max-states 10").says(0, &["too few machines were finished"]);
}

#[test]
fn the_cap_on_results_hides_no_form_from_test_or_explain() {
    let folder = crate::support::toy("");
    let test = |table: &str, flags: &str| {
        folder.write("t.csv", format!("voice,form\n{table}"));
        folder.run(&format!("test toy.wazn t.csv --max-results 1 {flags}"))
    };
    test("*,katab\n*,kitib\n*,qawal", "--allow-surplus").says(0, &["missing: 0", "capped at 1"]);
    test("active,qawal\nactive,kitib", "--allow-surplus").says(1, &["missing: kitib\n"]);
    test("active,katab", "").says(1, &["not all known"]);
    wazn("explain arabic كتب passive measure=I --max-results 1").says(0, &["كُتِبَ"]);
}
