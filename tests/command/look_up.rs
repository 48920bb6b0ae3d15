//! What look-up does for speed gives the results that the grammar means.

use fastrand::Rng;
use unicode_normalization::char::is_combining_mark;
use wazn::{Options, Words};

use crate::support::{Folder, Run, TOY, shipped, toy};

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

/// More than look-up needs to remember three letters of a word, and to build its index of roots.
const MANY: usize = 4000;
const COMPARED: [&str; 8] = ["form", "root", "pattern", "affix", "lemma", "tense", "number", "object"];

/// Some of the words with an `object` or none, in no order.
fn sample(grammar: &str, object: &str) -> Vec<Vec<String>> {
    let all = Folder::with(&[]).run(&format!("generate {grammar} object={object}|- --max-results 1000000"));
    let columns = ["form", "root", "tense", "number", "object"].map(|name| all.column(name));
    let mut rng = Rng::with_seed(1);
    let places = (0..MANY).map(|_| rng.usize(..columns[0].len()));
    places.map(|at| columns.iter().map(|column| column[at].into()).collect()).collect()
}

/// The library is asked anew for each input, so it remembers nothing. `peers.rs` holds it to foma and HFST.
fn assert_rows_are(run: &Run, answers: impl Iterator<Item = Words>, most: usize) {
    let columns = COMPARED.map(|name| run.column(name));
    let mut rows = (0..columns[0].len()).map(|at| columns.each_ref().map(|column| column[at]));
    let mut results = 0;
    for words in answers {
        if words.is_empty() {
            assert_eq!(rows.next().unwrap()[0], "");
        }
        for word in words.iter().take(most) {
            let cell = |name| if name == "form" { word.form() } else { word.get(name).unwrap_or_default() };
            assert_eq!(rows.next().unwrap(), COMPARED.map(cell));
            results += 1;
        }
    }
    assert_eq!(rows.next(), None);
    assert!(results > MANY * 9 / 10, "only {results} results");
}

#[test]
fn a_long_list_gets_the_rows_that_its_words_get_alone() {
    for grammar in ["arabic", "syriac"] {
        let pointed: Vec<String> = sample(grammar, "3ms").into_iter().map(|mut row| row.remove(0)).collect();
        let bare: Vec<String> = pointed.iter().map(|word| word.replace(is_combining_mark, "")).collect();
        let run = |flags, words: &[String]| {
            Folder::with(&[]).pipe(&format!("analyze {grammar} {flags}"), words.join("\n"))
        };
        let machine = shipped(grammar);
        let answers = pointed.iter().map(|word| machine.analyze_exact(word).unwrap());
        assert_rows_are(&run("--exact", &pointed), answers, usize::MAX);
        let answers = bare.iter().map(|word| machine.analyze(word).unwrap());
        assert_rows_are(&run("", &bare), answers, usize::MAX);
        // For two, no path is left out by its weight.
        let machine = machine.with_best(Some(2));
        assert_rows_are(&run("--best 1", &bare), bare.iter().map(|word| machine.analyze(word).unwrap()), 1);
    }
}

#[test]
fn a_long_table_gets_the_rows_that_its_queries_get_alone() {
    let names = ["root", "tense", "number", "object"];
    let mut queries = sample("arabic", "3ms");
    queries.retain(|row| !row[1].is_empty() && !row[2].is_empty() && !row[3].is_empty());
    let lines: Vec<String> = queries.iter().map(|row| row[1..].join("\t")).collect();
    let run = Folder::with(&[]).pipe(
        "generate arabic --batch - object=3ms|-",
        format!("{}\n{}", names.join("\t"), lines.join("\n")),
    );
    let machine = shipped("arabic");
    let answer = |row: &Vec<String>| {
        let object = if row[4].is_empty() { "3ms|-" } else { &row[4] };
        machine
            .generate(&[("root", &row[1]), ("tense", &row[2]), ("number", &row[3]), ("object", object)])
            .unwrap()
    };
    let forms: Vec<String> = queries
        .iter()
        .flat_map(|row| Vec::from_iter(answer(row).iter().map(|word| word.form().to_owned())))
        .collect();
    assert!(queries.len() > MANY / 2);
    assert_eq!(run.column("form"), forms);
}

#[test]
fn a_form_is_written_as_the_grammar_has_it_however_it_was_typed() {
    // ʿallama: in NFC; with the shadda before its vowel; with a vowel struck twice; with a tatweel.
    let form = "\u{639}\u{64E}\u{644}\u{64E}\u{651}\u{645}\u{64E}";
    let typed = [
        form.to_owned(),
        form.replace("\u{64E}\u{651}", "\u{651}\u{64E}"),
        form.replace("\u{645}\u{64E}", "\u{645}\u{64E}\u{64E}"),
        form.replace('\u{645}', "\u{640}\u{645}"),
    ];
    let run = Folder::with(&[]).pipe("analyze arabic --exact", typed.join("\n"));
    assert_eq!(run.values("form"), form);
    assert!(typed.iter().all(|word| run.column("word").contains(&word.as_str())));
}

#[test]
fn the_limit_on_results_does_not_change_a_lemma() {
    let folder = toy("");
    let lexicon =
        TOY[1].1.replace("[{ form = 'CaCaC'", "[{ form = 'CaaCaC', voice = 'active' }, { form = 'CaCaC'");
    folder.write("toy.toml", format!("{lexicon}lemma = {{ voice = 'active' }}\n"));
    // Of two forms that could be the lemma, the longer is.
    let run = folder.run("analyze toy.wazn --no-cache --max-results 1 kitib");
    assert_eq!(run.values("lemma"), "kaatab");
}
