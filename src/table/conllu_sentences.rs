//! Running text in CoNLL-U, the format of Universal Dependencies.
//!
//! Each word gets its likeliest analysis. One with clitics becomes a multiword token:
//!
//! ```text
//!     1-3  وكتابه
//!     1    و       وَ      CCONJ
//!     2    كتاب    كِتَاب   NOUN
//!     3    ه       هُوَ     PRON
//! ```
//!
//! The grammar's `conllu` statement names the clitics. The form of their host is generated without them.

use crate::api::Machine;
use crate::error::Result;
use crate::grammar::{Script, UniversalTags};
use crate::lookup::{Answer, Frozen, Matching, Results, SymbolWord, WordFinder};
use crate::text::{Token, TokenKind, clean, is_mark, nfc, printable, sentences, tokens};

pub struct ConlluWriter<'a> {
    machine: &'a Machine,
    matching: Matching,
    /// The last column gets the glosses and other notes.
    pub has_notes: bool,
    /// The column XPOS gets the UniMorph tags.
    pub has_unimorph: bool,
    finder: WordFinder<'a>,
    found: Results,
    sentences_written: usize,
}

#[derive(Default)]
pub struct Sentences<'t> {
    pub text: String,
    pub words: usize,
    pub unknown: Vec<&'t str>,
}

/// What CoNLL-U calls a word: a token, or a clitic or its host.
#[derive(Default)]
struct ConlluWord {
    form: String,
    lemma: String,
    tags: UniversalTags,
    unimorph: String,
    /// Each is `Name=Value`.
    miscellany: Vec<String>,
}

struct AnalysedToken {
    whole: ConlluWord,
    /// Empty unless it has clitics.
    parts: Vec<ConlluWord>,
}

impl<'a> ConlluWriter<'a> {
    pub fn new(machine: &'a Machine) -> Self {
        let matching = machine.matching();
        let finder = WordFinder::new(machine.listed(), matching);
        Self {
            machine,
            matching,
            has_notes: false,
            has_unimorph: false,
            finder,
            found: Results::default(),
            sentences_written: 0,
        }
    }

