//! The verbs: a root in a measure, with its stem vowels.
//!
//! SEDRA writes *qām* and *baz* alike with two letters, and files *ʾeškaḥ* as the peal of four. So each
//! verb gets all entries that it might have, and keeps the one that explains most of its attested forms.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use indexmap::{IndexMap, IndexSet};

use super::codes::{Codes, Form, StemVowel};
use super::records::{Lexeme, Meaning, SedraWord, Suffix};
use super::spelling::{is_vowel, letters};
use super::trial::{Trial, field};
use super::{Scale, gloss};
use crate::import::sublexicon::Sublexicon;

const PEAL: &str = "peal";
/// A stem vowel that no form shows, for which the grammar has the usual one.
const USUAL: &str = "-";
/// A second entry for a verb must explain this many further forms. One may be an error of the source.
const ENOUGH_FORMS: usize = 2;

#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct VerbEntry {
    root: String,
    measure: String,
    perfect_vowel: String,
    imperfect_vowel: String,
    glide: String,
}

impl VerbEntry {
    fn cells(&self) -> Vec<String> {
        [&self.root, &self.measure, &self.perfect_vowel, &self.imperfect_vowel, &self.glide]
            .map(String::clone)
            .into()
    }

    fn of_analysis(word: &crate::api::Word) -> Self {
        let vowel = |name: &str| match field(word, name) {
            "" if field(word, "measure") == PEAL => USUAL.to_owned(),
            value => value.to_owned(),
        };
        Self {
            root: field(word, "root").to_owned(),
            measure: field(word, "measure").to_owned(),
            perfect_vowel: vowel("perfect_vowel"),
            imperfect_vowel: vowel("imperfect_vowel"),
            glide: field(word, "glide").to_owned(),
        }
    }
}

/// One lexeme in one of SEDRA's FORMs.
pub struct Verb<'a> {
    lexeme: &'a Lexeme,
    form: usize,
    words: Vec<&'a SedraWord>,
    /// The likeliest first.
    candidates: IndexSet<VerbEntry>,
}

/// One for each FORM that `lexeme` has a word or a meaning in.
pub fn verbs_of<'a>(lexeme: &'a Lexeme, codes: &Codes) -> Vec<Verb<'a>> {
    let of_words = lexeme.words.iter().filter(|word| word.tense != 0).map(|word| word.form);
    let of_meanings = lexeme.meanings.iter().filter_map(|meaning| meaning.form);
    let forms: BTreeSet<usize> = of_words.chain(of_meanings).collect();
    let verb = |form: usize| {
        let words: Vec<&SedraWord> = lexeme.words.iter().filter(|word| word.form == form).collect();
        let candidates = codes.verbs.forms.get(form - 1).map(|code| candidates(lexeme, code, &words, codes));
        Verb { lexeme, form, words, candidates: candidates.unwrap_or_default() }
    };
    forms.into_iter().filter(|&form| form != 0).map(verb).collect()
}

/// The roots of three radicals that `lexeme` may have.
fn triliteral_roots(lexeme: &Lexeme) -> Vec<String> {
    let own = letters(&lexeme.letters);
    let mut roots = vec![lexeme.root.clone(), own.clone()];
    for short in [&lexeme.root, &own].into_iter().filter(|root| root.len() == 2) {
        let (first, last) = short.split_at(1);
        roots.extend([format!("{first}{last}{last}"), format!("{first}O{last}")]);
    }
    roots.retain(|root| root.len() == 3);
    roots
}

