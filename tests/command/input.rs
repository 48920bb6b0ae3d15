//! Input as it comes gives what the clean form gives.

use crate::support::{Folder, TOY, shipped, wazn};

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

/// A file as different programs save it.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let legacy = encoding_rs::WINDOWS_1256.encode(text).0.into_owned();
    vec![
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        legacy,
    ]
}

#[test]
fn a_word_is_the_same_however_it_is_typed() {
    for (grammar, clean, variants) in [
        (
            "arabic",
            "عَلَّمَ",
            &[
                "ع\u{64E}ل\u{651}\u{64E}م\u{64E}",
                "ع\u{64E}ل\u{64E}\u{651}م\u{64E}",
                "عَـلَّـمَ",
                "\u{200F}عَلَّ\u{200D}مَ\u{200E}",
                "ﻋَﻠﱠﻢَ",
            ][..],
        ),
        ("arabic", "سَأَلَ", &["س\u{64E}ا\u{654}\u{64E}ل\u{64E}", "س\u{64E}ا\u{64E}\u{654}ل\u{64E}"]),
        ("arabic", "يكتب", &["یکتب"]),
        ("arabic", "رَمَى", &["رَمَی"]),
        ("arabic", "قالا", &["ﻗﺎﻻ"]),
        ("syriac", "ܟ\u{741}\u{736}ܬܒܬ", &["ܟ\u{736}\u{741}ܬܒܬ", "\u{70F}ܟ\u{741}\u{737}ܬܒܬ"]),
        ("syriac", "ܟܬܒ\u{308}ܢ", &["ܟ\u{308}ܬܒܢ", "ܟܬܒ\u{308}\u{307}ܢ"]),
    ] {
        let machine = shipped(grammar);
        let expected = machine.analyze(clean).unwrap();
        assert!(!expected.is_empty(), "{clean}");
        variants
            .iter()
            .for_each(|variant| assert_eq!(machine.analyze(variant).unwrap(), expected, "{variant}"));
    }
}

#[test]
fn a_root_is_the_same_however_it_is_typed() {
    let machine = shipped("arabic");
    let forms = |root| machine.generate(&[("Root", root), ("MEASURE", "i"), ("tense", " Perfect ")]).unwrap();
    assert!(!forms("كتب").is_empty() && !forms("سءل").is_empty());
    ["ك ت ب", "k-t-b", "ktb", "ك-ت-ب", "کتب", "كـتـب", "ﻛﺘﺐ"]
        .iter()
        .for_each(|root| assert_eq!(forms(root), forms("كتب")));
    ["سأل", "سئل", "s'l", "sʾl"].iter().for_each(|root| assert_eq!(forms(root), forms("سءل")));
}

#[test]
fn tables_are_the_same_however_they_are_saved() {
    let folder = Folder::with(&[
        ("g.wazn", "tapes root surface\nsymbols ك ت ب د ر س\nlexicon \"f.toml\""),
        ("f.toml", "[features]\nmeasure = ['I', 'II']"),
    ]);
    let clean = "root\tmeasure\nكتب\tI\nدرس\tII\n";
    let layouts = [
        "root,measure\nكتب,I\nدرس,II",
        "My verbs;\n;\nRoot;MEASURE\n\"كتب\";i\n;\n درس ; II ;\n\n",
        "measure,root,\r\"I\",كتب,\rii,\"درس\",\r",
    ];
    for table in savings(clean).into_iter().chain(layouts.map(Vec::from)) {
        folder.write("t.csv", &table);
        assert_eq!(folder.run("generate g.wazn --lexicon t.csv").column("form"), ["كتب", "درس"], "{table:?}");
        assert_eq!(
            folder.run("generate g.wazn --lexicon t.csv --batch t.csv").column("form"),
            ["كتب", "درس"],
            "{table:?}"
        );
    }
}

#[test]
fn grammars_and_word_lists_are_the_same_however_they_are_saved() {
    let folder = Folder::with(&TOY);
    for (grammar, lexicon) in savings(TOY[0].1).into_iter().zip(savings(TOY[1].1)) {
        folder.write("toy.wazn", grammar);
        folder.write("toy.toml", lexicon);
        assert_eq!(folder.run("generate toy.wazn").values("form"), "katab kitib qawal");
    }
    let expected = folder.pipe("analyze arabic", "كتب\nيدرسون\n").out;
    savings("كتب\nيدرسون\n")
        .into_iter()
        .for_each(|words| assert_eq!(folder.pipe("analyze arabic", words).out, expected));
    let iso = encoding_rs::ISO_8859_6.encode("كتب\nيدرسون\n").0;
    assert_eq!(folder.pipe("analyze arabic --encoding iso-8859-6", iso).out, expected);
}

