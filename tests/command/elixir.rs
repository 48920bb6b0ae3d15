//! `wazn import elixir`, on model-written entries in ElixirFM's notation.

use crate::support::{Folder, nfc};

/// Each is a root, morphs, and what stands inside `entity`.
fn xml(entries: &[(&str, &str, &str)]) -> String {
    let nest = |(root, morphs, entity): &(&str, &str, &str)| {
        let morphs = morphs.replace('<', "&lt;");
        format!(
            "<Nest><root>{root}</root><ents><Entry><morphs>{morphs}</morphs><entity>{entity}</entity>\
             <reflex><LM>this</LM><LM>&quot;that&quot;</LM></reflex></Entry></ents></Nest>\n"
        )
    };
    format!(
        "<?xml version=\"1.0\"?>\n<ElixirFM><data>\n{}</data></ElixirFM>",
        entries.iter().map(nest).collect::<String>()
    )
}

const ENTRIES: [(&str, &str, &str); 14] = [
    ("k t b", "FiCAL", "<Noun><plural>FuCuL</plural></Noun>"),
    ("z n b q", "KaRDaS |< aT", "<Noun><plural><LM>KaRADiS</LM><LM>KaRDaS |&lt; At</LM></plural></Noun>"),
    (".s f w", "IFtiCA'", "<Noun/>"),
    ("b ' r", "FiCL", "<Noun><plural>FiCAL</plural></Noun>"),
    ("^s q r", "FaCLA' |< Iy", "<Adj/>"),
    ("l h w", "MaFCY", "<Noun><plural>MaFACI</plural></Noun>"),
    ("`a^sqAbAd", "_____", "<Xtra/>"),
    (".t y f", "al >| FA'iL", "<Noun/>"),
    ("^s .t r", "FaCL |<< \"a\"", "<Prep/>"),
    ("^g l s", "FaCaL", "<Verb><form>I</form><imperf>FCiL</imperf></Verb>"),
    ("r _t y", "FaCY", "<Verb><form>I</form><imperf>FCI</imperf><masdar>FiCA'</masdar></Verb>"),
    ("z h w", "FuCI", "<Verb><form>I</form></Verb>"),
    ("`abd-al-karIm", "_____", "<Zero/>"),
    ("k t b", "Fa?aL", "<Noun/>"),
];

#[test]
fn all_parts_of_speech_are_spelt_out_and_merge_with_the_shipped_ones() {
    let folder = Folder::with(&[]);
    std::fs::create_dir_all(folder.path("clone/TrEd/elixir/data")).unwrap();
    folder.write("clone/TrEd/elixir/data/sample.elixir.xml", xml(&ENTRIES));
    folder.run("import elixir clone -o elixir.toml").says(
        0,
        &[
            "14 entries give 2 verbs, 8 nouns",
            "1 entries of several words",
            "1 verbs that are only passive",
            "1 entries in a notation",
        ],
    );
    let toml = folder.read("elixir.toml");
    for printed in ["زَنَابِق|زَنْبَقَات", "اِصْطِفَاء", "بِئْر", "بِئَار", "شَقْرَاوِيّ", "مَلَاهِي", "عَشْقَابَاد", "Otakar Smrž"]
    {
        assert!(toml.contains(&nfc(printed)), "{printed}\n{toml}");
    }
    let run = folder.run(
        "analyze arabic --lexicon elixir.toml --exact --notes --script latin كُتُبٌ جَلَسْتُ مَلَاهٍ بِالطَّائِفِ شَطْرَهُ يَرْثِيهِ",
    );
    let lemmas = run.column("lemma");
    assert_eq!(run.column("gloss")[..2], ["book; this, \"that\"", "sit; this, \"that\""]);
    for lemma in ["kitāb", "jalasa", "malhā", "ṭāʾif", "šaṭra", "raṯā"] {
        assert!(lemmas.contains(&lemma), "{lemma}: {lemmas:?}");
    }
    let run = folder.run("generate arabic --lexicon elixir.toml root=رثي verbal_noun I --script latin");
    assert_eq!(run.column("form"), ["riṯāʾ"]);
}

#[test]
fn a_folder_or_a_file_that_is_not_elixirs_is_refused() {
    let folder = Folder::with(&[]);
    folder.run("import elixir .").says(2, &["has no file *.elixir.xml"]);
    let whole = xml(&ENTRIES);
    folder.write("a.elixir.xml", &whole[..whole.len() / 2]);
    folder.run("import elixir . -o out.toml").says(2, &["a.elixir.xml:"]);
    folder.write("a.elixir.xml", "<html></html>");
    folder.run("import elixir . -o out.toml").says(2, &["no entries"]);
    assert!(!folder.path("out.toml").exists());
}