fn candidates(lexeme: &Lexeme, form: &Form, words: &[&SedraWord], codes: &Codes) -> IndexSet<VerbEntry> {
    let mut pairs: Vec<(String, &String)> = Vec::new();
    for root in triliteral_roots(lexeme) {
        let radical = |c: char| c.to_digit(10).and_then(|at| root.chars().nth(at as usize - 1)).unwrap_or(c);
        pairs.push((form.root.as_deref().unwrap_or("123").chars().map(radical).collect(), &form.measure));
    }
    // A name of a measure that starts with e is that of a passive.
    let has_same_voice = |measure: &&String| measure.starts_with('e') == form.measure.starts_with('e');
    for long in [letters(&lexeme.letters), lexeme.root.clone()].into_iter().filter(|root| root.len() == 4) {
        // A first waw is a yodh where it starts the root.
        let rest = long[1..].strip_prefix('O').map_or(long[1..].to_owned(), |rest| format!(";{rest}"));
        let prefixed = codes.verbs.after_a_letter.iter().map(|measure| (rest.clone(), measure));
        let whole = codes.verbs.of_four_radicals.iter().map(|measure| (long.clone(), measure));
        let mut further: Vec<_> =
            whole.chain(prefixed).filter(|(_, measure)| has_same_voice(measure)).collect();
        further.sort_by_key(|(_, measure)| **measure != form.measure);
        pairs.extend(further);
        pairs.push((rest, &form.measure));
    }
    let mut entries = IndexSet::new();
    for (root, measure) in pairs {
        let [perfect_vowel, imperfect_vowel] =
            if measure == PEAL { stem_vowels(&root, words, codes) } else { Default::default() };
        let has_glide = root[1..].contains(['O', ';', 'A']);
        let glides: &[&str] = if has_glide { &["", "kept", "yodh"] } else { &[""] };
        entries.extend(glides.iter().map(|&glide| VerbEntry {
            root: codes.in_script(&root),
            measure: measure.clone(),
            perfect_vowel: perfect_vowel.clone(),
            imperfect_vowel: imperfect_vowel.clone(),
            glide: glide.to_owned(),
        }));
    }
    entries
}

/// Those of the perfect and the imperfect. The imperfect has a beside e, and before a guttural or resh.
fn stem_vowels(root: &str, words: &[&SedraWord], codes: &Codes) -> [String; 2] {
    let perfect = shown_vowel(&codes.verbs.perfect_vowel, words).unwrap_or(USUAL);
    let takes_a = !root.contains('O') && (perfect == "e" || root.ends_with(['H', 'K', 'E', 'R']));
    let imperfect =
        shown_vowel(&codes.verbs.imperfect_vowel, words).unwrap_or(if takes_a { "a" } else { USUAL });
    [perfect, imperfect].map(String::from)
}

fn shown_vowel<'a>(vowel: &'a StemVowel, words: &[&SedraWord]) -> Option<&'a str> {
    let mut times = BTreeMap::<&str, usize>::new();
    for word in words.iter().filter(|word| word.suffix == Suffix::None) {
        if vowel.cells.contains(&[word.tense, word.person, word.gender, word.number])
            && let Some(value) =
                word.pointed.chars().rfind(|&c| is_vowel(c)).and_then(|c| vowel.values.get(&c))
        {
            *times.entry(value).or_default() += 1;
        }
    }
    times.into_iter().max_by_key(|(_, times)| *times).map(|(value, _)| value)
}

/// Which of a verb's words an entry explains.
#[derive(Default)]
struct VowelEvidence {
    words: BTreeSet<usize>,
    /// The grammar's own lexicon has this entry.
    is_shipped: bool,
}

