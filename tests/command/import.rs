//! Lexica from spreadsheets and from SEDRA.

use crate::support::{Folder, toy};

#[test]
fn a_table_becomes_a_sublexicon_that_gives_the_same_words() {
    let folder = toy("");
    folder.write(
        "verbs.csv",
        "My verbs\r\nGloss;Root;Voice;Rank\r\n\"scold; \"\"chide\"\"\nloudly\";bkt;Passive;1\r\n;lql;;\r\n",
    );
    let direct = folder.run("generate toy.wazn --notes --lexicon verbs.csv");
    for flags in ["--grammar toy.wazn", "--note rank"] {
        folder.run(&format!("import table verbs.csv {flags} -o verbs.toml")).says(0, &[]);
        let imported = folder.run("generate toy.wazn --notes --lexicon verbs.toml");
        assert_eq!(imported.out.to_lowercase(), direct.out.to_lowercase());
        assert!(imported.column("form").contains(&"bikit"));
    }
    folder.write("verbs.csv", "root,voice\nkzb,active\n");
    folder.run("import table verbs.csv --grammar toy.wazn").says(2, &["verbs.csv:2"]);
}

/// Records in SEDRA's layout, model-written.
#[test]
fn sedra_records_become_roots_with_measures_vowels_and_glosses() {
    let word = |lexeme: u32, pointed: &str, measure: u32, tense: u32| {
        format!(
            "2:1,1:{lexeme},\"X\",\"{pointed}\",{},128\r\n",
            measure << 26 | tense << 23 | 1 << 19 | 1 << 17 | 2 << 15
        )
    };
    let words = [
        word(1, "DKeL", 1, 1),
        word(1, "NeDKaL", 1, 2),
        word(1, "DaKeL", 3, 1),
        word(2, "BaZ", 1, 1),
        word(3, "XoM", 1, 1),
        word(1, "DKL", 20, 1),
        word(4, "X", 1, 1),
    ];
    let folder = Folder::with(&[
        ("ROOTS.TXT", "0:1,\"DKL\",\"x\",0\r\n0:2,\"BZ\",\"x\",0\r\n0:3,\"XM\",\"x\",0\r\n"),
        (
            "LEXEMES.TXT",
            "1:1,0:1,\"DKL\",0,0\r\n1:2,0:2,\"BZ\",0,0\r\n1:3,0:3,\"XM\",0,0\r\n1:4,0:1,\"DKLTA\",0,16\r\n",
        ),
        ("WORDS.TXT", &words.concat()),
        ("ENGLISH.TXT", "3:1,1:1,\"afraid\",\"be\",\"\",\"\",0,0\r\n"),
    ]);
    let expected = [
        r#"["ܒܙܙ", "peal", "a", "-", ""]"#,
        r#"["ܕܚܠ", "peal", "e", "a", "be afraid"]"#,
        r#"["ܕܚܠ", "pael", "", "", "be afraid"]"#,
        r#"["ܩܘܡ", "peal", "a", "-", ""]"#,
    ];
    let run = folder.run("import sedra .");
    assert_eq!(
        run.says(0, &expected)
            .says(0, &["George A. Kiraz", "1 verbs are left out"])
            .out
            .matches("\n  [")
            .count(),
        4
    );
    folder.write("sedra.toml", &run.out);
    assert_eq!(
        folder
            .run("generate syriac --lexicon sedra.toml root=ܕܚܠ pael perfect 3 m sg --script latin")
            .column("form"),
        ["daḥḥel"]
    );
    folder.write("WORDS.TXT", "2:1,1:1\r\n");
    folder.run("import sedra .").says(2, &["WORDS.TXT:1"]);
    Folder::with(&[]).run("import sedra .").says(2, &["has no ROOTS.TXT"]);
}
