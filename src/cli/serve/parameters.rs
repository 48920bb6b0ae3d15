//! The parameters of a request, from its address and its body.

use super::problem::Problem;

/// More of a name that is refused is not quoted.
const LONGEST_QUOTED: usize = 40;

pub struct Parameters(Vec<(String, String)>);

impl Parameters {
    /// Each of `encoded` is a form as a browser sends it. Only the `known` names may be in them.
    pub fn read(encoded: &[&[u8]], known: &[&str]) -> Result<Self, Problem> {
        let mut read = Self(Vec::new());
        for (name, value) in encoded.iter().flat_map(|form| form_urlencoded::parse(form)) {
            if !known.contains(&&*name) {
                let quoted: String = name.chars().take(LONGEST_QUOTED).collect();
                let taken = if known.is_empty() { "none".into() } else { known.join(", ") };
                return Err(Problem::bad_request(format!(
                    "unknown parameter `{quoted}`; this takes {taken}"
                )));
            }
            if read.get(&name).is_some() {
                return Err(Problem::bad_request(format!("the parameter `{name}` is given twice")));
            }
            if value.contains(char::REPLACEMENT_CHARACTER) && !is_utf8(encoded) {
                return Err(Problem::bad_request(format!("the parameter `{name}` is not in UTF-8")));
            }
            read.0.push((name.into_owned(), value.into_owned()));
        }
        Ok(read)
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|(own, _)| own == name).map(|(_, value)| value.as_str())
    }

    pub fn required(&self, name: &str) -> Result<&str, Problem> {
        self.get(name).ok_or_else(|| Problem::bad_request(format!("the parameter `{name}` is missing")))
    }

    pub fn flag(&self, name: &str) -> Result<bool, Problem> {
        match self.get(name) {
            None | Some("0" | "false") => Ok(false),
            Some("1" | "true") => Ok(true),
            Some(_) => Err(Problem::bad_request(format!("the parameter `{name}` is 1 or 0"))),
        }
    }
}

/// Decoding a form puts U+FFFD for bad bytes, but a text may have that character too.
fn is_utf8(encoded: &[&[u8]]) -> bool {
    encoded.iter().all(|form| percent_encoding::percent_decode(form).decode_utf8().is_ok())
}