    /// The sentences of some whole `lines`. None goes on in the next line.
    pub fn sentences<'t>(&mut self, lines: &'t str) -> Result<Sentences<'t>> {
        let mut all = Sentences::default();
        for line in lines.lines() {
            let mut words = self.finder.words(line);
            words.retain(|word| !word.contains(char::is_whitespace));
            all.words += words.len();
            for sentence in sentences(&tokens(line, &words)) {
                self.write_sentence(sentence, &mut all)?;
            }
        }
        Ok(all)
    }

    fn write_sentence<'t>(&mut self, sentence: &[Token<'t>], all: &mut Sentences<'t>) -> Result<()> {
        self.sentences_written += 1;
        let spaced =
            sentence.iter().flat_map(|token| [token.text, if token.has_space_after { " " } else { "" }]);
        let text = nfc(spaced.collect());
        all.text += &format!("# sent_id = {}\n# text = {}\n", self.sentences_written, text.trim_end());
        let mut number = 1;
        for token in sentence {
            let analysis = if token.kind == TokenKind::Word { self.analysis(token.text)? } else { None };
            if analysis.is_none() && token.kind == TokenKind::Word {
                all.unknown.push(token.text);
            }
            let AnalysedToken { mut whole, parts } = analysis
                .unwrap_or_else(|| AnalysedToken { whole: ConlluWord::unanalysed(token), parts: Vec::new() });
            whole.form = nfc(token.text.to_owned());
            if !token.has_space_after {
                whole.miscellany.push("SpaceAfter=No".into());
            }
            if parts.is_empty() {
                all.text += &whole.line(&number.to_string());
                number += 1;
            } else {
                let last = number + parts.len() - 1;
                all.text += &whole.line(&format!("{number}-{last}"));
                for part in &parts {
                    all.text += &part.line(&number.to_string());
                    number += 1;
                }
            }
        }
        all.text.push('\n');
        Ok(())
    }

    /// The likeliest, if there is any.
    fn analysis(&mut self, typed: &str) -> Result<Option<AnalysedToken>> {
        let matching = self.matching;
        let answer = self.machine.find(&mut self.found, |frozen, found| {
            // What is too long to be a word is as unknown as any other text.
            frozen.analyze(typed, matching, found).or(Ok(()))
        })?;
        let frozen = answer.frozen;
        let vocabulary = frozen.vocabulary();
        self.found.keep_best(1, frozen);
        let Some(word) = self.found.words(frozen).pop() else { return Ok(None) };
        let is_pointed = clean(&vocabulary.in_native(typed, matching.script)).contains(is_mark);
        let mut before = Vec::new();
        let mut after = Vec::new();
        let mut clitic_features = Vec::new();
        for rule in vocabulary.conllu.iter().filter(|rule| rule.words.allows_all(&word.values)) {
            let Some(clitic) = &rule.clitic else { continue };
            clitic_features.extend(vocabulary.features_of_clitic(rule));
            let part = ConlluWord {
                form: self.as_typed(&clitic.form, is_pointed, frozen),
                lemma: frozen.in_script(&clitic.lemma, matching.script),
                tags: rule.tags.clone(),
                ..ConlluWord::default()
            };
            if clitic.is_before {
                before.push(part);
            } else {
                after.push(part);
            }
        }
        let mut host = self.host(&word, answer);
        let pointed = format!("Vform={}", frozen.text(&word, vocabulary.form_tape(), matching.script));
        if before.is_empty() && after.is_empty() {
            host.miscellany.insert(0, pointed);
            return Ok(Some(AnalysedToken { whole: host, parts: Vec::new() }));
        }
        let native = match frozen.without_features(&word, &clitic_features, &mut self.found)? {
            Some(bare) => frozen.text(&bare, vocabulary.form_tape(), Script::Native),
            None => frozen.lemma(&word, answer.is_unlisted, Script::Native),
        };
        host.form = self.as_typed(&native, is_pointed, frozen);
        let whole = ConlluWord { miscellany: vec![pointed], ..ConlluWord::default() };
        Ok(Some(AnalysedToken { whole, parts: before.into_iter().chain([host]).chain(after).collect() }))
    }

    /// The parts of a token have points if it has.
    fn as_typed(&self, native: &str, is_pointed: bool, frozen: &Frozen) -> String {
        let script = self.matching.script;
        if is_pointed || script == Script::Latin {
            frozen.in_script(native, script)
        } else {
            frozen.in_script(&native.replace(is_mark, ""), script)
        }
    }

    /// All of it but its form.
    fn host(&self, word: &SymbolWord, answer: Answer) -> ConlluWord {
        let frozen = answer.frozen;
        let vocabulary = frozen.vocabulary();
        let script = self.matching.script;
        let mut miscellany = Vec::new();
        if answer.is_unlisted {
            miscellany.push("Unlisted=Yes".into());
        }
        for (note, name) in frozen.note_names().iter().enumerate() {
            if !self.has_notes || Some(note) == frozen.lemma_note() {
                continue;
            }
            let text = frozen.note(&word.entries, note, script);
            if !text.is_empty() {
                miscellany.push(format!("{}={text}", name.replace('=', "_")));
            }
        }
        ConlluWord {
            form: String::new(),
            lemma: frozen.lemma(word, answer.is_unlisted, script),
            tags: vocabulary.universal_tags(&word.values),
            unimorph: if self.has_unimorph { vocabulary.unimorph_tags(&word.values) } else { String::new() },
            miscellany,
        }
    }
}

impl ConlluWord {
    fn unanalysed(token: &Token) -> Self {
        let (tag, lemma) = match token.kind {
            TokenKind::Word => ("X", ""),
            TokenKind::Number => ("NUM", token.text),
            TokenKind::Punctuation => ("PUNCT", token.text),
            TokenKind::Symbol => ("SYM", token.text),
        };
        let tags = UniversalTags { part_of_speech: Some(tag.into()), ..UniversalTags::default() };
        Self { lemma: lemma.into(), tags, ..Self::default() }
    }

    fn line(&self, id: &str) -> String {
        let mut features: Vec<String> =
            self.tags.features.iter().map(|(name, value)| format!("{name}={value}")).collect();
        features.sort_by_key(|feature| feature.to_lowercase());
        let miscellany: Vec<String> =
            self.miscellany.iter().map(|item| item.replace('\\', "\\\\").replace('|', "\\p")).collect();
        let is_range = id.contains('-');
        let part_of_speech = self.tags.part_of_speech.as_deref().unwrap_or(if is_range { "" } else { "X" });
        let cells = [
            id,
            &self.form,
            &self.lemma,
            part_of_speech,
            &self.unimorph,
            &features.join("|"),
            "",
            "",
            "",
            &miscellany.join("|"),
        ];
        // Some readers take two spaces for a tab.
        let cell = |text: &str| Vec::from_iter(printable(text).split_whitespace()).join(" ");
        let filled = cells.map(cell).map(|text| if text.is_empty() { "_".into() } else { text });
        filled.join("\t") + "\n"
    }
}
