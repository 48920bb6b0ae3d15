//! No row of a table is lost or misread, on the way in or out.

use crate::support::{Folder, toy};

/// The roots of `table`, which must be the same as a lexicon, as a batch and when imported.
#[track_caller]
fn roots(table: &str) -> String {
    let folder = toy("");
    folder.write("t.csv", table);
    let batch = folder.run("generate toy.wazn --lexicon t.csv --batch t.csv active");
    assert!(batch.says(0, &[]).column("form").iter().all(|form| !form.is_empty()), "{batch:?}");
    folder.run("import table t.csv -o t.toml --note usage").says(0, &[]);
    let [direct, imported] = ["t.csv", "t.toml"]
        .map(|file| folder.run(&format!("generate toy.wazn --lexicon {file} --notes")).out);
    assert_eq!(direct, imported);
    batch.column("root").join(" ")
}

#[test]
fn lone_quotation_marks_swallow_no_rows() {
    for table in [
        "root\tgloss\nbkt\tscold\nlql\t\"\nwbl\tpour\ntwb\t\"\n",
        "root,gloss\nbkt,\"\nlql,\"\nwbl,\"\ntwb,\"a, b\"\n",
        "gloss,root\nscold,bkt\n\",lql\npour,wbl\n\",twb\n",
        "gloss,root,usage\nscold,bkt,old\n\",lql,\"\n\",wbl,new\n5\",twb,\n",
    ] {
        assert_eq!(roots(table), "bkt lql wbl twb", "{table}");
    }
}

#[test]
fn a_quoted_cell_may_span_lines_and_draws_a_warning_if_they_look_like_rows() {
    let folder = toy("");
    folder.write("t.csv", "root,voice,gloss\nbkt,,\"\nscold,\nchide\"\nlql,,\",\"\n");
    let run = folder.run("analyze toy.wazn --lexicon t.csv --notes bakat laqal");
    assert_eq!(run.column("gloss"), ["scold,\\nchide", ","]);
    assert!(!run.err.contains("warning"));
    folder.write("t.csv", "root,gloss\nbkt,\"scold\nlql,a nail of 5\"\n");
    for line in ["generate toy.wazn --lexicon t.csv", "generate toy.wazn --batch t.csv", "import table t.csv"]
    {
        folder.run(line).says(0, &["warning: ", "lines that look like rows"]);
    }
}

#[test]
fn a_second_header_is_no_entry() {
    for second in ["root,voice", "\u{FEFF}root,voice", "\u{FEFF}\"Root\", Voice "] {
        assert_eq!(roots(&format!("\u{FEFF}root,voice\nbkt,active\n{second}\nlql,active\n")), "bkt lql");
    }
    let folder = Folder::with(&[("t.csv", "root,gloss\nbkt,scold\ngloss,root\npour,wbl\n")]);
    folder.run("import table t.csv").says(2, &["second header", "t.csv:3"]);
}

#[test]
fn a_row_that_holds_names_is_no_header() {
    assert_eq!(roots("root,gloss,usage\nbkt,scold,\nlql,voice,pattern\n"), "bkt lql");
    assert_eq!(roots("root\tgloss\nbkt\tscold\nlql\tsound,voice,pattern,root\n"), "bkt lql");
    assert_eq!(roots("Root\nby,voice\nroot,voice,gloss\nbkt,active,scold\n"), "bkt");
    let folder = Folder::with(&[("t.csv", "stem,sense\nbkt,scold\nnb,source\n")]);
    folder.run("import table t.csv").says(0, &["[sublexicon.stem]", "bkt", "nb"]);
}

#[test]
fn arabic_separators_and_digits_are_read() {
    assert_eq!(roots("root،gloss\nbkt،\"a، b\"\nlql،c\n"), "bkt lql");
    assert_eq!(roots("root؛gloss\nbkt؛a، b\nlql؛c\n"), "bkt lql");
    let queries = "person,object,pattern\n٣,,\n۱,,\n٢٫٠,,c١vc٢vc٣\n3,۳fs,\n";
    let run = Folder::with(&[])
        .pipe("generate arabic --batch - root=ktb I perfect active sg gender!=f --script latin", queries);
    assert_eq!(run.says(0, &[]).column("form"), ["kataba", "katabtu", "katabta", "katabahā"]);
}

#[test]
fn terms_and_cells_both_hold() {
    let folder = toy("");
    folder.write("q.csv", "root,voice\nktb,active\nktb,passive\nktb,*\nktb,active|passive\nqwl,\n");
    let forms =
        |terms| folder.run(&format!("generate toy.wazn --batch q.csv {terms}")).column("form").join(" ");
    assert_eq!(forms("active"), "katab  katab katab qawal");
    assert_eq!(forms("voice!=passive root=qwl"), "    qawal");
    folder
        .run("generate toy.wazn --batch q.csv active")
        .says(0, &["line 3: the row contradicts the term voice=active"]);

    let with_object = |term| {
        let line = format!("generate arabic --batch - root=ktb I perfect active 1 sg --script latin {term}");
        folder.pipe(&line, "object\n3ms\n").values("form")
    };
    assert_eq!(["", "object=*", "object=-"].map(with_object), ["katabtuhu", "katabtuhu", ""]);
}

#[test]
fn an_ignored_column_of_one_features_values_is_pointed_out() {
    let folder = toy("");
    let advice = "the column `form` names no feature and restricts nothing, but holds only values of `voice`";
    let readers = [
        "generate toy.wazn --batch t.csv",
        "generate toy.wazn --lexicon t.csv",
        "import table t.csv --grammar toy.wazn",
        "test toy.wazn t.csv",
    ];
    for (last, is_meant) in [("Active", true), ("katab", false)] {
        folder.write("t.csv", format!("root,form,empty\nktb,passive,-\nktb,,\nktb,{last},\n"));
        for line in readers {
            let messages = folder.run(line).err;
            assert_eq!(messages.contains(advice), is_meant, "{line}: {messages}");
            assert!(!messages.contains("`empty`"));
        }
    }
}

#[test]
fn a_cell_of_the_output_that_starts_with_a_quotation_mark_is_quoted() {
    let folder = toy("symbols Quote=\"\\\"\"\nrewrite r: q -> Quote");
    let run = folder.pipe("analyze toy.wazn", "\"awal\nkatab\"\n=katab\n");
    assert_eq!(run.column("word"), ["\"\"\"awal\"", "katab\"", "=katab"]);
    assert_eq!(run.column("form")[0], "\"\"\"awal\"");
    let cell = "\"\"\"be\"\" quiet\"";
    folder.write("t.tsv", format!("root\tgloss\nbkt\t{cell}\n"));
    assert_eq!(folder.run("analyze toy.wazn --lexicon t.tsv --notes bakat").column("gloss"), [cell]);
    assert_eq!(folder.run("generate toy.wazn --batch t.tsv").column("gloss"), [cell]);
}

#[test]
fn one_mistake_in_many_rows_of_a_batch_is_said_once() {
    let run = toy("").pipe("generate toy.wazn --batch -", format!("voice\n{}", "activ\n".repeat(300)));
    run.says(2, &["line 2: unknown value", "300 rows in all"]);
    assert_eq!((run.err.lines().count(), run.column("form").len()), (2, 300));
}
