//! Closed classes, clitics, free derivation and spellings. The expected forms are model-written, as the
//! standard grammars have them.

use wazn::{Machine, Word};

use crate::support::{Folder, nfc, shipped, wazn};

/// Whether `word` has each `name=value` of `terms`.
fn has(word: &Word, terms: &str) -> bool {
    let mut terms = terms.split(' ').map(|term| term.split_once('=').unwrap());
    terms.all(|(name, value)| word.get(name).unwrap_or("-") == nfc(value))
}

#[track_caller]
fn assert_written(machine: &Machine, rows: &[(&str, &str)]) {
    for (form, terms) in rows {
        let words = machine.analyze_exact(form).unwrap();
        assert!(
            words.iter().any(|word| word.form() == nfc(form) && has(word, terms)),
            "{form} {terms}: {words:?}"
        );
    }
}

#[test]
fn the_closed_classes_take_their_suffixes_and_contract() {
    assert_written(
        &shipped("arabic"),
        &[
            ("عَلَيْهِ", "lemma=عَلَى object=3ms"),
            ("إِلَيَّ", "lemma=إِلَى object=1s"),
            ("فِيَّ", "lemma=فِي object=1s"),
            ("لَهُمْ", "lemma=لِ object=3mp"),
            ("لِي", "lemma=لِ object=1s"),
            ("بِهِمَا", "lemma=بِ object=3d"),
            ("مِنَّا", "lemma=مِنْ object=1p"),
            ("عَمَّا", "lemma=عَنْ enclitic=mā"),
            ("أَلَّا", "lemma=أَنْ enclitic=lā"),
            ("لَٰكِنَّهُ", "lemma=لَٰكِنَّ object=3ms"),
            ("إِنِّي", "lemma=إِنَّ object=1s"),
            ("إِنَّنِي", "lemma=إِنَّ object=1s"),
            ("لِأَنَّهَا", "lemma=أَنَّ preposition=li"),
            ("بِهَاتَيْنِ", "lemma=هَٰذَا gender=f number=du"),
            ("لِلَّتِي", "lemma=الَّذِي gender=f"),
            ("اللَّذَانِ", "lemma=الَّذِي number=du"),
            ("لَسْتُنَّ", "lemma=لَيْسَ person=2"),
            ("لَيْسُوا", "lemma=لَيْسَ number=pl"),
            ("عَسَيْتُمْ", "lemma=عَسَى"),
            ("لِلَّٰهِ", "lemma=اللَّٰه preposition=li"),
            ("ثَمَانِيَةُ", "lemma=ثَمَانٍ pos=numeral"),
            ("اِثْنَتَا", "lemma=اِثْنَانِ state=construct"),
            ("وَالْعِشْرِينَ", "lemma=عِشْرُونَ"),
            ("بِالْعِرَاقِ", "pos=name"),
            ("بِالِابْنِ", "lemma=اِبْن"),
            ("بْنُ", "lemma=اِبْن"),
            ("بِأَيِّ", "lemma=أَيّ"),
            ("عَمْرًا", "lemma=عَمْرو case=accusative"),
        ],
    );
}

#[test]
fn proclitics_come_in_order_and_with_what_they_demand() {
    let machine = shipped("arabic");
    assert_written(
        &machine,
        &[
            ("أَفَتَكْتُبُونَ", "question=a conjunction=fa"),
            ("أَوَلَمْ", "question=a conjunction=wa lemma=لَمْ"),
            ("أَفَبِالْكِتَابِ", "question=a preposition=bi"),
            ("وَلَقَدْ", "particle=la lemma=قَدْ"),
            ("لَلْكِتَابُ", "particle=la state=definite"),
            ("لَكَتَبْتُ", "particle=la tense=perfect"),
        ],
    );
    for wrong in
        ["الْكِتَابُهُ", "بِيَكْتُبُ", "سَكَتَبَ", "سَكِتَابٌ", "بِكِتَابُ", "بِوَكِتَابٍ", "أَقُولِي", "سَيَكْتُبَنَّ", "بِلَمْ", "الْالْعِرَاق", "لَٰهُ"]
    {
        assert_eq!(machine.analyze(wrong).unwrap().len(), 0, "{wrong}");
    }
    // Without its hamza, the question would be the start of every article.
    assert!(machine.analyze("الكتاب").unwrap().iter().all(|word| has(word, "question=-")));
}

