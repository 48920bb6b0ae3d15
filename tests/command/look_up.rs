//! What look-up does for speed gives the results that the grammar means.

use wazn::Options;

use crate::support::{Folder, TOY, toy};

const LETTERS: &str = "abcdefghijklmnopqrst";

/// Each of twenty prefixes agrees with one suffix, which is more than one copy of the stems can serve.
/// The first has 300 homographs, which is more than the arcs of a run count.
fn concord() -> Folder {
    let names = |count| Vec::from_iter((0..count).map(|at| format!("v{at}")));
    let affix = |(at, letter)| format!("{{ form = '{letter}', class = 'v{at}' }}, ");
    let affixes: String = LETTERS.chars().enumerate().map(affix).collect();
    let lexicon = format!(
        "[features]\nclass = {:?}\nrow = {:?}\nplace = {:?}\n[templates]\nword = 'prefix stem suffix'\n\
         [sublexicon.prefix]\ntape = 'lexical'\nentries = [{affixes}]\n\
         [sublexicon.stem]\ntape = 'lexical'\nentries = ['{}', 'zyzzy', {{ form = 'yz', class = 'v17' }}]\n\
         [sublexicon.suffix]\ntape = 'lexical'\n\
         entries = [{affixes}{{ form = 'z', class = 'v0', row = '*', place = '*' }}]\n",
        names(20),
        names(20),
        names(15),
        "y".repeat(30),
    );
    let symbols: String = LETTERS.chars().map(|letter| format!("{letter} ")).collect();
    let grammar = format!("symbols {symbols}y z\nlexicon \"concord.toml\"\n");
    Folder::with(&[("concord.wazn", &grammar), ("concord.toml", &lexicon)])
}

#[test]
fn a_prefix_agrees_with_a_suffix_across_shared_stems() {
    let folder = concord();
    let machine = Options::default().open(folder.path("concord.wazn")).unwrap();
    for prefix in LETTERS.chars() {
        for suffix in LETTERS.chars() {
            let count = |stem| machine.analyze(&format!("{prefix}{stem}{suffix}")).unwrap().len();
            assert_eq!(count("zyzzy"), usize::from(prefix == suffix), "{prefix} {suffix}");
            assert_eq!(count("yz"), usize::from(prefix == 'r' && suffix == 'r'), "{prefix} {suffix}");
        }
    }
    let forms = machine.generate(&[("class", "v18"), ("stem", "zyzzy")]).unwrap();
    assert_eq!(Vec::from_iter(forms.iter().map(wazn::Word::form)), ["szyzzys"]);
    assert_eq!(machine.analyze("azyzzyz").unwrap().len(), 20 * 15);
}

#[test]
fn a_row_of_a_batch_means_the_same_when_its_cells_are_known() {
    let rows =
        "ktb\tactive\nqwl\tpassive\nktb\tpassive\n\t\nqwl\tactive\nktb\t\n\tpassive\nroot\tvoice\nktb\n";
    let run = toy("")
        .pipe("generate toy.wazn --batch -", format!("root\tvoice\n{}ktb\tactive\tmore\n", rows.repeat(5)));
    let once = ["katab", "", "kitib", "qawal", "katab", "kitib", "kitib", "katab", "kitib"];
    assert_eq!(run.column("form"), [once.repeat(5), vec![""]].concat());
    run.says(2, &["line 47", "the row has 3 cells"]);
}

#[test]
fn a_compiled_file_guesses_without_compiling() {
    let folder = toy("");
    folder.write("toy.toml", format!("{}unlisted = ['Radical Radical Radical']\n", TOY[1].1));
    folder.run("compile toy.wazn -o toy.wzn").says(0, &[]);
    let limited = "--no-cache --max-states 3 --guess balak";
    assert_eq!(folder.run(&format!("analyze toy.wzn {limited}")).values("root"), "blk");
    folder.run(&format!("analyze toy.wazn {limited}")).says(2, &["--max-states"]);

    Options::default().open(folder.path("toy.wazn")).unwrap().save(folder.path("saved.wzn")).unwrap();
    let [compiled, saved] = ["toy.wzn", "saved.wzn"].map(|name| std::fs::read(folder.path(name)).unwrap());
    assert!(compiled == saved, "the command and the library write different files");
}