#[test]
fn a_strange_word_gets_one_row_and_the_run_goes_on() {
    let input = [&b"k\0b\nhello\n"[..], &vec![b'k'; 5 << 20], b"\nktab\n"].concat();
    let run = Folder::with(&[]).pipe("analyze kiraz1997", input);
    assert_eq!((run.code, run.column("form")), (0, vec!["", "", "", "ktab"]));
    wazn("analyze arabic hello!").says(1, &["not in the alphabet"]);
}

#[test]
fn a_failure_after_a_guessed_encoding_names_the_guess() {
    let folder = Folder::with(&[("g.wazn", "tapes root surface\nsymbols כ ת ב")]);
    let hebrew = |text: &str| encoding_rs::WINDOWS_1255.encode(text).0.into_owned();
    folder.write("t.csv", hebrew("root\nכתב\n"));
    folder.write("h.wazn", hebrew("lexicon \"כתב.csv\""));
    for line in ["generate g.wazn --lexicon t.csv", "import table t.csv --grammar g.wazn", "check h.wazn"] {
        folder.run(line).says(2, &["is read as windows-1256", "--encoding"]);
    }
    assert_eq!(folder.run("generate g.wazn --lexicon t.csv --encoding windows-1255").column("form"), ["כתב"]);
}

#[test]
fn a_romanised_word_may_be_typed_in_ascii() {
    for (grammar, proper, typed) in
        [("arabic", "qaraʾa", "qara'a"), ("arabic", "ʿalima", "`alima"), ("syriac", "ʾemar", "’emar")]
    {
        let machine = shipped(grammar);
        let expected = machine.analyze_exact(proper).unwrap();
        assert!(!expected.is_empty(), "{proper}");
        assert_eq!(machine.analyze_exact(typed).unwrap(), expected);
    }
    wazn("analyze arabic qara’a!").says(1, &["`!` (U+0021) is not in the alphabet"]);
}

#[test]
fn running_text_keeps_in_a_word_what_the_grammar_reads() {
    let text = "qara'a, 'akala 'kataba' ''akala' 'كتب' 'الدرس' كتب12 fas'aka ' 42.";
    let mut words: Vec<String> = Folder::with(&[])
        .pipe("analyze arabic --text", text)
        .column("word")
        .into_iter()
        .map(String::from)
        .collect();
    words.dedup();
    assert_eq!(words, ["qara'a", "'akala", "kataba", "'akala", "كتب", "الدرس", "كتب", "fas'aka"]);

    let folder = Folder::with(&[("g.wazn", "symbols j=ג׳ y=י p=פ\nfold ' -> ׳")]);
    let run = folder.pipe("analyze g.wazn --text", "(ג׳יפ), פיג' 'יפ'.");
    assert_eq!(run.column("form"), ["ג׳יפ", "פיג׳", "יפ"]);
}

#[test]
fn a_mark_that_a_grammar_can_repeat_is_counted() {
    let rules = "symbols k=ك t=ت b=ب a=ـَ\nrewrite r: t -> b / _ #";
    let folder = Folder::with(&[("g.wazn", rules), ("points.wazn", &format!("{rules}\npoints a"))]);
    for grammar in ["g.wazn --exact", "g.wazn", "points.wazn --exact"] {
        let run = folder.pipe(&format!("analyze {grammar}"), "كَب\nكب\nكََب\n");
        assert_eq!(run.column("form"), ["كَب", "كَب", "كب", "كب", "كََب", "كََب"], "{grammar}");
        assert_eq!(run.column("lexical")[..2], ["كَت", "كَب"]);
    }
    folder.write("listed.wazn", "symbols k=ك b=ب a=ـَ\nlexicon \"words.csv\"");
    folder.write("words.csv", "lexical\nkab\nkaab\nbaak\n");
    let run = folder.pipe("analyze listed.wazn --exact", "كَب\nبَك\nكََب\n");
    assert_eq!(run.column("form"), ["كَب", "", "كََب"]);
    // Where no form repeats it, a mark that is typed twice is a slip.
    assert_eq!(wazn("analyze arabic --exact كََتَبَ").column("form"), ["كَتَبَ"]);
    wazn("explain arabic --exact كََتَبَ").says(0, &[]);
}

#[test]
fn the_export_ends_where_marks_are_free() {
    let folder = Folder::with(&[("one.wazn", "symbols k=ك a=ـَ"), ("two.wazn", "symbols k=ك a=ـَ Double=ـّ")]);
    let run = folder.run("export one.wazn --to att --max-states 1000");
    assert_eq!((&*run.out, &*run.err), ("0\t0\tك\tك\n0\t0\t\u{64E}\t\u{64E}\n0\n", ""));
    folder.run("export two.wazn --to att --max-states 1000").says(0, &["more than 3 marks on a letter"]);
}
