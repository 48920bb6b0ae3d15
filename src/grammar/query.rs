//! Queries, from the command line, a table, an example or the library.

use super::{FeatureSet, Symbol, Vocabulary};
use crate::text::{abridged, clean, find_name, unknown};

/// Which words are wanted.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Query {
    /// What each tape must hold, morpheme boundaries aside.
    pub tapes: Vec<Option<Vec<Symbol>>>,
    pub features: FeatureSet,
}

/// A query, and the fields that its terms name. The others have their defaults.
pub struct Terms {
    pub query: Query,
    pub given: Vec<Field>,
}

impl Query {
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
        }
    }
}

/// What a query can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Tape(usize),
    Feature(usize),
}

impl Vocabulary {
    /// Every word that the defaults allow.
    pub fn default_query(&self) -> Query {
        Query { tapes: vec![None; self.tapes.len()], features: self.defaults.clone() }
    }

    pub fn fields(&self) -> impl Iterator<Item = Field> + Clone + use<> {
        self.named_tapes().map(Field::Tape).chain((0..self.features.count()).map(Field::Feature))
    }

    pub fn field_name(&self, field: Field) -> &str {
        match field {
            Field::Tape(tape) => &self.tapes[tape].name,
            Field::Feature(feature) => self.features.name(feature),
        }
    }

    pub fn field_names(&self) -> impl Iterator<Item = &str> + Clone {
        self.fields().map(|field| self.field_name(field))
    }

    pub fn field(&self, name: &str) -> Result<Field, String> {
        let found = find_name(name, self.field_names()).and_then(|index| self.fields().nth(index));
        found.ok_or_else(|| unknown("tape or feature", name, self.field_names()))
    }

    /// Sets one field of `query`. `*` frees it.
    pub fn restrict(&self, query: &mut Query, field: Field, text: &str, negated: bool) -> Result<(), String> {
        let is_free = text.trim() == "*" && !negated;
        match field {
            Field::Tape(_) if negated => return Err("only a feature can be negated".into()),
            Field::Tape(tape) if is_free && self.symbols.find("*").is_none() => query.tapes[tape] = None,
            Field::Tape(tape) => {
                let symbols =
                    self.read(text, tape).map_err(|cause| format!("in `{}`: {cause}", abridged(text)))?;
                query.tapes[tape] = Some(symbols);
            }
            Field::Feature(feature) if is_free => {
                query.features.0[feature] = self.features.full_mask(feature)
            }
            Field::Feature(feature) => {
                query.features.0[feature] = self.features.mask(feature, &clean(text), negated)?
            }
        }
        Ok(())
    }

    /// A query from terms, each a name if it has one, whether it is negated, and the value. An
    /// empty value is left out. An error comes with the position of its term.
    pub fn query<'a>(
        &self,
        terms: impl IntoIterator<Item = (Option<&'a str>, bool, &'a str)>,
    ) -> Result<Terms, (usize, String)> {
        let mut read = Terms { query: self.default_query(), given: Vec::new() };
        let mut named = Vec::new();
        for (position, (name, negated, text)) in terms.into_iter().enumerate() {
            let field = name.map_or_else(
                || self.features.owner_of(&clean(text)).map(Field::Feature),
                |name| self.field(name),
            );
            let field = field.map_err(|cause| (position, cause))?;
            if named.contains(&field) {
                let name = self.field_name(field);
                return Err((
                    position,
                    format!("{name} is given twice; write {name}=a|b for either of two values"),
                ));
            }
            named.push(field);
            if !text.trim().is_empty() {
                self.restrict(&mut read.query, field, text, negated).map_err(|cause| (position, cause))?;
                read.given.push(field);
            }
        }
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
        };
        format!("{}={value}", self.field_name(field))
    }

    /// The fields in which `query` says more than the defaults.
    pub fn given_fields(&self, query: &Query) -> Vec<Field> {
        let is_given = |field: &Field| match *field {
            Field::Tape(tape) => query.tapes[tape].is_some(),
            Field::Feature(feature) => query.features.0[feature] != self.defaults.0[feature],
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
