//! Queries, from the command line, a table, an example or the library.

pub mod ignored_column;
pub mod progress;

use super::{FeatureSet, Features, Script, Symbol, Vocabulary};
use crate::text::{abridged, clean, find_name, unknown};

/// The name of the column and of the term.
pub const LEMMA_FIELD: &str = "lemma";
/// A query names at most half as many sublexica, which leaves room for the tapes of a lemma's stem.
pub const MOST_MORPHEME_TERMS: usize = 16;

/// Which words are wanted.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Query {
    /// What each tape must hold, morpheme boundaries aside.
    pub tapes: Vec<Option<Vec<Symbol>>>,
    pub morphemes: Vec<MorphemeTerm>,
    /// As it was typed.
    pub lemma: Option<String>,
    pub features: FeatureSet,
}

/// The word has a morpheme of `sublexicon` with this `form` on `tape`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct MorphemeTerm {
    pub sublexicon: usize,
    pub tape: usize,
    pub form: Vec<Symbol>,
}

/// A query, and the fields that its terms name. The others have their defaults.
pub struct Terms {
    pub query: Query,
    pub given: Vec<Field>,
    /// The one that they were read in.
    pub script: Script,
}

impl Query {
    pub fn asks_about(&self, tape: usize) -> bool {
        self.tapes[tape].is_some() || self.morphemes.iter().any(|term| term.tape == tape)
    }

    pub fn morpheme(&self, sublexicon: usize) -> Option<&MorphemeTerm> {
        self.morphemes.iter().find(|term| term.sublexicon == sublexicon)
    }

    /// Asks for a morpheme of `sublexicon` with these `forms`, one for each of its tapes. `false` if
    /// that contradicts the query.
    pub fn require<'a>(
        &mut self,
        sublexicon: usize,
        forms: impl Iterator<Item = &'a [Symbol]>,
        vocabulary: &Vocabulary,
    ) -> bool {
        let Some(outline) = vocabulary.sublexica.get(sublexicon) else { return false };
        for (&tape, form) in outline.tapes.iter().zip(forms) {
            if vocabulary.tapes[tape].has_several_morphemes {
                self.morphemes.push(MorphemeTerm { sublexicon, tape, form: form.to_vec() });
            } else if self.tapes[tape].get_or_insert_with(|| form.to_vec()) != form {
                return false;
            }
        }
        true
    }

    /// Asks nothing of `field`, whatever its default.
    pub fn free(&mut self, field: Field, features: &Features) {
        match field {
            Field::Tape(tape) => self.tapes[tape] = None,
            Field::Feature(feature) => self.features.0[feature] = features.full_mask(feature),
            Field::Lemma => self.lemma = None,
            Field::Sublexicon(sublexicon) => self.morphemes.retain(|term| term.sublexicon != sublexicon),
        }
    }

    /// Keeps in `field` what `other` allows too. `false` if that is nothing.
    pub fn narrow(&mut self, other: &Self, field: Field) -> bool {
        match field {
            Field::Tape(tape) => other.tapes[tape]
                .as_ref()
                .is_none_or(|wanted| self.tapes[tape].get_or_insert_with(|| wanted.clone()) == wanted),
            Field::Feature(feature) => {
                self.features.0[feature] &= other.features.0[feature];
                self.features.allowed(feature).next().is_some()
            }
            Field::Lemma => other
                .lemma
                .as_ref()
                .is_none_or(|wanted| self.lemma.get_or_insert_with(|| wanted.clone()) == wanted),
            Field::Sublexicon(sublexicon) => match (self.morpheme(sublexicon), other.morpheme(sublexicon)) {
                (Some(own), Some(wanted)) => own == wanted,
                (_, wanted) => {
                    self.morphemes.extend(wanted.cloned());
                    true
                }
            },
        }
    }
}

/// What a query can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Tape(usize),
    Feature(usize),
    Lemma,
    /// One morpheme of a tape.
    Sublexicon(usize),
}

impl Vocabulary {
    /// Every word that the defaults allow.
    pub fn default_query(&self) -> Query {
        Query { features: self.defaults.clone(), ..self.any_word() }
    }

    pub fn any_word(&self) -> Query {
        Query {
            tapes: vec![None; self.tapes.len()],
            morphemes: Vec::new(),
            lemma: None,
            features: self.features.anything(),
        }
    }

    /// The tapes and the features.
    pub fn word_fields(&self) -> impl Iterator<Item = Field> + Clone + use<> {
        self.named_tapes().map(Field::Tape).chain((0..self.features.count()).map(Field::Feature))
    }

    /// Those that results show.
    pub fn shown_fields(&self) -> impl Iterator<Item = Field> + Clone {
        self.word_fields()
            .filter(|&field| !matches!(field, Field::Feature(feature) if self.features.is_hidden(feature)))
    }

    /// All that a query can name. A tape or feature keeps its name from a sublexicon that has it too.
    pub fn fields(&self) -> impl Iterator<Item = Field> + Clone {
        let lemma = self.has_lemmas().then_some(Field::Lemma);
        let sublexica = (0..self.sublexica.len()).filter(|&at| !self.sublexica[at].holds_lexemes);
        let is_free = |&field: &Field| {
            let name = self.field_name(field);
            name != "form" && self.word_fields().all(|other| self.field_name(other) != name)
        };
        self.word_fields().chain(lemma.into_iter().chain(sublexica.map(Field::Sublexicon)).filter(is_free))
    }

    pub fn field_name(&self, field: Field) -> &str {
        match field {
            Field::Tape(tape) => &self.tapes[tape].name,
            Field::Feature(feature) => self.features.name(feature),
            Field::Lemma => LEMMA_FIELD,
            Field::Sublexicon(sublexicon) => &self.sublexica[sublexicon].name,
        }
    }

