//! The entries in one XML file of ElixirFM.
//!
//! ```text
//!     <Nest> <root>k t b</root> <ents>
//!       <Entry> <morphs>FiCAL</morphs>
//!         <entity> <Noun> <plural>FuCuL</plural> </Noun> </entity>
//!         <reflex> <LM>book</LM> <LM>compilation</LM> </reflex> </Entry>
//! ```

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::Event;

use crate::text::{Report, Span};

/// The members of a list have this name.
const LIST_MEMBER: &str = "LM";

#[derive(Default)]
pub struct Entry {
    pub root: String,
    /// The element inside `entity`, such as `Noun`.
    pub kind: String,
    /// The name of each element that holds text, and that text.
    fields: Vec<(String, String)>,
}

impl Entry {
    pub fn all(&self, name: &str) -> impl Iterator<Item = &str> {
        self.fields.iter().filter(move |(own, _)| own == name).map(|(_, text)| text.as_str())
    }

    /// Empty if there is none.
    pub fn first(&self, name: &str) -> &str {
        self.all(name).next().unwrap_or_default()
    }
}

/// `None` if the file is not well formed, which is reported.
pub fn entries(file: usize, report: &Report) -> Option<Vec<Entry>> {
    let text = &report.files[file].text;
    let fail = |at: u64, cause: String| {
        let at = (0..=text.len().min(at as usize)).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        report.fail(Span::new(file, at..at), format!("this is not the XML of ElixirFM: {cause}"))
    };
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut entries = Vec::new();
    let mut entry = Entry::default();
    let mut root = String::new();
    let mut open: Vec<String> = Vec::new();
    // Where the content of the last element began, unless another element has begun or ended since.
    let mut content = None;
    loop {
        let before = reader.buffer_position();
        match reader.read_event() {
            Ok(Event::Start(tag)) => {
                let name = tag.local_name().as_ref().to_owned();
                if name == "Entry" {
                    entry = Entry { root: root.clone(), ..Entry::default() };
                } else if open.last().is_some_and(|parent| parent == "entity") {
                    entry.kind.clone_from(&name);
                }
                open.push(name);
                content = Some(reader.buffer_position() as usize);
            }
            Ok(Event::End(_)) => {
                let raw =
                    content.take().and_then(|start| text.get(start..before as usize)).unwrap_or_default();
                let value = match unescape(raw.trim()) {
                    Ok(value) => value.into_owned(),
                    Err(cause) => return fail(before, cause.to_string()),
                };
                match open.iter().rfind(|name| *name != LIST_MEMBER).map(String::as_str) {
                    Some("root") => root = value,
                    Some("Entry") => entries.push(std::mem::take(&mut entry)),
                    Some(name) if !value.is_empty() => entry.fields.push((name.into(), value)),
                    _ => {}
                }
                open.pop();
            }
            Ok(Event::Eof) if open.is_empty() => return Some(entries),
            Ok(Event::Eof) => return fail(before, "the file ends too soon".into()),
            Ok(_) => {}
            Err(cause) => return fail(reader.error_position(), cause.to_string()),
        }
    }
}
