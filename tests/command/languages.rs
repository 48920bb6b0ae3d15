//! Arabic and Syriac as wholes. The expected forms are model-written, as the standard grammars
//! have them.

use wazn::{Script, Word};

use crate::support::{Folder, shipped, wazn};

fn identity(word: &Word) -> Vec<(&str, &str)> {
    word.fields().chain([("form", word.form())]).collect()
}

#[test]
fn every_form_analyses_back_pointed_and_unpointed() {
    let arabic = ["كتب", "قول", "رمي", "مدد", "سءل", "وصل", "رءي", "جيء", "وقي", "طمءن"];
    for (grammar, roots) in
        [("arabic", &arabic[..]), ("syriac", &["ܟܬܒ", "ܩܘܡ", "ܓܠܐ", "ܐܙܠ", "ܢܦܩ", "ܝܗܒ", "ܫܐܠ", "ܥܠܠ"])]
    {
        let machine = shipped(grammar);
        let latin = shipped(grammar).with_script(Script::Latin);
        for root in roots {
            let plain = machine.generate(&[("root", root)]).unwrap();
            let cliticised = [("root", *root), ("object", "3ms"), ("conjunction", "*")];
            let cliticised = machine.generate(&cliticised).unwrap();
            assert!(!plain.is_empty() && !cliticised.is_empty(), "{root}");
            for word in plain.iter().chain(cliticised.iter().step_by(5)) {
                let unpointed = word.form().replace(unicode_normalization::char::is_combining_mark, "");
                for analyses in [machine.analyze_exact(word.form()), machine.analyze(&unpointed)] {
                    assert!(analyses.unwrap().iter().any(|one| identity(one) == identity(word)), "{word:?}");
                }
            }
            for word in latin.generate(&[("root", root)]).unwrap().iter().step_by(40) {
                assert!(latin.analyze_exact(word.form()).unwrap().contains(word), "{word:?}");
            }
        }
    }
}

#[test]
fn a_point_that_is_there_must_match() {
    // The nouns among the results have no voice.
    let voices = |rest: &str| wazn(&format!("analyze arabic {rest}")).values("voice").trim().to_owned();
    assert_eq!(["كُتِبَ", "كتب", "كُتب", "كَتب"].map(voices), ["passive", "active passive", "passive", "active"]);
    wazn("analyze arabic --exact كتب").says(1, &["--exact needs every point"]);
}

#[test]
fn an_initial_hamza_may_be_left_out_and_no_other() {
    let run = wazn("analyze arabic اكل امن وارسل سال");
    assert!(
        ["ءكل", "ءمن", "رسل"].iter().all(|root| run.column("root").contains(root))
            && !run.column("root").contains(&"سءل")
    );
}

#[test]
fn the_irregulars_and_variants_come() {
    for (query, expected) in [
        ("arabic root=كتب measure=X tense=perfect voice=active person=3 gender=m number=sg", "istaktaba"),
        ("arabic root=رءي I imperfect active 3 m sg", "yarā"),
        ("arabic root=رءي IV jussive active 1 sg", "ʾuri"),
        ("arabic root=ءخذ I imperative m sg", "ḫuḏ"),
        ("arabic root=ءكل I imperative f sg", "kulī"),
        ("arabic root=ءخذ VIII perfect active 3 m sg", "ittaḫaḏa"),
        ("arabic root=وقي I imperative m sg", "qi"),
        ("arabic root=ودد I imperfect active 3 m sg", "yawaddu"),
        ("arabic root=قوم X participle active m sg", "mustaqīm"),
        ("arabic root=لقي III verbal_noun", "mulāqāẗ"),
        ("arabic root=مني V verbal_noun", "tamannin"),
        ("arabic root=دعو I participle passive m sg", "madʿuww"),
        ("syriac root=ܣܠܩ peal imperfect 3 m sg", "nessaq"),
        ("syriac root=ܝܗܒ peal imperfect 3 m sg", "nettel"),
        ("syriac root=ܐܙܠ peal imperative m sg", "zel"),
        ("syriac root=ܐܬܐ aphel perfect 3 m sg", "ʾaytī"),
        ("syriac root=ܟܬܒ peal perfect 1 pl", "ktabn ktabnan"),
    ] {
        assert_eq!(wazn(&format!("generate {query} --script latin")).values("form"), expected, "{query}");
    }
}

#[test]
fn every_rule_has_an_example() {
    for grammar in ["arabic", "syriac"] {
        let parts = std::path::Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("grammars")
            .join(grammar)
            .read_dir()
            .unwrap();
        let text = parts
            .map(|part| std::fs::read_to_string(part.unwrap().path()).unwrap() + "\n")
            .collect::<String>();
        let rules = text.split("\n\n").filter(|block| {
            block
                .lines()
                .any(|line| ["rule ", "rewrite ", "spelling "].iter().any(|start| line.starts_with(start)))
        });
        assert!(rules.clone().count() > 40);
        rules.for_each(|rule| assert!(rule.contains("\n  example "), "{rule}"));
    }
}

#[test]
fn an_unlisted_root_comes_only_on_request_and_is_marked() {
    let query = "generate arabic root=فسبك QI perfect active 3 m sg";
    wazn(query).says(1, &["no entry has root=فسبك", "--guess"]);
    let guessed = wazn(&format!("{query} --guess"));
    assert_eq!((guessed.column("form"), guessed.column("unlisted")), (vec!["فَسْبَكَ"], vec!["yes"]));
    wazn("analyze arabic يُفَسْبِكُونَ").says(1, &["--guess"]);
    let run = wazn("analyze arabic --guess يُفَسْبِكُونَ كَتَبْتُ");
    let rows = run.column("root").into_iter().zip(run.column("unlisted"));
    assert_eq!(Vec::from_iter(rows.filter(|(root, _)| !root.is_empty())), [("فسبك", "yes"), ("كتب", "")]);
}

#[test]
fn running_text_is_split_and_summed_up() {
    let run = Folder::with(&[]).pipe("analyze arabic --text --unimorph", "«كَتَبْتُ» غضغظ، غضغظ 12 ظغض.");
    assert_eq!(run.column("word"), ["كَتَبْتُ", "غضغظ", "غضغظ", "ظغض"]);
    assert_eq!(run.column("unimorph")[0], "V;PST;PRF;IND;ACT;1;SG");
    run.says(0, &["1 of 4 words (25.0%)", "2  غضغظ\n      1  ظغض"]);
}
