//! The nouns, adjectives and names.
//!
//! A lexeme is its pointed headword and its root, from which the grammar inflects it. Only an attested
//! word that the grammar does not then explain gives it a further stem: *ʾaṯrawwāṯā* makes that the
//! plural of *ʾaṯrā*, and *malkē* adds nothing to *malkā*.

use std::cmp::Reverse;

use indexmap::IndexMap;

use super::codes::{Codes, Endings};
use super::records::{ABSOLUTE, CONSTRUCT, FEMININE, Lexeme, MASCULINE, PLURAL, SINGULAR, SedraWord, Suffix};
use super::row::{Row, Stem};
use super::spelling::{is_letter, is_vowel, letters, undotted};
use super::trial::{Trial, field};

const EMPHATIC_ENDING: &str = "oA";
const PLURAL_ENDING: &str = "eA";

pub struct Nominal<'a> {
    pub lexeme: &'a Lexeme,
    pos: &'a str,
    /// The word that its stem is fitted to.
    cited: String,
    /// SEDRA's codes for that word.
    gender: usize,
    number: usize,
    root: String,
}

/// The stem that an attested word shows.
struct Shown<'a> {
    word: &'a SedraWord,
    role: &'static str,
    /// As a dictionary prints it.
    cited: String,
}

impl<'a> Nominal<'a> {
    /// `verb_root` is that of a verb of its family.
    pub fn new(
        lexeme: &'a Lexeme,
        pos: &'a str,
        verb_root: Option<&str>,
        shipped: &Trial,
        codes: &Codes,
    ) -> Option<Self> {
        let (word, cited) = cited_word(lexeme, &codes.endings)?;
        let lemma = codes.in_script(lexeme.lemma());
        let known = shipped.analyses_as(&cited, lexeme.lemma());
        // With the root that the grammar's own lexicon gives it, the two become one lexeme.
        let root = match known.iter().find(|word| field(word, "lemma") == lemma) {
            Some(word) => field(word, "root").to_owned(),
            None if pos == "name" => String::new(),
            None => root_of(lexeme, verb_root, codes),
        };
        // A masculine emphatic and a feminine absolute are spelt alike, and SEDRA may flag either.
        let is_alike = |other: &&SedraWord| {
            other.host == word.host && other.number == word.number && !is_bare_state(other)
        };
        let gender = match lexeme.words.iter().filter(is_alike).max_by_key(|other| other.count) {
            _ if pos == "adjective" && !letters(&cited).ends_with("TA") => MASCULINE,
            commonest => commonest.unwrap_or(word).gender,
        };
        Some(Self { lexeme, pos, cited, gender, number: word.number, root })
    }

    /// The lexeme as the rules alone would have it.
    pub fn regular(&self, codes: &Codes) -> Row {
        let mut row = Row::new(codes.in_script(self.lexeme.lemma()));
        let cited = codes.in_script(&self.cited);
        row.set("pos", self.pos);
        row.set("root", &self.root);
        row.set("gender", gender_name(self.gender));
        row.set("stem_vowel", &String::from_iter(self.stem_vowel(&codes.endings)));
        let is_collective = |word: &SedraWord| word.has_seyame && word.number == SINGULAR && word.count > 0;
        if self.pos == "noun" && self.lexeme.words.iter().filter(|word| is_collective(word)).count() > 1 {
            row.set("collective", "yes");
        }
        if self.number == PLURAL && self.pos != "name" {
            row.add_stem("plural", Stem::new(cited.clone()));
        }
        if cited != row.lemma {
            row.add_stem("stem", Stem::new(cited));
        }
        row
    }

