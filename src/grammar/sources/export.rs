//! The files of a grammar, laid out to be written into one folder and edited there.
//!
//! A grammar may name files above its own folder, or shipped ones. Each gets a path inside the new
//! folder, and the statements that name it are changed to match.

use super::{SHIPPED, beside, shipped};
use crate::grammar::Sources;
use crate::limits::Limits;
use crate::syntax;
use crate::text::{Report, SourceFile, clean};

pub struct ExportedFile {
    /// From the folder, with `/` between its parts.
    pub path: String,
    pub text: String,
}

impl Sources {
    /// The first is the grammar itself, which now names the added lexica too.
    pub fn exported(&self, limits: &Limits) -> Vec<ExportedFile> {
        let paths = self.paths_inside();
        let mut files: Vec<ExportedFile> = (0..paths.len())
            .map(|file| ExportedFile { path: paths[file].clone(), text: self.original_text(file) })
            .collect();
        let mut unread = vec![0];
        let mut is_read = vec![false; files.len()];
        while let Some(grammar) = unread.pop() {
            if std::mem::replace(&mut is_read[grammar], true) {
                continue;
            }
            let text = &mut files[grammar].text;
            let alone = [SourceFile { key: String::new(), shown: String::new(), text: text.clone() }];
            // From the end, so that a change moves no span that is still needed.
            for statement in syntax::parse(0, limits.nesting, &Report::new(&alone)).iter().rev() {
                let Some(written) = statement.path() else { continue };
                let Some(named) = self.resolve(grammar, &written.value) else { continue };
                text.replace_range(
                    written.span.start..written.span.end,
                    &reference(&paths[grammar], &paths[named]),
                );
                if matches!(statement, syntax::Statement::Include(_)) {
                    unread.push(named);
                }
            }
        }
        for &added in &self.added {
            files[0].text += &format!("\nlexicon {}\n", reference(&paths[0], &paths[added]));
        }
        files
    }

    /// A shipped file keeps the tatweels that carry its marks, which reading removes.
    fn original_text(&self, file: usize) -> String {
        let SourceFile { key, text, .. } = &self.files[file];
        let path = key.strip_prefix(SHIPPED).map_or_else(|| beside("grammars/", key), String::from);
        shipped::text(&path).filter(|original| clean(original) == *text).unwrap_or(text).to_owned()
    }

    /// A different path for each file, none of which leaves the folder.
    fn paths_inside(&self) -> Vec<String> {
        let mut paths: Vec<String> = Vec::new();
        for (at, file) in self.files.iter().enumerate() {
            let key = match file.key.split_once(": ") {
                Some((_, name)) if self.added.contains(&at) => name,
                _ => file.key.trim_start_matches(SHIPPED),
            };
            let mut parts: Vec<&str> =
                key.split(['/', '\\']).filter(|part| !matches!(*part, "" | "." | "..")).collect();
            let name = parts.pop().unwrap_or("file");
            let is_outside = key.starts_with(['/', '\\']) || key.contains(':');
            let folder: String = if is_outside {
                String::new()
            } else {
                parts.iter().map(|part| format!("{part}/")).collect()
            };
            let name = text_file_name(name);
            let mut path = format!("{folder}{name}");
            for number in 2.. {
                if !paths.iter().any(|taken| taken.to_lowercase() == path.to_lowercase()) {
                    break;
                }
                path = format!("{folder}{number}-{name}");
            }
            paths.push(path);
        }
        paths
    }
}

/// A workbook is held as the text of its sheet. A name with no ending would be taken for a shipped grammar.
fn text_file_name(name: &str) -> String {
    let name = name.replace([':', '#'], "-");
    let lower = name.to_lowercase();
    if lower.contains(".xls") || lower.contains(".ods") {
        format!("{name}.tsv")
    } else if name.contains('.') {
        name
    } else {
        format!("{name}.txt")
    }
}

/// How the file at `from` names the one at `to`, in quotation marks.
fn reference(from: &str, to: &str) -> String {
    let folders: Vec<&str> = from.split('/').take(from.matches('/').count()).collect();
    let parts: Vec<&str> = to.split('/').collect();
    let shared = folders.iter().zip(&parts).take_while(|(a, b)| a == b).count();
    let path = "../".repeat(folders.len() - shared) + &parts[shared..].join("/");
    format!("\"{}\"", path.replace('"', "\\\""))
}
