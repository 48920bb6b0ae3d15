//! The Arabic noun. The expected forms are model-written, as the standard grammars have them.

use std::collections::BTreeSet;

use crate::support::{Folder, nfc, shipped, wazn};

#[test]
fn nouns_decline_as_the_grammars_say() {
    let machine = shipped("arabic");
    for (lemma, query, expected) in [
        ("شمس", "number=sg state=definite case=nominative", "الشَّمْسُ"),
        ("قمر", "number=sg state=definite preposition=li", "لِلْقَمَرِ"),
        ("ليل", "number=sg state=definite preposition=li", "لِلَّيْلِ"),
        ("مدرسة", "number=pl state=indefinite case=genitive", "مَدَارِسَ"),
        ("مدرسة", "number=pl state=definite case=genitive", "الْمَدَارِسِ"),
        ("مدرسة", "number=sg case=nominative possessor=1p", "مَدْرَسَتُنَا"),
        ("وزير", "gender=m number=pl state=indefinite case=nominative", "وُزَرَاءُ"),
        ("وزير", "gender=m number=pl case=nominative possessor=3ms", "وُزَرَاؤُهُ"),
        ("وزير", "gender=m number=pl case=genitive possessor=3ms", "وُزَرَائِهِ"),
        ("ليلة", "number=pl state=indefinite case=accusative", "لَيَالِيَ"),
        ("اسم", "number=pl state=indefinite case=accusative", "أَسْمَاءً"),
        ("مُعَلِّم", "gender=m number=pl case=nominative possessor=1s", "مُعَلِّمِيَّ"),
        ("مُعَلِّم", "gender=f number=pl state=indefinite case=accusative", "مُعَلِّمَاتٍ"),
        ("كِتَاب", "number=du case=genitive possessor=3mp", "كِتَابَيْهِمْ"),
        ("قاض", "gender=m number=sg state=indefinite case=accusative", "قَاضِيًا"),
        ("محام", "gender=m number=pl state=indefinite case=genitive", "مُحَامِينَ"),
        ("معنى", "number=sg case=genitive possessor=3fs", "مَعْنَاهَا"),
        ("فتى", "number=du state=indefinite case=nominative", "فَتَيَانِ"),
        ("عصا", "number=du state=indefinite case=nominative", "عَصَوَانِ"),
        ("أحمر", "number=pl gender=m state=indefinite case=nominative", "حُمْرٌ"),
        ("أكبر", "number=sg gender=f state=definite case=nominative", "الْكُبْرَى"),
        ("أب", "number=sg case=genitive possessor=2ms", "أَبِيكَ"),
        ("ذو", "number=sg gender=m case=accusative", "ذَا"),
        ("باريس", "state=indefinite case=genitive", "بَارِيسَ"),
    ] {
        let mut terms: Vec<_> = query.split(' ').map(|term| term.split_once('=').unwrap()).collect();
        terms.push(("lemma", lemma));
        let words = machine.generate(&terms).unwrap();
        let nouns = words.iter().filter(|word| word.get("pos") != Some("verb"));
        let forms: BTreeSet<&str> = nouns.map(wazn::Word::form).collect();
        let expected = nfc(expected);
        assert_eq!(forms, BTreeSet::from([&*expected]), "{lemma} {query}");
    }
}

#[test]
fn every_form_of_shipped_nouns_analyses_back_to_its_lemma() {
    let machine = shipped("arabic");
    let cited = machine.generate(&[("pos", "noun|adjective|name"), ("case", "-")]).unwrap();
    let lemmas: BTreeSet<&str> = cited.iter().filter_map(|word| word.get("lemma")).collect();
    assert!(lemmas.len() > 4000);
    for lemma in lemmas.into_iter().step_by(10) {
        let words = machine.generate(&[("lemma", lemma), ("possessor", "-|1s|3ms")]).unwrap();
        assert!(!words.is_empty(), "{lemma}");
        for word in words {
            assert!(machine.analyze_exact(word.form()).unwrap().contains(&word), "{word:?}");
        }
    }
}

#[test]
fn a_lemma_may_be_spelt_as_any_dictionary_does() {
    for (spellings, lemma) in [
        (&["قَاضٍ", "قَاضِي", "قاض", "قاضي", "qāḍin"][..], "قَاضٍ"),
        (&["كِتَاب", "كِتَابٌ", "كتاب", "كِتاب", "kitāb"], "كِتَاب"),
        (&["اِمْرَأَة", "امرأة", "امرأه"], "اِمْرَأَة"),
    ] {
        for spelling in spellings {
            assert_eq!(wazn(&format!("generate arabic lemma={spelling} noun")).values("lemma"), lemma);
        }
    }
    wazn("generate arabic lemma=كَتَاب").says(1, &["no entry has lemma="]);
}