impl Verb<'_> {
    fn evidence(&self, trial: &Trial) -> IndexMap<VerbEntry, VowelEvidence> {
        let mut all: IndexMap<VerbEntry, VowelEvidence> =
            self.candidates.iter().map(|entry| (entry.clone(), VowelEvidence::default())).collect();
        for (at, word) in self.words.iter().enumerate() {
            for analysis in trial.analyses(&word.pointed) {
                let entry = VerbEntry::of_analysis(&analysis);
                // Only shipped entries have glosses yet. They may differ from a candidate in their vowels.
                let is_shipped = !field(&analysis, "gloss").is_empty();
                let is_alike = |own: &VerbEntry| own.root == entry.root && own.measure == entry.measure;
                if self.candidates.contains(&entry) || is_shipped && self.candidates.iter().any(is_alike) {
                    let evidence = all.entry(entry).or_default();
                    evidence.words.insert(at);
                    evidence.is_shipped |= is_shipped;
                }
            }
        }
        all
    }

    /// Each with the count of the words that it is chosen for. Among equals a shipped entry wins, so that the
    /// two merge, and then the earlier candidate.
    fn entries(&self, trial: &Trial) -> Vec<(VerbEntry, usize)> {
        let evidence = self.evidence(trial);
        let mut explained = BTreeSet::new();
        let mut chosen = Vec::new();
        loop {
            let further = |one: &VowelEvidence| one.words.difference(&explained).count();
            let best = evidence.iter().min_by_key(|(_, one)| Reverse((further(one), one.is_shipped)));
            match best {
                Some((entry, one)) if chosen.is_empty() || further(one) >= ENOUGH_FORMS => {
                    let count =
                        one.words.difference(&explained).map(|&at: &usize| self.words[at].count).sum();
                    chosen.push((entry.clone(), count));
                    explained.extend(&one.words);
                }
                _ => return chosen,
            }
        }
    }

    /// Those that are marked for its FORM. The unmarked ones are those of the lexeme's first FORM, or of
    /// all its FORMs if it has no others.
    fn meanings(&self) -> impl Iterator<Item = &str> {
        let all = &self.lexeme.meanings;
        let is_marked = |form: usize| all.iter().any(|meaning| meaning.form == Some(form));
        let forms = self.lexeme.words.iter().map(|word| word.form).filter(|&form| form != 0);
        let takes_unmarked = all.iter().all(|meaning| meaning.form.is_none())
            || forms.filter(|&form| !is_marked(form)).min() == Some(self.form);
        let is_own = move |meaning: &&Meaning| match meaning.form {
            Some(form) => form == self.form,
            None => takes_unmarked,
        };
        all.iter().filter(is_own).map(|meaning| meaning.text.as_str())
    }

    /// No root of three or four radicals can be made out, or its FORM is unknown.
    pub fn is_left_out(&self) -> bool {
        self.candidates.is_empty()
    }
}

fn sublexicon(notes: &[&str], more_columns: &[&str], rows: IndexSet<Vec<String>>) -> Sublexicon {
    let columns = ["form", "measure", "perfect_vowel", "imperfect_vowel", "glide"].iter().chain(more_columns);
    Sublexicon {
        name: "root".into(),
        holds_lexemes: false,
        columns: columns.map(|&name| name.into()).collect(),
        notes: notes.iter().map(|&name| name.into()).collect(),
        rows,
    }
}

/// All entries that `verbs` might have.
pub fn draft(verbs: &[Verb]) -> Sublexicon {
    sublexicon(&[], &[], verbs.iter().flat_map(|verb| &verb.candidates).map(VerbEntry::cells).collect())
}

/// A verb's lemma is SEDRA's headword, which all measures of a root share.
pub fn chosen(verbs: &[Verb], trial: &Trial, codes: &Codes, scale: Scale) -> Sublexicon {
    let mut by_entry = BTreeMap::<VerbEntry, Vec<(&Verb, usize)>>::new();
    for verb in verbs {
        for (entry, count) in verb.entries(trial) {
            by_entry.entry(entry).or_default().push((verb, count));
        }
    }
    let row = |(entry, verbs): (&VerbEntry, &Vec<(&Verb, usize)>)| {
        let commonest = verbs.iter().min_by_key(|(_, count)| Reverse(count));
        let mut cells = entry.cells();
        cells.push(codes.in_script(commonest.map_or("", |(verb, _)| verb.lexeme.lemma())));
        cells.push(scale.weight(verbs.iter().map(|(_, count)| count).sum()));
        cells.push(gloss(verbs.iter().flat_map(|(verb, _)| verb.meanings())));
        cells
    };
    sublexicon(&["lemma", "gloss"], &["lemma", "weight", "gloss"], by_entry.iter().map(row).collect())
}
