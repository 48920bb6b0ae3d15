//! What the library tells about one result: its morphs, the sources of its rules, and its place in its paradigm.

use wazn::report::{Morph, MorphKind};
use wazn::{ErrorKind, Machine, Options, Word};

use crate::support::{compiled, nfc, shipped, toy};

fn likeliest(machine: &Machine, word: &str) -> Word {
    machine.clone().with_best(Some(1)).analyze(word).unwrap()[0].clone()
}

/// The letters of each morph: `=` beside a clitic, `-` beside an affix, and the radicals in brackets.
fn divided(machine: &Machine, word: &str) -> String {
    let derivations = machine.derivations(&[likeliest(machine, word)]).unwrap();
    let morphs = &derivations[0].morphs;
    assert_eq!(nfc(&morphs.iter().map(|morph| &*morph.text).collect::<String>()), derivations[0].form);
    let shown = |morph: &Morph| {
        let mut text = morph.text.clone();
        for radical in morph.radicals.iter().rev() {
            text.insert(radical.end, ']');
            text.insert(radical.start, '[');
        }
        text.retain(|c| !unicode_normalization::char::is_combining_mark(c));
        let letters = text.replace("][", "").replace("[]", "");
        match morph.kind {
            MorphKind::Clitic => format!("={letters}"),
            MorphKind::Stem => letters,
            _ => format!("-{letters}"),
        }
    };
    morphs.iter().map(shown).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_form_is_divided_as_the_grammars_of_the_languages_divide_it() {
    let arabic = shipped("arabic");
    assert_eq!(divided(&arabic, "fasayaqūlūnahā"), "=ف =س -ي [قول] -ون =ها");
    assert_eq!(divided(&arabic, "بالمدارس"), "=ب -ال م[د]ا[رس] -");
    assert_eq!(divided(&arabic, "istaktabnā"), "است[كتب] -نا");
    assert_eq!(divided(&arabic, "في"), "في");
    let syriac = shipped("syriac");
    assert_eq!(divided(&syriac, "ܘܫܒܩܘܗܝ"), "=ܘ [ܫܒܩ] -ܘ =ܗܝ");
    assert_eq!(divided(&syriac, "ܐܫܬܡܥܬ"), "-ܐ [ܫ]ܬ[ܡܥ] -ܬ");
    assert_eq!(divided(&shipped("kiraz1997"), "katteb"), "[k]a[tt]e[b]");
}

#[test]
fn a_radical_stays_one_through_rewrite_rules() {
    let folder =
        toy("rewrite prothesis: 0 -> i / # _ q\nrewrite glide: w -> y\nrewrite syncope: a -> 0 / q _\n");
    let machine = Options::default().open(folder.path("toy.wazn")).unwrap();
    assert_eq!(divided(&machine, "iqyal"), "i[qy]a[l]");
}

#[test]
fn a_rule_is_shown_with_its_comment_and_its_examples() {
    let rule = "// Only at the end.\nrewrite raising: a -> b / _ #\n  example lexical=a -> b";
    let machine =
        compiled(&format!("symbols a b\n// Of the whole file.\n\n{rule}\nrewrite idle: b -> a / a a _\n"));
    let derivations = machine.derivations(&machine.generate(&[("lexical", "aa")]).unwrap()).unwrap();
    let source = &derivations[0].steps[1].sources[0];
    assert_eq!([&*source.name, &source.place, &source.text], ["raising", "test.wazn:5", rule]);
}

/// The title, the row and the column of each marked cell, and its forms.
fn marked_cells(machine: &Machine, word: &str) -> Vec<String> {
    let paradigms = machine.paradigms_around(&likeliest(machine, word)).unwrap();
    let mut cells = Vec::new();
    for grid in &paradigms.entries[0].grids {
        for row in &grid.rows {
            let Some(at) = row.marked else { continue };
            cells.push(format!(
                "{}, {}, {}: {}",
                grid.title,
                row.name,
                grid.columns[at],
                row.cells[at].join(" ")
            ));
        }
    }
    cells
}

#[test]
fn the_paradigm_around_a_word_marks_its_cell_without_the_clitics() {
    let arabic = shipped("arabic").with_script(wazn::Script::Latin);
    assert_eq!(marked_cells(&arabic, "fasayaqūlūnahā"), ["Active, pl 3 m, imperfect: yaqūlūna"]);
    assert_eq!(marked_cells(&arabic, "wabikutubihim"), ["Declension, m pl genitive, construct: kutubi"]);
    // It has a case only after a preposition.
    assert_eq!(marked_cells(&arabic, "bimā").len(), 1);
    let syriac = shipped("syriac").with_script(wazn::Script::Latin);
    assert_eq!(marked_cells(&syriac, "walmalkeh"), ["With suffixes, 3ms, m sg: malkeh"]);
}

#[test]
fn the_lemma_of_god_is_romanised_as_its_form_is() {
    let arabic = shipped("arabic").with_script(wazn::Script::Latin);
    assert_eq!(likeliest(&arabic, "الله").get("lemma"), Some("allāh"));
}

#[test]
fn a_result_of_another_machine_is_refused() {
    let foreign = likeliest(&shipped("arabic"), "kataba");
    let machine = shipped("kiraz1997");
    assert_eq!(machine.paradigms_around(&foreign).unwrap_err().kind(), ErrorKind::Query);
    assert_eq!(machine.derivations(&[foreign]).unwrap_err().kind(), ErrorKind::Query);
}

#[test]
fn the_fields_of_a_query_come_with_their_values() {
    let machine = Options::default().open(toy("").path("toy.wazn")).unwrap();
    let fields = machine.query_fields().unwrap();
    let listed: Vec<_> =
        fields.iter().map(|field| (&*field.name, field.is_tape, field.values.join(" "))).collect();
    let expected =
        [("pattern", true, "CaCaC CiCiC"), ("root", true, "ktb qwl"), ("voice", false, "active passive")];
    assert_eq!(listed, expected.map(|(name, is_tape, values)| (name, is_tape, values.to_owned())));
}