#[test]
fn a_verb_has_its_perfect_as_lemma() {
    assert_eq!(wazn("analyze arabic --script latin يَسْتَقِيمُونَ قُلْتُ").column("lemma"), ["istaqāma", "qāla"]);
    assert_eq!(wazn("generate arabic lemma=رأى imperfect active 1 sg --script latin").values("form"), "ʾarā");
}

#[test]
fn participles_and_verbal_nouns_decline_on_request() {
    let forms = |query: &str| wazn(&format!("generate arabic {query} --script latin")).values("form");
    assert_eq!(forms("root=كتب I participle active m pl"), "kātibūna");
    assert_eq!(forms("root=رمي I participle active m pl construct genitive"), "rāmī");
    assert_eq!(forms("root=قوم X verbal_noun sg genitive possessor=3ms"), "istiqāmatihi");
}

#[test]
fn the_bare_values_and_the_columns_of_the_verb_stay() {
    let run = wazn("generate arabic root=كتب I jussive active 3 m sg li 3ms");
    assert_eq!((run.values("particle"), run.values("object")), ("li".into(), "3ms".into()));
    assert!(run.out.starts_with(
        "form\tpattern\troot\tvocalism\taffix\tmeasure\ttense\tvoice\tperson\tgender\tnumber\t\
         perfect_vowel\timperfect_vowel\tglide\tconjunction\tparticle\tobject\tlemma\t"
    ));
    wazn("generate arabic lemma=كتاب li")
        .says(1, &["no word with particle=li; did you mean preposition=li?"]);
}

#[test]
fn a_paradigm_starts_from_any_word_and_a_miss_names_the_root() {
    wazn("paradigm arabic قال --script latin").says(0, &["yaqūlūna"]);
    wazn("paradigm arabic كتب --script latin").says(0, &["yaktubūna", "kitābāni"]);
    wazn("paradigm arabic بمفاتيحهم").says(0, &["مِفْعَال, مَفَاعِيل"]);
    wazn("explain arabic كِتَابٌ").says(0, &["فِعَال"]);
    wazn("generate arabic root=قال").says(1, &["root=قول"]);
    wazn("generate arabic root=مد").says(1, &["root=مدد"]);
}

#[test]
fn other_spellings_are_named_come_last_and_are_never_written() {
    let run = wazn("analyze arabic مدرسه");
    let spellings = run.column("spelling");
    assert!(spellings.is_sorted() && spellings[0].is_empty() && spellings.contains(&"ha-for-ta-marbuta"));
    assert!(!wazn("analyze arabic --strict مدرسه").column("lemma").contains(&"مَدْرَسَة"));
    assert_eq!(wazn("analyze arabic --strict كِتَاباً").values("form"), "كِتَابًا");
    assert_eq!(wazn("generate arabic lemma=مدرسة sg case=-").column("form"), ["مَدْرَسَة"]);
    wazn("analyze arabic مُدْرُسَه").says(1, &[]);
}

#[test]
fn a_table_of_verbs_keeps_notes_that_are_now_names_of_features() {
    let folder = Folder::with(&[("verbs.csv", "root,measure,pos,lemma\nفسبك,QI,V,fasbaka_1\n")]);
    let run = folder.run("analyze arabic --lexicon verbs.csv --notes فَسْبَكَ");
    assert_eq!(run.column("lemma"), ["fasbaka_1"]);
    run.says(0, &["\tV\t"]);
}

#[test]
fn a_printed_nominative_and_the_shape_of_a_name_show_a_diptote() {
    let table = "lemma,pos,root,plural\nآخَر,adjective,ءخر,أُخَرُ\nفَاطِمَة,name,فطم,\nعُثْمَان,name,عثم,\n\
                 عُمَر,name,عمر,\nجَهَنَّمُ,noun,,\nمُحَمَّد,name,حمد,\nمَلْهَى,noun,لهو,\nفُلْكٌ,noun,فلك,\n";
    let folder = Folder::with(&[("t.csv", table)]);
    for (query, expected) in [
        ("آخَر m sg", "ʾāḫara"),
        ("آخَر pl m marking=none", "ʾuḫara"),
        ("فاطمة sg", "fāṭimata"),
        ("عثمان sg", "ʿuṯmāna"),
        ("عُمَر sg name", "ʿumara"),
        ("جهنم sg", "jahannama"),
        ("محمد sg", "muḥammadin"),
        ("ملهى sg", "malhan"),
        ("فُلْك sg", "fulkin"),
    ] {
        let run = folder.run(&format!(
            "generate arabic --lexicon t.csv --script latin indefinite genitive lemma={query}"
        ));
        assert_eq!(run.values("form").replace('ẗ', "t"), expected);
    }
}

#[test]
fn check_names_a_wrong_root_and_not_the_shipped_irregulars() {
    let folder = Folder::with(&[("t.csv", "lemma,root\nقَلَم,كتب\n")]);
    let run = folder.run("check arabic --lexicon t.csv");
    assert_eq!(run.says(0, &["t.csv:2:1"]).err.matches("no pattern fits").count(), 1);
}
