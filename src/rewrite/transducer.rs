//! From a rule to its transducer: it is made a [`Batch`], and handed to one of the constructions.

use rustc_hash::FxHashMap;

use super::batch::{Batch, Caveat, Part};
use super::{Construction, boundaries, gerdemann, kaplan_kay, mohri_sproat};
use crate::automata::{Calculus, Fsa, Outcome, input_of, pair};
use crate::grammar::{
    BOUNDARY, CLOSE, Constraint, Direction, MORPHEME_EDGE, OPEN, Offence, Pattern, Regular, Rewrite, Symbol,
};

/// What the strings that a rule reads are made of.
#[derive(Clone, Copy)]
pub struct Alphabet {
    /// The symbols run from 1 to this.
    pub last_symbol: Symbol,
    pub has_boundaries: bool,
}

impl Alphabet {
    pub fn copying(self) -> Fsa {
        let mut symbols: Vec<Symbol> = self.last_symbol.and_earlier().collect();
        if self.has_boundaries {
            symbols.push(BOUNDARY);
        }
        Fsa::any_string(symbols).identity()
    }
}

/// The minimal transducer of `rule`, whose conditions are taken to hold.
pub fn compile(
    rule: &Rewrite,
    Alphabet { last_symbol, has_boundaries }: Alphabet,
    construction: Construction,
    calculus: &Calculus,
) -> Outcome<(Fsa, Vec<Caveat>)> {
    let is_mirrored = rule.direction == Direction::RightToLeft;
    let rule = &if is_mirrored { mirrored(rule) } else { rule.clone() };
    let groups = groups(rule, last_symbol);
    let mut symbols: Vec<Symbol> = groups.keys().copied().collect();
    symbols.sort_unstable();
    let mut alphabet = symbols.clone();
    if has_boundaries {
        alphabet.push(BOUNDARY);
    }
    let aside = calculus.aside();
    let regular = Regular { calculus: &aside, alphabet: &symbols, tuples: &[] };
    let plain = |side: Fsa| aside.minimal(&side.relabel(|label| (label != MORPHEME_EDGE).then_some(label)));
    let mut parts = Vec::new();
    for part in &rule.parts {
        let centre = aside.minimal(&regular.relation(&part.centre)?)?;
        let left = regular.before(&part.left)?;
        let right = regular.after(&part.right)?;
        if has_boundaries {
            parts.extend(boundaries::parts(&centre, &left, &right, &aside)?);
        } else {
            parts.push(Part::new(centre, plain(left)?, plain(right)?, &aside)?);
        }
    }
    let simultaneous = rule.direction == Direction::Simultaneous;
    let batch = Batch { rule, parts, regular, calculus, alphabet: &alphabet, simultaneous };
    let mut caveats = Vec::new();
    let is_classic = !rule.leftmost && rule.length.is_none() && rule.constraints.is_empty();
    let transducer = calculus.minimal(&match construction {
        Construction::MohriSproat if is_classic => mohri_sproat::compile(&batch)?,
        Construction::KaplanKay if is_classic => kaplan_kay::compile(&batch)?,
        _ => gerdemann::compile(&batch, &mut caveats)?,
    })?;
    if rule.constraints.is_empty() && !rule.optional && !rule.once && batch.parts.iter().any(Part::inserts) {
        let lost = aside.complement(&transducer.domain(), &alphabet)?;
        caveats
            .extend(if is_mirrored { lost.reverse() } else { lost }.shortest_string().map(Caveat::Filters));
    }
    let whole = transducer.relabel(|label| match groups.get(&input_of(label)) {
        Some(members) if members.len() > 1 => members.iter().map(|&symbol| pair(symbol, symbol)).collect(),
        _ => vec![label],
    });
    let whole = calculus.minimal(&if is_mirrored { whole.reverse() } else { whole })?;
    if has_boundaries {
        return Ok((aside.compose(&whole, &boundaries::tidying(last_symbol))?, caveats));
    }
    Ok((whole, caveats))
}

fn patterns(rule: &mut Rewrite) -> impl Iterator<Item = &mut Pattern> {
    let constraints = rule.constraints.iter_mut().filter_map(|constraint| match constraint {
        Constraint::Require(pattern) | Constraint::Forbid(pattern) | Constraint::Worsen(pattern) => {
            Some(pattern)
        }
        Constraint::Avoid { offence: Offence::Output(pattern), .. } => Some(pattern),
        Constraint::Avoid { .. } => None,
    });
    rule.parts
        .iter_mut()
        .flat_map(|part| [&mut part.centre, &mut part.left, &mut part.right])
        .chain(constraints)
}

fn mirrored(rule: &Rewrite) -> Rewrite {
    fn mirror(pattern: &mut Pattern) {
        match pattern {
            Pattern::Symbols(symbols) => symbols
                .iter_mut()
                .filter(|s| **s >= OPEN)
                .for_each(|s| *s = if *s == OPEN { CLOSE } else { OPEN }),
            Pattern::Sequence(parts) | Pattern::Union(parts) | Pattern::Intersection(parts) => {
                parts.reverse();
                parts.iter_mut().for_each(mirror);
            }
            Pattern::Difference(a, b) | Pattern::Cross(a, b) => {
                [a, b].into_iter().for_each(|part| mirror(part))
            }
            Pattern::Star(inner) => mirror(inner),
            _ => {}
        }
    }
    let mut rule = rule.clone();
    patterns(&mut rule).for_each(mirror);
    rule.parts.iter_mut().for_each(|part| std::mem::swap(&mut part.left, &mut part.right));
    rule
}

/// The symbols that `rule` only ever copies, and cannot tell apart, under the first of them.
fn groups(rule: &Rewrite, last_symbol: Symbol) -> FxHashMap<Symbol, Vec<Symbol>> {
    let mut traits: Vec<Vec<u32>> = vec![Vec::new(); last_symbol.index() + 1];
    let mut rule = rule.clone();
    let mut pending: Vec<(&Pattern, bool)> = patterns(&mut rule).map(|pattern| (&*pattern, false)).collect();
    let all: Vec<Symbol> = last_symbol.and_earlier().collect();
    let mut fresh = 0;
    while let Some((pattern, is_changed)) = pending.pop() {
        let named = match pattern {
            Pattern::Symbols(symbols) => &symbols[..],
            Pattern::Any if is_changed => &all,
            _ => &[],
        };
        fresh += 1;
        for &symbol in named.iter().filter(|&&symbol| symbol < OPEN) {
            fresh += u32::from(is_changed);
            traits[symbol].push(fresh);
        }
        pending.extend(
            pattern
                .parts()
                .into_iter()
                .map(|part| (part, is_changed || matches!(pattern, Pattern::Cross(..)))),
        );
    }
    let mut firsts = FxHashMap::default();
    let mut groups = FxHashMap::<Symbol, Vec<Symbol>>::default();
    for symbol in last_symbol.and_earlier() {
        groups.entry(*firsts.entry(&traits[symbol]).or_insert(symbol)).or_default().push(symbol);
    }
    groups
}