    pub fn field_names(&self) -> impl Iterator<Item = &str> + Clone {
        self.fields().map(|field| self.field_name(field))
    }

    pub fn field(&self, name: &str) -> Result<Field, String> {
        let found = find_name(name, self.field_names()).and_then(|index| self.fields().nth(index));
        found.ok_or_else(|| unknown("tape or feature", name, self.field_names()))
    }

    /// Whether `field` came after the tapes and the first features, and so gives way to a user's own name.
    pub fn is_newcomer(&self, field: Field) -> bool {
        match field {
            Field::Tape(_) => false,
            Field::Feature(feature) => self.features.yields(feature),
            Field::Lemma | Field::Sublexicon(_) => true,
        }
    }

    /// Sets one field of `query`. `*` frees it.
    pub fn restrict(&self, query: &mut Query, field: Field, text: &str, negated: bool) -> Result<(), String> {
        let is_symbol =
            matches!(field, Field::Tape(_) | Field::Sublexicon(_)) && self.symbols.find("*").is_some();
        query.free(field, &self.features);
        if text.trim() == "*" && !negated && !is_symbol {
            return Ok(());
        }
        let located = |cause| format!("in `{}`: {cause}", abridged(text));
        match field {
            Field::Feature(feature) => {
                query.features.0[feature] = self.features.mask(feature, &clean(text), negated)?
            }
            _ if negated => return Err("only a feature can be negated".into()),
            Field::Tape(tape) => query.tapes[tape] = Some(self.read(text, tape).map_err(located)?),
            Field::Lemma => query.lemma = Some(clean(text).trim().to_owned()),
            Field::Sublexicon(_) if query.morphemes.len() >= MOST_MORPHEME_TERMS / 2 => {
                return Err(format!("a query names at most {} sublexica", MOST_MORPHEME_TERMS / 2));
            }
            Field::Sublexicon(sublexicon) => {
                let tape = self.sublexica[sublexicon].tapes[0];
                let form = self.read_entry(text, tape).map_err(located)?;
                query.morphemes.push(MorphemeTerm { sublexicon, tape, form });
            }
        }
        Ok(())
    }

    /// Frees each feature whose default does not hold in a query that `names` these fields.
    pub fn lift_defaults(&self, query: &mut Query, names: impl Fn(Field) -> bool) {
        for (feature, others) in &self.lapsing_defaults {
            if !names(Field::Feature(*feature)) && others.iter().any(|&other| names(Field::Feature(other))) {
                query.free(Field::Feature(*feature), &self.features);
            }
        }
    }

    /// A query from terms, each a name if it has one, whether it is negated, and the value. An
    /// empty value is left out. An error comes with the position of its term.
    pub fn query<'a>(
        &self,
        terms: impl IntoIterator<Item = (Option<&'a str>, bool, &'a str)>,
        script: Script,
    ) -> Result<Terms, (usize, String)> {
        let mut read = Terms { query: self.default_query(), given: Vec::new(), script };
        let mut named = Vec::new();
        for (position, (name, negated, text)) in terms.into_iter().enumerate() {
            let field = name.map_or_else(
                || self.features.owner_of(&clean(text)).map(Field::Feature),
                |name| self.field(name),
            );
            let field = field.map_err(|cause| (position, cause))?;
            if named.contains(&field) {
                let name = self.field_name(field);
                let advice = match field {
                    Field::Feature(_) => format!("write {name}=a|b for either of two values"),
                    _ => "each needs a query of its own".into(),
                };
                return Err((position, format!("{name} is given twice; {advice}")));
            }
            named.push(field);
            if !text.trim().is_empty() {
                let text = self.term_in_native(field, text, script);
                self.restrict(&mut read.query, field, &text, negated).map_err(|cause| (position, cause))?;
                read.given.push(field);
            }
        }
        self.lift_defaults(&mut read.query, |field| read.given.contains(&field));
        Ok(read)
    }

    /// `name=value` for one field of `query`.
    pub fn show_term(&self, query: &Query, field: Field) -> String {
        let value = match field {
            Field::Tape(tape) => {
                query.tapes[tape].as_ref().map_or("*".into(), |all| self.write_on(all, tape))
            }
            Field::Feature(feature) if !query.features.restricts(feature, &self.features) => "*".into(),
            Field::Feature(feature) => self.features.show_values(&query.features, feature),
            Field::Lemma => query.lemma.as_deref().map_or("*".into(), abridged),
            Field::Sublexicon(sublexicon) => match query.morpheme(sublexicon) {
                Some(term) if term.form.is_empty() => "0".into(),
                Some(term) => self.write_on(&term.form, term.tape),
                None => "*".into(),
            },
        };
        format!("{}={value}", self.field_name(field))
    }

    /// The fields in which `query` says more than the defaults.
    pub fn given_fields(&self, query: &Query) -> Vec<Field> {
        let is_given = |field: &Field| match *field {
            Field::Tape(tape) => query.tapes[tape].is_some(),
            Field::Feature(feature)
                if self.features.is_hidden(feature) && !query.features.restricts(feature, &self.features) =>
            {
                false
            }
            Field::Feature(feature) => query.features.0[feature] != self.defaults.0[feature],
            Field::Lemma => query.lemma.is_some(),
            Field::Sublexicon(sublexicon) => query.morpheme(sublexicon).is_some(),
        };
        self.fields().filter(is_given).collect()
    }

    /// A query as it would be typed.
    pub fn show_query(&self, query: &Query) -> String {
        self.given_fields(query)
            .into_iter()
            .map(|field| self.show_term(query, field))
            .collect::<Vec<_>>()
            .join(" ")
    }
}
