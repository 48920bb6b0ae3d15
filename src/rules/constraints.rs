//! The preprocessing that all strategies share: rules as restrictions and prohibitions, with those
//! that have the same contexts made one.

use indexmap::IndexMap;

use super::sides::Sides;
use super::spans::Spans;
use crate::automata::{Calculus, Fsa, Interner, Label, Outcome};
use crate::grammar::{Arrow, Case, Centre, Context, Grammar, NOTHING, Pattern, Pieces, View};

/// A context by the numbers of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Setting {
    pub left: u32,
    pub right: u32,
    /// In [`Constraints::demands`].
    pub condition: Option<u32>,
}

pub struct Constraint {
    /// A minimal automaton over pieces. In a restriction, all its strings are equally long.
    pub spans: Fsa,
    pub contexts: Vec<Setting>,
    /// A span may stand only in one of the contexts. Otherwise there is one, and it may not.
    pub restricts: bool,
}

pub struct Constraints {
    pub sides: Sides,
    pub all: Vec<Constraint>,
    /// Sets of the conditions in [`Pieces`], which hold when all their members do.
    demands: Interner<Vec<u32>>,
}

struct Collector<'a> {
    spans: Spans<'a>,
    sides: Sides,
    demands: Interner<Vec<u32>>,
    restrictions: IndexMap<(Vec<Setting>, usize), Vec<Fsa>>,
    prohibitions: IndexMap<Setting, Vec<Fsa>>,
}

impl Constraints {
    pub fn new(grammar: &Grammar, pieces: &Pieces, calculus: &Calculus) -> Outcome<Self> {
        Self::of_cases(&grammar.cases, grammar, pieces, calculus)
    }

    /// A piece that none of `cases` licenses is left free.
    pub fn of_cases(
        cases: &[Case],
        grammar: &Grammar,
        pieces: &Pieces,
        calculus: &Calculus,
    ) -> Outcome<Self> {
        let spans = Spans { grammar, pieces, calculus };
        let mut collector = Collector {
            spans,
            sides: Sides::new(pieces),
            demands: Default::default(),
            restrictions: IndexMap::new(),
            prohibitions: IndexMap::new(),
        };
        if grammar.settings.parallel {
            cases.iter().try_for_each(|case| collector.add_parallel(case))?;
        } else {
            collector.add_partition_rules(cases)?;
        }
        let restrictions =
            collector.restrictions.into_iter().map(|((contexts, _), spans)| (spans, contexts, true));
        let prohibitions =
            collector.prohibitions.into_iter().map(|(context, spans)| (spans, vec![context], false));
        let mut all = Vec::new();
        for (spans, contexts, restricts) in restrictions.chain(prohibitions) {
            let spans = calculus.minimal(&Fsa::union(spans))?;
            if !spans.accepts_nothing() {
                all.push(Constraint { spans, contexts, restricts });
            }
        }
        Ok(Self { sides: collector.sides, all, demands: collector.demands })
    }

    /// Whether a context's `condition` holds of a morpheme with these `truths`, in rising order.
    pub fn holds(&self, condition: u32, truths: &[u32]) -> bool {
        self.demands[condition].iter().all(|asked| truths.binary_search(asked).is_ok())
    }
}

impl Collector<'_> {
    fn setting(&mut self, context: &Context) -> Outcome<Setting> {
        let asked: Vec<u32> =
            context.conditions.iter().filter_map(|one| self.spans.pieces.conditions.find(one)).collect();
        Ok(Setting {
            left: self.sides.side(true, &context.left, self.spans.calculus)?,
            right: self.sides.side(false, &context.right, self.spans.calculus)?,
            condition: (!asked.is_empty()).then(|| self.demands.intern(asked)),
        })
    }

    fn settings(&mut self, case: &Case) -> Outcome<Vec<Setting>> {
        case.contexts.iter().map(|context| self.setting(context)).collect()
    }

    fn restrict(&mut self, spans: Fsa, length: usize, mut contexts: Vec<Setting>) -> Outcome<()> {
        contexts.sort_unstable();
        contexts.dedup();
        if !contexts.contains(&self.setting(&Context::default())?) {
            self.restrictions.entry((contexts, length)).or_default().push(spans);
        }
        Ok(())
    }

    fn prohibit(&mut self, spans: &[Fsa], context: &Context) -> Outcome<()> {
        let setting = self.setting(context)?;
        self.prohibitions.entry(setting).or_default().extend_from_slice(spans);
        Ok(())
    }

    /// Definition 2.6: a partition needs the context of any one rule that has it as a centre.
    fn add_partition_rules(&mut self, cases: &[Case]) -> Outcome<()> {
        let mut allowed: IndexMap<Label, Vec<Setting>> = IndexMap::new();
        for case in cases {
            let contexts = self.settings(case)?;
            if case.licenses() {
                for piece in case.centres.iter().filter_map(|centre| self.spans.pieces.find(centre)) {
                    allowed.entry(piece).or_default().extend(&contexts);
                }
            }
            if case.coerces() {
                let spans = self.spans.disallowed(case)?;
                case.contexts.iter().try_for_each(|context| self.prohibit(&spans, context))?;
            }
        }
        allowed
            .into_iter()
            .try_for_each(|(piece, contexts)| self.restrict(Fsa::string(&[piece]), 1, contexts))
    }

    /// Koskenniemi's reading: each rule holds by itself.
    fn add_parallel(&mut self, case: &Case) -> Outcome<()> {
        let centres: Vec<&Centre> = case.centres.iter().filter(|centre| !centre.is_empty()).collect();
        if case.licenses() {
            for centre in &centres {
                let contexts = self.settings(case)?;
                self.restrict(self.spans.exactly([*centre]), centre.len(), contexts)?;
            }
        }
        if !case.coerces() {
            return Ok(());
        }
        let tape = self.spans.grammar.vocabulary.lexical_tapes()[0];
        let (inserted, others): (Vec<&Centre>, Vec<&Centre>) =
            centres.iter().partition(|centre| centre.iter().all(|pair| pair[tape] == NOTHING));
        for context in &case.contexts {
            if case.arrow == Arrow::Prohibits {
                self.prohibit(&[self.spans.exactly(centres.iter().copied())], context)?;
                continue;
            }
            self.prohibit(&[self.spans.other_realisations(&others, false)?], context)?;
            if inserted.is_empty() {
            } else if context.left.is_empty() || context.right.is_empty() {
                self.prohibit(&[Fsa::empty_string()], &lacking(&inserted, context))?;
            } else {
                self.prohibit(&[self.spans.other_realisations(&inserted, true)?], context)?;
            }
        }
        Ok(())
    }
}

/// Kaplan and Kay's third case of Coerce: an insertion with one context must stand next to every
/// match of it. This is the context in which it does not.
fn lacking(centres: &[&Centre], context: &Context) -> Context {
    let tuple = |pair: &Vec<_>| Pattern::Tuple(pair.iter().map(|&symbol| Some(vec![symbol])).collect());
    let inserted = centres.iter().map(|centre| Pattern::Sequence(centre.iter().map(tuple).collect()));
    let mut context = context.clone();
    let inserted = Pattern::Union(inserted.collect());
    let is_right = context.right.is_empty();
    let outwards = |near, far| Pattern::Sequence(if is_right { vec![near, far] } else { vec![far, near] });
    let other = Pattern::Difference(
        Box::new(Pattern::any_string()),
        Box::new(outwards(inserted, Pattern::any_string())),
    );
    let side = if is_right { &mut context.right } else { &mut context.left };
    side.push(View { tape: None, pattern: outwards(other, Pattern::WordBoundary) });
    context
}