#[test]
fn the_gaps_of_the_verb_are_filled() {
    let machine = shipped("arabic");
    assert_written(
        &machine,
        &[
            ("لَأَقُولَنَّ", "energetic=heavy person=1"),
            ("اُدْعُنَّ", "energetic=heavy tense=imperative number=pl"),
            ("تَكْتُبْنَانِّ", "energetic=heavy gender=f"),
            ("أَعْطَانِيهِ", "object=1s second_object=3ms"),
            ("يَذَرُ", "root=وذر"),
            ("تَهْنِئَة", "tense=verbal_noun measure=II"),
            ("تَحِيَّة", "tense=verbal_noun measure=II"),
            ("تَجْرِبَة", "tense=verbal_noun measure=II"),
        ],
    );
    for (lemma, noun) in [("دَخَلَ", "دُخُول"), ("قَامَ", "قِيَام"), ("رَمَى", "رَمْي"), ("بَكَى", "بُكَاء"), ("وَثِقَ", "ثِقَة")]
    {
        let words = machine.generate(&[("lemma", lemma), ("tense", "verbal_noun")]).unwrap();
        assert!(words.iter().any(|word| word.form() == nfc(noun)), "{lemma}: {words:?}");
    }
    for wrong in ["جَلَسَهُ", "قَتَلَنِيهِ", "أَعْطَاهُنِي", "أَعْطَاهُهَا", "تَحْيِيَة"]
    {
        assert_eq!(machine.analyze(wrong).unwrap().len(), 0, "{wrong}");
    }
}

#[test]
fn any_lexeme_has_the_free_derivations() {
    let table = "lemma,pos,root\nزَنْبَق,noun,زنبق\nغَرْنَاطَة,name,\nصَفْصَاء,noun,\nمُزَخْرَف,adjective,زخرف\n";
    let folder = Folder::with(&[("t.csv", table)]);
    for (word, lemma, derivation) in [
        ("الزَّنْبَقِيُّونَ", "زَنْبَقِيّ", "nisba"),
        ("غَرْنَاطِيًّا", "غَرْنَاطِيّ", "nisba"),
        ("مُزَخْرَفِيَّتُهُ", "مُزَخْرَفِيَّة", "abstract"),
        ("زَنْبَقَتَانِ", "زَنْبَق", "feminine"),
        ("زَنْبَقَاتٍ", "زَنْبَق", "plural"),
        ("قَتْلَتَيْنِ", "قَتْلَة", "instance"),
        ("اِسْتِخْدَامَةٌ", "اِسْتِخْدَامَة", "instance"),
        ("زَنْبَقًا", "زَنْبَق", ""),
    ] {
        let run = folder.run(&format!("analyze arabic --lexicon t.csv {word}"));
        let mut rows = run.column("lemma").into_iter().zip(run.column("derivation"));
        assert!(rows.any(|row| row == (&nfc(lemma), derivation)), "{word}\n{}", run.out);
    }
    let forms = |query: &str| {
        folder.run(&format!("generate arabic --lexicon t.csv --script latin {query}")).values("form")
    };
    assert_eq!(forms("lemma=زنبق case=-"), "zanbaq zanbaqāni");
    assert_eq!(forms("lemma=زنبقي f pl case=-"), "zanbaqiyyāt");
    // The lexicon's own adjective blocks the one that would be formed from the name.
    assert_eq!(wazn("analyze arabic مِصْرِيُّونَ").values("derivation"), "");
}

