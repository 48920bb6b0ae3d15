//! `wazn import sedra`, on model-written records in SEDRA's layout.

use crate::support::{Folder, nfc};

const VERB: u32 = 0;
const DENOMINATIVE: u32 = 2;
const NOUN: u32 = 4;
const NAME: u32 = 6;
const PARTICLE: u32 = 9;

const MASCULINE: u32 = 2 << 15;
const SINGULAR: u32 = 1 << 19;
const PLURAL: u32 = 2 << 19;
const ABSOLUTE: u32 = 1 << 21;
const EMPHATIC: u32 = 3 << 21;
const WITH_W: u32 = 3 << 9;
const WITH_SUFFIX: u32 = 1 << 7;

/// The third masculine singular of a FORM and a TENSE.
const fn he(form: u32, tense: u32) -> u32 {
    form << 26 | tense << 23 | 1 << 17 | MASCULINE | SINGULAR
}

/// A root, the letters of a lexeme, its category, its words, and its meanings with their FORMs.
type Lexeme =
    (&'static str, &'static str, u32, &'static [(&'static str, u32)], &'static [(&'static str, u32)]);

const LEXEMES: &[Lexeme] = &[
    (
        "DKL",
        "DKL",
        VERB,
        &[("D'KeL", he(1, 1)), ("NeD,KaL", he(1, 2)), ("D'aKeL", he(3, 1)), ("AeT'D'KeL", he(2, 1))],
        &[("fear", 0), ("frighten", 3)],
    ),
    ("ZL", "ZL", VERB, &[("ZaL", he(1, 1))], &[]),
    ("SK", "SK", VERB, &[("SoK", he(1, 1))], &[]),
    ("SRG", "SRG", DENOMINATIVE, &[("SaReG,", he(3, 1))], &[]),
    ("EZL", "EZL", VERB, &[("EaRZeL", he(21, 1))], &[]),
    ("ABGDH", "ABGDH", VERB, &[("AaB,G'aD,H", he(1, 1))], &[]),
    (
        "XMY",
        "XMYA",
        NOUN,
        &[("XaMYoA", MASCULINE | SINGULAR | EMPHATIC), ("OXaMYeA", MASCULINE | PLURAL | EMPHATIC | WITH_W)],
        &[("wrinkle", 0)],
    ),
    (
        "GLD",
        "GLDA",
        NOUN,
        &[
            ("G'eLD'oA", MASCULINE | SINGULAR | EMPHATIC),
            ("G'LaD,", MASCULINE | SINGULAR | ABSOLUTE),
            ("G'eLD'oNa;HuON", MASCULINE | PLURAL | EMPHATIC | WITH_SUFFIX),
        ],
        &[("hide", 0)],
    ),
    ("ZBD;", "ZBD;", NAME, &[("OZaB,D'a;", WITH_W)], &[]),
    ("DN", "D;N", PARTICLE, &[("D'e;N", 0)], &[]),
    ("MN", "MNW", PARTICLE, &[("MaNeW", 0)], &[]),
];

fn database() -> Folder {
    let [mut roots, mut lexemes, mut words, mut english] = [const { String::new() }; 4];
    for (at, (root, letters, category, own_words, meanings)) in LEXEMES.iter().enumerate() {
        roots += &format!("0:{at},\"{root}\",\"x\",0\r\n");
        lexemes += &format!("1:{at},0:{at},\"{letters}\",0,{}\r\n", category << 2);
        for (pointed, features) in *own_words {
            words += &format!("2:1,1:{at},\"X\",\"{pointed}\",{features},128\r\n");
        }
        for (meaning, form) in *meanings {
            english += &format!("3:1,1:{at},\"{meaning}\",\"\",\"\",\"\",{},0\r\n", form << 11);
        }
    }
    Folder::with(&[
        ("ROOTS.TXT", &roots),
        ("LEXEMES.TXT", &lexemes),
        ("WORDS.TXT", &words),
        ("ENGLISH.TXT", &english),
    ])
}

#[test]
fn every_part_of_speech_becomes_lexemes_that_the_grammar_inflects() {
    let folder = database();
    folder.run("import sedra . -o sedra.toml").says(
        0,
        &[
            "7 verbs and 4 other lexemes, of which 1 list an irregular form",
            "has 1 more",
            "1 lexemes or measures are left out",
        ],
    );
    let toml = folder.read("sedra.toml");
    // The records have 17 words, so one of them is 58,824 in a million.
    for expected in [
        "George A. Kiraz",
        r#"["ܕܚܠ", "peal", "e", "a", "", "ܕ݁ܚܶܠ", "117647", "fear"]"#,
        r#"["ܕܚܠ", "pael", "", "", "", "ܕ݁ܚܶܠ", "58824", "frighten"]"#,
        r#"["ܕܚܠ", "ethpeal", "", "", "", "ܕ݁ܚܶܠ", "58824", ""]"#,
        r#"["ܙܠܠ", "peal""#,
        r#"["ܣܘܚ", "peal", "a", "-", """#,
        r#"["ܣܪܓ", "pael""#,
        r#"["ܥܪܙܠ", "pael""#,
        r#"{ lemma = "ܩܰܡܛܳܐ", pos = "noun", root = "ܩܡܛ", gender = "m", weight"#,
        r#"{ lemma = "ܓ݁ܶܠܕ݁ܳܐ", plural = ["ܓ݁ܶܠܕ݁ܳܢܶܐ"], pos = "noun", root = "ܓܠܕ", gender = "m", stem_vowel = "a""#,
        r#"{ lemma = "ܙܰܒ݂ܕ݁ܰܝ", pos = "name""#,
        r#"{ lemma = "ܡܰܢܶܫ", pos = "particle""#,
    ] {
        assert!(toml.contains(&nfc(expected)), "{expected} is not in\n{toml}");
    }
    folder.write("queries.tsv", "lemma\tnumber\tstate\nܓܠܕܐ\tsg\tconstruct\nܓܠܕܐ\tpl\tabsolute\n");
    let run = folder.run("generate syriac --lexicon sedra.toml --batch queries.tsv --script latin");
    assert_eq!(run.column("form"), ["glad", "geldānīn"]);
}

#[test]
fn a_damaged_or_missing_file_is_refused_with_its_place() {
    let folder = database();
    folder.write("WORDS.TXT", "2:1,1:1\r\n");
    folder.run("import sedra .").says(2, &["WORDS.TXT:1"]);
    folder.write("WORDS.TXT", "2:1,1:1,\"X\",\"X\",many,0\r\n");
    folder.run("import sedra .").says(2, &["WORDS.TXT:1", "not a number"]);
    Folder::with(&[]).run("import sedra .").says(2, &["has no ROOTS.TXT"]);
}
