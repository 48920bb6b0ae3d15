//! Lexica, batches and test tables in .xlsx and .ods files.

use std::io::{Cursor, Write};

use crate::support::toy;

/// Each sheet's name and rows. A cell of digits is a number.
type Sheets<'a> = &'a [(&'a str, &'a [&'a [&'a str]])];

fn zipped(parts: &[(String, String)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// `edit` may change the XML of each sheet.
fn xlsx(sheets: Sheets, edit: impl Fn(String) -> String) -> Vec<u8> {
    let mut listed = String::new();
    let mut related = String::new();
    let mut parts = Vec::new();
    for (number, (name, rows)) in (1..).zip(sheets) {
        listed += &format!(r#"<sheet name="{name}" sheetId="{number}" r:id="r{number}"/>"#);
        related += &format!(
            r#"<Relationship Id="r{number}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet" Target="worksheets/s{number}.xml"/>"#
        );
        let cell = |text: &&str| match text.parse::<u32>() {
            Ok(number) => format!("<c><v>{number}</v></c>"),
            Err(_) => format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#),
        };
        let rows: String = rows
            .iter()
            .map(|row| format!("<row>{}</row>", row.iter().map(cell).collect::<String>()))
            .collect();
        let sheet = edit(format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"));
        parts.push((format!("xl/worksheets/s{number}.xml"), sheet));
    }
    let namespace = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let main =
        format!(r#"<Relationship Id="r" Type="{namespace}/officeDocument" Target="xl/workbook.xml"/>"#);
    parts.extend([
        ("[Content_Types].xml".into(), "<Types/>".into()),
        ("_rels/.rels".into(), format!("<Relationships>{main}</Relationships>")),
        (
            "xl/workbook.xml".into(),
            format!(r#"<workbook xmlns:r="{namespace}"><sheets>{listed}</sheets></workbook>"#),
        ),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{related}</Relationships>")),
    ]);
    zipped(&parts)
}

/// `edit` may change the XML of all sheets.
fn ods(sheets: Sheets, edit: impl Fn(String) -> String) -> Vec<u8> {
    let cell = |text: &&str| match text.parse::<u32>() {
        _ if text.is_empty() => "<table:table-cell/>".into(),
        Ok(number) => format!(r#"<table:table-cell office:value-type="float" office:value="{number}"/>"#),
        Err(_) => format!(
            r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#
        ),
    };
    let row = |row: &&[&str]| {
        format!("<table:table-row>{}</table:table-row>", row.iter().map(cell).collect::<String>())
    };
    let mut tables = String::new();
    for (name, rows) in sheets {
        let rows: String = rows.iter().map(row).collect();
        tables += &format!(r#"<table:table table:name="{name}">{rows}</table:table>"#);
    }
    zipped(&[
        ("mimetype".into(), "application/vnd.oasis.opendocument.spreadsheet".into()),
        ("META-INF/manifest.xml".into(), "<manifest:manifest/>".into()),
        ("content.xml".into(), edit(format!("<office:spreadsheet>{tables}</office:spreadsheet>"))),
    ])
}

fn both(sheets: Sheets) -> [Vec<u8>; 2] {
    [xlsx(sheets, |xml| xml), ods(sheets, |xml| xml)]
}

#[test]
fn a_workbook_serves_wherever_a_table_does() {
    let rows: &[&[&str]] = &[
        &["My verbs"],
        &["", "root", "voice", "gloss", "rank", "form"],
        &["", "bkt", "passive", "\"scold\",\nchide", "7", "bikit"],
        &[""],
        &["", "lql", "active", "\"", "", "laqal"],
    ];
    for workbook in
        both(&[("Empty", &[]), ("Read me", &[&["Verbs of my thesis"], &["Draft"]]), ("Verbs", rows)])
    {
        let folder = toy("lexicon \"book\"");
        folder.write("book", &workbook);
        let run = folder.run("analyze toy.wazn --format json --notes bikit laqal");
        let found: serde_json::Value = serde_json::from_str(&run.says(0, &[]).out).unwrap();
        assert_eq!(
            [&found[0]["gloss"], &found[0]["rank"], &found[1]["gloss"]],
            ["\"scold\",\nchide", "7", "\""]
        );
        assert_eq!(folder.run("generate toy.wazn --batch book").column("form"), ["bikit", "laqal"]);
        assert_eq!(folder.pipe("generate toy.wazn --batch -", &workbook).column("rank"), ["7", ""]);
        folder.run("test toy.wazn book").says(0, &["2 of 2"]);
        folder.run("import table book").says(0, &[r#"["lql", "active", "\"", "", "laqal"]"#]);
        folder.run("compile toy.wazn -o toy.wzn").says(0, &[]);
        folder.run("explain toy.wzn bikit").says(0, &["radical"]);
    }
}

#[test]
fn a_mistake_has_the_number_of_its_row() {
    for workbook in both(&[("A", &[&["root", "gloss"], &["bkt", "two\nlines"], &[""], &["bzt"]])]) {
        let folder = toy("");
        folder.write("book", workbook);
        folder.run("generate toy.wazn --lexicon book").says(2, &["book:4:1"]);
        folder.run("generate toy.wazn --batch book").says(0, &["book, line 4"]);
    }
}

#[test]
fn other_sheets_are_named_and_can_be_asked_for() {
    for workbook in both(&[("Strong", &[&["root"], &["bkt"]]), ("Weak", &[&["root"], &["bwt"]])]) {
        let folder = toy("");
        folder.write("book", workbook);
        let run = folder.run("generate toy.wazn --lexicon book");
        assert_eq!(run.says(0, &["not Weak", "book#Weak"]).values("root"), "bkt ktb qwl");
        let run = folder.run("generate toy.wazn --lexicon book#Weak --batch book#weak active");
        assert_eq!((run.column("form"), &*run.err), (vec!["bawat"], ""));
        folder.run("generate toy.wazn --lexicon book#Weal").says(2, &["the nearest is `Weak`"]);
        folder.run("import table book#Weak -o book").says(2, &["would be overwritten"]);
    }
}

#[test]
fn a_cell_merged_over_rows_holds_for_each() {
    let sheets: Sheets = &[("A", &[&["root", "voice"], &["bkt", "passive"], &["lql", ""], &["wbl", ""]])];
    let merged = r#"</sheetData><mergeCells><mergeCell ref="B2:B3"/></mergeCells>"#;
    for workbook in [
        xlsx(sheets, |xml| xml.replace("</sheetData>", merged)),
        ods(sheets, |xml| {
            xml.replace("><text:p>passive", r#" table:number-rows-spanned="2"><text:p>passive"#)
        }),
    ] {
        let run = {
            let folder = toy("");
            folder.write("book", workbook);
            folder.run("generate toy.wazn --lexicon book --batch book")
        };
        assert_eq!(run.column("form"), ["bikit", "liqil", "wabal", "wibil"]);
    }
}

#[test]
fn a_workbook_that_is_too_large_or_unsound_is_refused() {
    let sheets: Sheets = &[("A", &[&["root"], &["bkt"]])];
    let repeated = |tag: &'static str, attribute: &'static str| {
        ods(sheets, move |xml| {
            xml.replace(&format!("<{tag}"), &format!(r#"<{tag} table:{attribute}="500000""#))
        })
    };
    let too_large = "larger than 1 MiB when unpacked; --max-file-size";
    let whole = xlsx(sheets, |xml| xml);
    for (workbook, reason) in [
        (xlsx(sheets, |xml| xml + &" ".repeat(2 << 20)), too_large),
        (xlsx(sheets, |xml| xml.replace("<is>", r#"<f t="shared" si="99999999999">1</f><is>"#)), too_large),
        (repeated("table:table-row", "number-rows-repeated"), too_large),
        (repeated("table:table-cell", "number-columns-repeated"), too_large),
        (ods(sheets, |xml| xml.replace("</table:table></office:spreadsheet>", "")), "cut short"),
        (
            xlsx(sheets, |xml| xml.replace("</row></sheetData>", "<c><f>A1</f></c></row></sheetData>")),
            "in row 2",
        ),
        (xlsx(sheets, |xml| xml.replace("<c ", r#"<c r="A99999999999" "#)), "no sheet can have"),
        (whole[..whole.len() / 2].to_vec(), "damaged"),
        (zipped(&[("verbs.csv".into(), "root".into())]), "no .xlsx or .ods workbook"),
        (b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1".to_vec(), "save it as .xlsx"),
    ] {
        let folder = toy("");
        folder.write("book", workbook);
        for flag in ["--lexicon", "--batch"] {
            folder
                .run(&format!("generate toy.wazn {flag} book --max-file-size 1"))
                .says(2, &["book ", reason]);
        }
    }
}
