//! What a grammar file says, before any name in it is looked up.

use crate::text::{Span, Spanned};

pub type Name = Spanned<String>;

#[derive(Clone, Debug)]
pub enum Statement {
    Tapes(Vec<Name>),
    Surfaces(Vec<Name>),
    Transliterate(Vec<Name>),
    /// Each symbol's name, and its spelling if that is another.
    Symbols(Vec<(WrittenCharacters, Option<Name>)>),
    Points(Members),
    Unprinted(Members),
    Class(Name, Members),
    /// `class C += p v`
    Extend(Name, Members),
    Define(Name, Expr),
    Property {
        name: Name,
        plus: Vec<Expr>,
        minus: Vec<Expr>,
    },
    Include(Name),
    /// Takes the place of the earlier statement with its name.
    Replace(Box<Statement>),
    Drop(Vec<Name>),
    Lexicon(Name),
    Apply(Name),
    Set {
        setting: Name,
        value: Name,
    },
    Fold(Fold),
    Rule(Rule),
    Rewrite(Rewrite),
    Romanise(Rewrite),
    Spelling(Rewrite),
    Example(Example),
    Paradigm(Paradigm),
    Unimorph(Vec<(Vec<Term>, Vec<Name>)>),
    Conllu(Vec<ConlluLine>),
    /// Its name, and each native character with its counterpart.
    Script(Name, Vec<(Name, Name)>),
}

#[derive(Clone, Debug)]
pub struct ConlluLine {
    pub clitic: Option<WrittenClitic>,
    pub terms: Vec<Term>,
    pub tags: Vec<Name>,
}

/// `before "wa" if`
#[derive(Clone, Debug)]
pub struct WrittenClitic {
    pub side: CliticSide,
    pub form: Name,
    pub lemma: Option<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CliticSide {
    Before,
    After,
}

impl Statement {
    /// The name by which `replace` and `drop` know it.
    pub fn name(&self) -> Option<&Name> {
        match self {
            Self::Rule(rule) => Some(&rule.name),
            Self::Rewrite(rule) | Self::Romanise(rule) | Self::Spelling(rule) => Some(&rule.name),
            Self::Class(name, _) | Self::Define(name, _) => Some(name),
            Self::Paradigm(table) => Some(&table.title),
            _ => None,
        }
    }

    /// The rule of a statement that is written like `rewrite`.
    pub fn ordered_rule(&self) -> Option<&Rewrite> {
        match self {
            Self::Rewrite(rule) | Self::Romanise(rule) | Self::Spelling(rule) => Some(rule),
            _ => None,
        }
    }

    /// The file that it names.
    pub fn path(&self) -> Option<&Name> {
        match self {
            Self::Include(path) | Self::Lexicon(path) | Self::Apply(path) => Some(path),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub enum WrittenCharacters {
    Text(Name),
    /// `a-z`: each character by itself.
    Range(Spanned<std::ops::RangeInclusive<char>>),
}

/// A list of symbols and classes, less those after a minus.
#[derive(Clone, Debug)]
pub struct Members {
    pub included: Vec<Expr>,
    pub excluded: Vec<Expr>,
}

pub type Expr = Spanned<Node>;

#[derive(Clone, Debug)]
pub enum Node {
    Name(String),
    /// A quoted run of symbols.
    Text(String),
    Empty,
    Any,
    MorphemeBoundary,
    WordBoundary,
    Matrix(Vec<(Sign, Name)>),
    /// `a:b:c`
    Tuple(Vec<Expr>),
    /// `<root: a, surface: b>`, or `<a, b>` without names.
    Tapes(Vec<(Option<Name>, Expr)>),
    Sequence(Vec<Expr>),
    Union(Vec<Expr>),
    Intersection(Vec<Expr>),
    /// The first less all the others.
    Difference(Vec<Expr>),
    Complement(Box<Expr>),
    Star(Box<Expr>),
    Plus(Box<Expr>),
    Optional(Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Plus,
    Minus,
    Unspecified,
    Variable { letter: char, negated: bool },
}

/// `name=a|b`, `name!=a`, or a bare value.
#[derive(Clone, Debug)]
pub struct Term {
    pub name: Option<Name>,
    pub negated: bool,
    pub values: Name,
}

#[derive(Clone, Debug)]
pub struct Context {
    pub left: Expr,
    pub right: Expr,
    pub condition: Vec<Term>,
}

/// Variables that take their values in step. Most such groups have one variable.
pub type Matched = Vec<(Name, Members)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrow {
    Allows,
    Requires,
    Both,
    Prohibits,
}

#[derive(Clone, Debug)]
pub struct Correspondence {
    pub centre: Expr,
    pub arrow: Arrow,
    pub contexts: Vec<Context>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: Name,
    pub correspondences: Vec<Correspondence>,
    pub variables: Vec<Matched>,
    pub examples: Vec<Example>,
}

#[derive(Clone, Debug)]
pub struct Fold {
    pub typed: Vec<WrittenCharacters>,
    pub meant: Vec<WrittenCharacters>,
    /// The letters on which it holds, if not on all.
    pub after: Vec<WrittenCharacters>,
    pub tape: Option<Name>,
    /// A word that is typed with one of these characters must fit one of these, if there are any.
    pub conditions: Vec<Vec<Term>>,
}

#[derive(Clone, Debug)]
pub struct Rewrite {
    pub name: Name,
    pub modes: Vec<Term>,
    pub placement: Option<Placement>,
    /// The surface tape that it works on, if that is named.
    pub tape: Option<Name>,
    pub changes: Vec<Change>,
    pub constraints: Vec<Constraint>,
    pub variables: Vec<Matched>,
    pub examples: Vec<Example>,
}

/// Where an ordered rule goes, if not where it is written.
#[derive(Clone, Debug)]
pub enum Placement {
    Before(Name),
    After(Name),
}

#[derive(Clone, Debug)]
pub struct Change {
    pub from: Expr,
    /// `None` when `from` is a transducer.
    pub to: Option<Expr>,
    pub contexts: Vec<Context>,
}

#[derive(Clone, Debug)]
pub enum Constraint {
    Require(Expr),
    Forbid(Expr),
    Avoid { offence: Offence, permutations: usize },
    Worsen(Expr),
}

#[derive(Clone, Debug)]
pub enum Offence {
    Output(Expr),
    Change,
    RepeatedInsertion,
}

#[derive(Clone, Debug)]
pub struct Example {
    pub query: Vec<Term>,
    pub forms: Vec<Name>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Paradigm {
    pub title: Name,
    pub condition: Vec<Term>,
    pub rows: Vec<Term>,
    pub columns: Vec<Term>,
}

impl Expr {
    /// Calls `look` on this expression and all those inside it.
    pub fn visit<'a>(&'a self, look: &mut impl FnMut(&'a Self)) {
        look(self);
        match &self.value {
            Node::Tuple(parts)
            | Node::Sequence(parts)
            | Node::Union(parts)
            | Node::Intersection(parts)
            | Node::Difference(parts) => parts.iter().for_each(|part| part.visit(look)),
            Node::Tapes(fields) => fields.iter().for_each(|(_, part)| part.visit(look)),
            Node::Complement(inner) | Node::Star(inner) | Node::Plus(inner) | Node::Optional(inner) => {
                inner.visit(look)
            }
            _ => {}
        }
    }
}