#[test]
fn a_declined_participle_is_its_own_lemma() {
    let lemmas = |rest: &str| wazn(&format!("analyze arabic --script latin {rest}")).values("lemma");
    assert_eq!(lemmas("الْمُسْتَكْتِبَاتُ"), "mustaktib");
    assert_eq!(lemmas("--exact مُسْتَكْتِب"), "istaktaba");
}

#[test]
fn other_spellings_share_an_analysis_with_the_standard_one() {
    let machine = shipped("arabic");
    for (typed, standard) in [
        ("مَشَىٰ", "مَشَى"),
        ("رَزَقْنَٰهُمْ", "رَزَقْنَاهُمْ"),
        ("الذى", "الذي"),
        ("نَزَلاَ", "نَزَلَا"),
        ("رءوس", "رؤوس"),
        ("شئون", "شؤون"),
        ("الإقتصاد", "الاقتصاد"),
        ("وإنتقل", "وانتقل"),
        ("مِنَ", "مِنْ"),
        ("عَنِ", "عَنْ"),
        ("عَلَيْهِمُ", "عَلَيْهِمْ"),
        ("رَمَوُا", "رَمَوْا"),
        ("الْمُعَلِّمِينْ", "الْمُعَلِّمِينَ"),
        ("بَارِيسْ", "بَارِيس"),
        ("أُو۟لَٰٓئِكَ", "أُولَٰئِكَ"),
        ("ٱلسَّمَآءِ", "السَّمَاءِ"),
        ("بِهِۦ", "بِهِ"),
        ("ٱلْقُرْءَانَ", "الْقُرْآنَ"),
        ("شَىْءٍ", "شَيْءٍ"),
        ("كَبِيْر", "كَبِير"),
        ("مَعْنىً", "مَعْنًى"),
        ("الحكومه", "الحكومة"),
        ("لٰكِنَّهُ", "لَٰكِنَّهُ"),
    ] {
        let words = machine.analyze(typed).unwrap();
        let standard = machine.analyze(standard).unwrap();
        assert!(words.iter().any(|word| standard.iter().any(|one| one.form() == word.form())), "{typed}");
    }
    // A word that is right as it stands is no other word in pause.
    assert_eq!(wazn("analyze arabic --exact يَكْتُبْ").values("tense"), "jussive");
    assert_eq!(wazn("analyze arabic يَكْتُبْ").column("tense")[0], "jussive");
    wazn("analyze arabic كَتَبَتَّ").says(1, &[]);
}

#[test]
fn an_unknown_word_is_guessed_as_a_name_or_a_loanword() {
    let machine = shipped("arabic").with_guessing(true);
    let first = shipped("arabic").with_guessing(true).with_best(Some(1));
    assert!(has(&first.analyze("وغوتنبرغ").unwrap()[0], "lemma=غوتنبرغ pos=name conjunction=wa"));
    assert!(has(
        &first.analyze("بالبودكاست").unwrap()[0],
        "lemma=بودكاست pos=noun preposition=bi state=definite"
    ));
    let pointed = machine.analyze("هَاشْتَاغَاتُهُمْ").unwrap();
    assert!(pointed.iter().all(Word::is_unlisted));
    assert!(pointed.iter().any(|word| has(word, "lemma=هَاشْتَاغ number=pl possessor=3mp")), "{pointed:?}");
}

#[test]
fn a_verb_of_two_lexica_is_one_and_has_what_each_knows() {
    let table = "root,measure,perfect_vowel,imperfect_vowel,masdar\nجلس,I,a,i,مَفْعِل\n";
    let folder = Folder::with(&[("t.csv", table)]);
    let run = folder.run("generate arabic --lexicon t.csv lemma=جَلَسَ verbal_noun --script latin");
    assert_eq!(
        (run.values("form"), run.values("transitivity")),
        ("julūs majlis".into(), "intransitive".into())
    );
    assert_eq!(folder.run("analyze arabic --lexicon t.csv جَلَسْتُ").column("root"), ["جلس"]);
}
