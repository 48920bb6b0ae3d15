//! Lexica from spreadsheets.

use crate::support::toy;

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
