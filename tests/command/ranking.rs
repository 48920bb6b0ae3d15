//! Weights and `--best`. The expected orders are the products that docs/ranking.md defines.

use crate::support::{Folder, Run, wazn};

const GRAMMAR: &str = "tapes surface stem\nsymbols k t b s a=ـَ i=ـِ\npoints a i\nlexicon \"g.toml\"\n\
                       spelling s-for-t: t -> s\n";
const LEXICON: &str = r#"
[features]
number = ["sg", "pl"]
[templates]
word = "stem ending"
[sublexicon.stem]
lemma = { number = "sg" }
entries = [{ form = "katab", weight = 2 }, { form = "kitab", weight = 30 }, "kitib", { form = "kasab", weight = 0.01 }]
[sublexicon.ending]
tape = "stem"
entries = [{ form = "0", number = "sg" }, { form = "a", number = "pl", weight = 0.1 }]
"#;

fn folder(more: &str) -> Folder {
    Folder::with(&[("g.wazn", GRAMMAR), ("g.toml", &format!("{LEXICON}{more}"))])
}

fn ranked(folder: &Folder, rest: &str) -> String {
    folder.run(&format!("analyze g.wazn --script latin {rest}")).column("form").join(" ")
}

#[test]
fn a_result_has_the_product_of_its_weights() {
    assert_eq!(ranked(&folder(""), "ktb --best 9"), "kitab kitaba katab kitib kataba kitiba");
    assert_eq!(ranked(&folder(""), "ktb ktb --best 1"), "kitab kitab");
    assert_eq!(ranked(&folder(""), "ktb"), "katab kitab kitib kataba kitaba kitiba");
    assert_eq!(ranked(&folder("[weights]\nnumber = { pl = 200 }"), "ktb --best 3"), "kitaba kataba kitab");
    // Another letter ranks below the standard spelling, whatever the weights.
    assert_eq!(ranked(&folder(""), "ksb --best 3"), "kasab kasaba kitab");
    folder("").run("analyze g.wazn ktb --best 0").says(2, &["--best"]);
}

#[test]
fn a_later_lexicon_has_the_last_word() {
    let folder = folder("");
    folder.write("t.csv", "stem,weight\nkitib,٩٩\n");
    folder.write("w.toml", "[weights.lemma]\n\"kَtَb\" = 500\nkkk = 1\n");
    assert_eq!(ranked(&folder, "ktb --best 1 --lexicon t.csv"), "kitib");
    assert_eq!(ranked(&folder, "ktb --best 1 --lexicon t.csv --lexicon w.toml"), "katab");
    folder.run("analyze g.wazn ktb --lexicon w.toml").says(0, &["w.toml:3:1", "its weight goes unused"]);
    // A column that held other text before there were weights is still a note.
    folder.write("t.csv", "stem,weight\nkitib,heavy\n");
    folder.run("analyze g.wazn ktb --notes --lexicon t.csv").says(0, &["\theavy", "no rule reads: weight"]);
    folder.write("t.csv", "stem;weight\nkitib;3\nkatab;0,5\n");
    folder.run("analyze g.wazn ktb --lexicon t.csv").says(0, &["t.csv:3", "gives no weights"]);
}

#[test]
fn a_bad_weight_is_an_error_with_its_place() {
    for (more, cause) in [
        ("[weights]\nnumber = { pl = -1 }", "a number from 0 up"),
        ("[weights]\nnumber = { pl = inf }", "a number from 0 up"),
        ("[weights]\nnumber = { du = 1 }", "du"),
        ("[weights]\nnumbr = { pl = 1 }", "number"),
        ("[[cutoff]]\nif = {}\nshare = 2", "at most 1"),
    ] {
        folder(more).run("analyze g.wazn ktb").says(2, &["g.toml:1", cause]);
    }
}

#[test]
fn a_cutoff_drops_unlikely_readings_of_an_unmarked_word() {
    let folder = folder("[[cutoff]]\nif = { number = \"pl\" }\nshare = 0.05");
    assert_eq!(ranked(&folder, "ktb"), "katab kitab kitib kitaba");
    assert_eq!(ranked(&folder, "kِtb"), "kitab kitib kitaba kitiba");
    assert_eq!(folder.run("generate g.wazn pl").column("form").len(), 4);
}

fn import(folder: &Folder, corpus: &str) -> Run {
    folder.write("corpus.txt", corpus);
    folder.run("import weights corpus.txt --grammar g.wazn -o w.toml")
}

#[test]
fn a_corpus_gives_weights() {
    let folder = folder("");
    for corpus in [
        "word\tlemma\nktb\tkِtِb\nktb\tkِtِb\nktb\tkَtَb\n",
        "word,count\nkِtِb,90\nktb,10\nzzz,5\n",
        "     90 kِtِb\n     10 ktb\n",
        "kِtِb\t90\r\nktb\t10\r\n",
    ] {
        import(&folder, corpus).says(0, &["3 lemmas have weights"]);
        assert_eq!(ranked(&folder, "ktb --best 1 --lexicon w.toml"), "kitib", "{corpus}");
    }
    import(&folder, "word,count\nktb,many\n").says(2, &["corpus.txt:2", "a count is a number"]);
    import(&folder, "word;count\nktb;1.200\n").says(2, &["corpus.txt:2", "thousands"]);
    import(&folder, "zzz 4\n").says(2, &["no word of corpus.txt has an analysis"]);
    folder.run("import weights corpus.txt --grammar kiraz1997").says(2, &["has no lemmas"]);
}

#[test]
fn the_commonest_arabic_reading_comes_first() {
    let run = wazn("analyze arabic --best 1 --script latin من على قال الحكومة وكانت له أنا");
    assert_eq!(run.column("lemma"), ["min", "ʿalā", "qāla", "ḥukūmaẗ", "kāna", "li", "ʾanā"]);
}
