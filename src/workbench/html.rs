//! Paradigms as one page that needs no other file.

use std::fmt::Write;

use super::{Grid, GridRow, Paradigm};
use crate::text::{is_right_to_left, printable};

const STYLE: &str = "body{font:16px system-ui,sans-serif;color:#1b1b1b;background:#fff;margin:2rem auto;max-width:72rem;padding:0 1rem}\
    h1{font-size:1.5rem;margin-bottom:.2rem}p{color:#555;margin-top:0}\
    section{display:flex;flex-wrap:wrap;gap:1.5rem;align-items:flex-start;margin-bottom:3rem}\
    table{border-collapse:collapse;break-inside:avoid}caption{font-weight:600;padding:.4rem;text-align:start}\
    th{font-weight:400;font-size:.85rem;color:#555;background:#f6f4ef}th,td{border:1px solid #ddd;padding:.15rem .7rem;text-align:start}\
    td{font:1.35rem/1.9 'Noto Naskh Arabic','Amiri','Noto Sans Syriac Western','Noto Sans Syriac','Estrangelo Edessa',serif}";

const SIDE_BY_SIDE: &str = "display:flex;flex-wrap:wrap;gap:1.5rem;align-items:flex-start;font-size:1.4em";

/// Text that stays text in HTML and XML.
pub fn escaped(text: &str) -> String {
    let text = printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;");
    text.replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
}

impl Paradigm {
    /// A piece of HTML for a page of the caller's own. It brings no style sheet.
    pub fn to_html(&self) -> String {
        let tables: String = self.grids.iter().map(table).collect();
        format!(
            "<div dir=\"{}\">\n<h3>{}</h3>\n<p>{}</p>\n<div style=\"{SIDE_BY_SIDE}\">\n{tables}</div>\n</div>\n",
            direction(std::slice::from_ref(self)),
            isolated(&self.heading, "  "),
            isolated(&self.notes, " · ")
        )
    }
}

/// That of their forms.
fn direction(paradigms: &[Paradigm]) -> &'static str {
    let rows = paradigms.iter().flat_map(|one| &one.grids).flat_map(|grid| &grid.rows);
    let mut forms = rows.flat_map(|row| row.cells.iter().flatten());
    if forms.any(|form| is_right_to_left(form)) { "rtl" } else { "ltr" }
}

pub fn html(paradigms: &[Paradigm]) -> String {
    let direction = direction(paradigms);
    let title = paradigms.first().map_or(String::new(), |first| escaped(&first.heading));
    let mut page = format!(
        "<!DOCTYPE html>\n<html dir=\"{direction}\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{title}</title>\n<style>{STYLE}</style>\n</head>\n<body>\n"
    );
    for Paradigm { heading, notes, grids } in paradigms {
        writeln!(page, "<h1>{}</h1>\n<p>{}</p>\n<section>", isolated(heading, "  "), isolated(notes, " · "))
            .ok();
        page.extend(grids.iter().map(table));
        page.push_str("</section>\n");
    }
    page + "</body>\n</html>\n"
}

/// Each part keeps its own direction.
fn isolated(text: &str, separator: &str) -> String {
    text.split(separator).map(|part| format!("<bdi>{}</bdi>", escaped(part))).collect::<Vec<_>>().join(" · ")
}

fn table(grid: &Grid) -> String {
    let header = |scope: &str, name: &str| {
        format!("<th scope=\"{scope}\"><bdi dir=\"ltr\">{}</bdi></th>", escaped(name))
    };
    let columns: String = grid.columns.iter().map(|name| header("col", name)).collect();
    let mut table = format!(
        "<table>\n<caption><bdi>{}</bdi></caption>\n<tr><th></th>{columns}</tr>\n",
        escaped(&grid.title)
    );
    for GridRow { name, cells, .. } in &grid.rows {
        let cell = |forms: &Vec<String>| {
            format!("<td>{}</td>", forms.iter().map(|form| escaped(form)).collect::<Vec<_>>().join("<br>"))
        };
        writeln!(table, "<tr>{}{}</tr>", header("row", name), cells.iter().map(cell).collect::<String>())
            .ok();
    }
    table + "</table>\n"
}