    /// The vowel that parts the last two consonants of its stem where no vowel follows them.
    fn stem_vowel(&self, endings: &Endings) -> Option<char> {
        let stem = undotted(self.cited.strip_suffix(EMPHATIC_ENDING)?);
        let last_two: Vec<char> = stem.chars().rev().take(2).collect();
        let [last, before] = last_two[..] else { return None };
        if !is_letter(last) || !is_letter(before) || "AO;".contains(last) || "AO;".contains(before) {
            return None;
        }
        let vowel_in = |word: &SedraWord| {
            let host = word.host.as_deref()?;
            let bare = undotted(if word.suffix == Suffix::None {
                host
            } else {
                strip(host, &endings.other_suffixes)?
            });
            let (rest, vowel) = bare.strip_suffix(last)?.rsplit_once(before)?;
            let is_same_stem = letters(rest).len() + 2 == letters(&stem).len();
            vowel.parse::<char>().ok().filter(|vowel| is_same_stem && "ae".contains(*vowel))
        };
        let singulars = self.lexeme.words.iter().filter(|word| word.number == SINGULAR);
        singulars.filter_map(|word| Some((word.count, vowel_in(word)?))).max().map(|(_, vowel)| vowel)
    }

    /// The same with the stems of the attested words that `trial` does not explain.
    pub fn completed(&self, trial: &Trial, codes: &Codes) -> Row {
        let mut row = self.regular(codes);
        let mut words: Vec<&SedraWord> = self.lexeme.words.iter().filter(|word| is_evidence(word)).collect();
        // An emphatic shows the stem best.
        words.sort_by_key(|word| (word.suffix != Suffix::None, is_bare_state(word), Reverse(word.count)));
        let (explained, unexplained): (Vec<&'a SedraWord>, Vec<&'a SedraWord>) =
            words.into_iter().partition(|word| self.is_explained(word, trial));
        let has_gender = |gender: usize| explained.iter().any(|word| word.gender == gender);
        if self.pos == "noun" && has_gender(MASCULINE) && has_gender(FEMININE) {
            row.set("gender", "m|f");
        }
        let stem_of = |word: &&'a SedraWord| self.stem_of(word, &codes.endings);
        let mut shown: Vec<Shown> = unexplained.iter().filter_map(stem_of).collect();
        // A singular that counts as a plural is a collective.
        let is_collective = |stem: &Shown| stem.role == "plural" && stem.cited == self.cited;
        if self.number != PLURAL && shown.iter().any(is_collective) {
            row.set("collective", "yes");
            shown.retain(|stem| !is_collective(stem));
        }
        // A listed stem takes the place of the regular one, which must then be listed too.
        let roles: Vec<&str> = shown.iter().map(|stem| stem.role).filter(|role| *role != "variant").collect();
        shown.extend(explained.iter().filter_map(stem_of).filter(|stem| roles.contains(&stem.role)));
        // By role and consonants, so that one stem is listed once, however many of its words are attested.
        let mut stems = IndexMap::new();
        for Shown { word, role, cited } in shown {
            let consonants = letters(&cited).trim_end_matches(['A', ';']).to_owned();
            let gender = (role == "plural" && self.is_feminine_of_masculine(word)).then_some("f");
            stems.entry((role, consonants)).or_insert(Stem { printed: codes.in_script(&cited), gender });
        }
        for ((role, _), stem) in stems {
            row.add_stem(role, stem);
        }
        row
    }

    fn is_explained(&self, word: &SedraWord, trial: &Trial) -> bool {
        let has_number = |number: &str| match word.number {
            SINGULAR if self.pos != "name" => number == "sg",
            PLURAL if self.pos != "name" => number == "pl",
            _ => true,
        };
        let analyses = trial.analyses_as(&word.pointed, self.lexeme.lemma());
        analyses.iter().any(|analysis| has_number(field(analysis, "number")))
    }

    fn is_feminine_of_masculine(&self, word: &SedraWord) -> bool {
        word.gender == FEMININE && (self.gender == MASCULINE || self.pos == "adjective")
    }

    fn stem_of(&self, word: &'a SedraWord, endings: &Endings) -> Option<Shown<'a>> {
        let has_suffix = word.suffix != Suffix::None;
        if self.pos == "name" {
            if has_suffix {
                return None;
            }
            return Some(Shown { word, role: "variant", cited: word.host.clone()? });
        }
        if word.number == PLURAL {
            return Some(Shown { word, role: "plural", cited: as_emphatic(word, endings)? });
        }
        if is_bare_state(word) && !has_suffix {
            let cited = word.host.clone()?;
            // The absolute of a feminine would be taken for a masculine emphatic.
            if self.is_feminine_of_masculine(word) || cited.ends_with(EMPHATIC_ENDING) {
                return None;
            }
            let role = if self.cited.ends_with(EMPHATIC_ENDING) { "absolute" } else { "variant" };
            return Some(Shown { word, role, cited });
        }
        let cited = as_emphatic(word, endings)?;
        let is_feminine = self.is_feminine_of_masculine(word) && letters(&cited).ends_with("TA");
        Some(Shown { word, role: if is_feminine { "feminine" } else { "variant" }, cited })
    }
}

/// A third of SEDRA's words are not in its text, and those are often unpointed or wrong.
fn is_evidence(word: &SedraWord) -> bool {
    word.count > 0 && word.suffix != Suffix::Contraction && word.pointed.contains(is_vowel)
}

fn is_bare_state(word: &SedraWord) -> bool {
    matches!(word.state, ABSOLUTE | CONSTRUCT)
}

fn gender_name(gender: usize) -> &'static str {
    match gender {
        MASCULINE => "m",
        FEMININE => "f",
        _ => "",
    }
}

fn strip<'a>(word: &'a str, endings: &[String]) -> Option<&'a str> {
    endings.iter().find_map(|ending| word.strip_suffix(ending.as_str())).filter(|stem| !stem.is_empty())
}

/// The emphatic state of the stem of `word`, where its ending tells that.
fn as_emphatic(word: &SedraWord, endings: &Endings) -> Option<String> {
    let host = word.host.as_deref()?;
    let is_plural = word.number == PLURAL;
    if word.suffix == Suffix::None {
        if is_plural && is_bare_state(word) {
            for [own, emphatic] in &endings.plural_states {
                if let Some(stem) = host.strip_suffix(own.as_str()) {
                    return Some(format!("{stem}{emphatic}"));
                }
            }
        }
        return Some(host.to_owned());
    }
    if is_plural && let Some(stem) = strip(host, &endings.plural_suffixes) {
        return Some(format!("{stem}{PLURAL_ENDING}"));
    }
    let stem = match strip(host, &endings.vowel_suffixes) {
        Some(stem) => stem,
        None if is_plural => strip(host, &endings.other_suffixes)?,
        // Before a consonant a singular has another shape.
        None => return None,
    };
    Some(format!("{stem}{EMPHATIC_ENDING}"))
}

/// The headword, unless that lacks points or is an absolute beside an attested emphatic.
fn cited_word<'a>(lexeme: &'a Lexeme, endings: &Endings) -> Option<(&'a SedraWord, String)> {
    let mut words: Vec<&SedraWord> =
        lexeme.words.iter().filter(|word| word.pointed.contains(is_vowel)).collect();
    words.sort_by_key(|word| (word.number == PLURAL, word.suffix != Suffix::None, Reverse(word.count)));
    let mut attested = words.into_iter().filter_map(|word| Some((word, as_emphatic(word, endings)?)));
    let Some((headword, pointed)) = lexeme.headword() else { return attested.next() };
    let is_its_emphatic = |(word, cited): &(&SedraWord, String)| {
        word.number == SINGULAR
            && cited.ends_with(EMPHATIC_ENDING)
            && letters(cited) == letters(pointed) + "A"
    };
    if is_bare_state(headword)
        && let Some(emphatic) = attested.find(is_its_emphatic)
    {
        return Some(emphatic);
    }
    Some((headword, pointed.to_owned()))
}

/// SEDRA writes a hollow or a geminate root with two letters, and gives a loanword itself for a root.
fn root_of(lexeme: &Lexeme, verb_root: Option<&str>, codes: &Codes) -> String {
    let root = &lexeme.root;
    match (root.len(), verb_root) {
        (2, Some(of_verb)) => of_verb.to_owned(),
        (2, None) => {
            let (first, last) = root.split_at(1);
            let is_hollow =
                ["O", ";"].iter().any(|glide| lexeme.letters.contains(&format!("{first}{glide}{last}")));
            codes.in_script(&if is_hollow { format!("{first}O{last}") } else { format!("{root}{last}") })
        }
        (4, _) if *root == lexeme.letters => String::new(),
        (3 | 4, _) => codes.in_script(root),
        _ => String::new(),
    }
}
