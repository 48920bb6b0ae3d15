//! Definition 2.6 of Grimley-Evans, Kiraz and Pulman, and Koskenniemi's parallel reading.

use super::matching::{Item, holds_after, holds_before};
use crate::grammar::{
    Arrow, Case, Centre, Coercion, Context, Grammar, NOTHING, Tuple, Value, View, strings_of,
};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Morpheme {
    pub sublexica: Vec<usize>,
    pub pieces: Vec<Centre>,
}

/// A word divided into morphemes and partitions, with its features after agreement.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct PartitionedWord {
    pub morphemes: Vec<Morpheme>,
    pub values: Vec<Value>,
}

/// The pieces of one morpheme from `start` up to `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stretch {
    pub morpheme: usize,
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Copy, Debug)]
pub enum Fault<'g> {
    /// Against condition (1).
    Unlicensed(Stretch),
    /// Against condition (2).
    Disallowed(Stretch, &'g Case),
}

impl PartitionedWord {
    pub fn tuples(&self, stretch: Stretch) -> Centre {
        self.morphemes[stretch.morpheme].pieces[stretch.start..stretch.end].concat()
    }

    /// Each piece by itself.
    pub fn partitions(&self) -> impl Iterator<Item = Stretch> {
        self.stretches().filter(|stretch| stretch.end == stretch.start + 1)
    }

    fn stretches(&self) -> impl Iterator<Item = Stretch> {
        self.morphemes.iter().map(|one| one.pieces.len()).enumerate().flat_map(|(morpheme, count)| {
            (0..=count)
                .flat_map(move |start| (start..=count).map(move |end| Stretch { morpheme, start, end }))
        })
    }

    /// Definition 2.3: the rules that contextually allow `stretch`.
    pub fn licences<'g>(&self, grammar: &'g Grammar, stretch: Stretch) -> impl Iterator<Item = &'g Case> {
        let tuples = self.tuples(stretch);
        let has_centre = move |case: &&Case| case.licenses() && case.centres.contains(&tuples);
        grammar.cases.iter().filter(has_centre).filter(move |case| self.is_in_context(case, stretch))
    }

    /// Why the grammar does not accept this derivation. None, if it does.
    pub fn faults<'g>(&self, grammar: &'g Grammar) -> Vec<Fault<'g>> {
        if grammar.settings.parallel {
            return self.parallel_faults(grammar);
        }
        let unlicensed = self.partitions().filter(|&one| self.licences(grammar, one).next().is_none());
        let mut faults: Vec<Fault> = unlicensed.map(Fault::Unlicensed).collect();
        let tapes = grammar.vocabulary.tapes.len();
        let lexical_tapes = grammar.vocabulary.lexical_tapes();
        let is_governed = |stretch: &Stretch| match grammar.settings.coercion {
            Coercion::AnyRun => true,
            Coercion::OnePartition => stretch.end == stretch.start + 1,
            Coercion::AtMostOnePartition => stretch.end <= stretch.start + 1,
        };
        let governed: Vec<_> = self
            .stretches()
            .filter(is_governed)
            .map(|one| (one, strings_of(&self.tuples(one), tapes)))
            .collect();
        for case in grammar.cases.iter().filter(|case| case.coerces()) {
            let centres: Vec<_> = case.centres.iter().map(|centre| strings_of(centre, tapes)).collect();
            // Definition 2.4.
            for (stretch, strings) in &governed {
                let is_lexical_centre =
                    centres.iter().any(|centre| lexical_tapes.iter().all(|&t| centre[t] == strings[t]));
                let is_wrong =
                    is_lexical_centre && centres.contains(strings) == (case.arrow == Arrow::Prohibits);
                faults.extend(
                    (is_wrong && self.is_in_context(case, *stretch))
                        .then_some(Fault::Disallowed(*stretch, case)),
                );
            }
        }
        faults
    }

    fn parallel_faults<'g>(&self, grammar: &'g Grammar) -> Vec<Fault<'g>> {
        let tape = grammar.vocabulary.lexical_tapes()[0];
        let lexical = |pairs: &[Tuple]| pairs.iter().map(|pair| pair[tape]).collect::<Vec<_>>();
        let is_insertion = |pairs: &[Tuple]| pairs.iter().all(|pair| pair[tape] == NOTHING);
        let mut faults = Vec::new();
        for (case, stretch) in
            grammar.cases.iter().flat_map(|case| self.stretches().map(move |one| (case, one)))
        {
            let pairs = self.tuples(stretch);
            let is_centre = !pairs.is_empty() && case.centres.contains(&pairs);
            let insertions: Vec<&Centre> =
                case.centres.iter().filter(|one| !one.is_empty() && is_insertion(one)).collect();
            let has_domain =
                !pairs.is_empty() && case.centres.iter().any(|centre| lexical(centre) == lexical(&pairs));
            let breaks = |context: &Context| match case.arrow {
                Arrow::Allows => false,
                Arrow::Prohibits => is_centre,
                _ if !is_insertion(&pairs) => has_domain && !is_centre,
                _ if insertions.is_empty() => false,
                _ if context.left.is_empty() || context.right.is_empty() => {
                    let (before, after) = self.around(stretch);
                    let [before, after] =
                        [before, after].map(|side| side.into_iter().flatten().cloned().collect::<Centre>());
                    let adjoins = |one: &&Centre| {
                        if context.right.is_empty() { after.starts_with(one) } else { before.ends_with(one) }
                    };
                    pairs.is_empty() && !insertions.iter().any(adjoins)
                }
                _ => {
                    !is_centre && (pairs.is_empty() || has_domain || grammar.settings.epenthesis_covers_runs)
                }
            };
            if case.licenses() && is_centre && !self.is_in_context(case, stretch) {
                faults.push(Fault::Unlicensed(stretch));
            }
            if case.contexts.iter().any(|context| breaks(context) && self.holds(context, stretch)) {
                faults.push(Fault::Disallowed(stretch, case));
            }
        }
        faults
    }

    fn is_in_context(&self, case: &Case, stretch: Stretch) -> bool {
        case.contexts.iter().any(|context| self.holds(context, stretch))
    }

    fn holds(&self, context: &Context, stretch: Stretch) -> bool {
        self.features_hold(context, stretch)
            && self.left_holds(context, stretch)
            && self.right_holds(context, stretch)
    }

    pub fn features_hold(&self, context: &Context, stretch: Stretch) -> bool {
        let sublexica = &self.morphemes[stretch.morpheme].sublexica;
        context
            .conditions
            .iter()
            .all(|asked| asked.admits(sublexica) && asked.features.allows_all(&self.values))
    }

    pub fn left_holds(&self, context: &Context, stretch: Stretch) -> bool {
        context.left.iter().all(|view| holds_before(&view.pattern, &seen(view, &self.around(stretch).0)))
    }

    pub fn right_holds(&self, context: &Context, stretch: Stretch) -> bool {
        context.right.iter().all(|view| holds_after(&view.pattern, &seen(view, &self.around(stretch).1)))
    }

    /// The tuples on each side of `stretch`, with `None` for a morpheme boundary.
    fn around(&self, stretch: Stretch) -> (Vec<Option<&Tuple>>, Vec<Option<&Tuple>>) {
        let mut before = Vec::new();
        let mut after = Vec::new();
        for (at, morpheme) in self.morphemes.iter().enumerate() {
            if at <= stretch.morpheme {
                before.push(None);
            }
            for (position, piece) in morpheme.pieces.iter().enumerate() {
                if (at, position) < (stretch.morpheme, stretch.start) {
                    before.extend(piece.iter().map(Some));
                } else if (at, position) >= (stretch.morpheme, stretch.end) {
                    after.extend(piece.iter().map(Some));
                }
            }
            if at >= stretch.morpheme {
                after.push(None);
            }
        }
        (before, after)
    }
}

fn seen<'a>(view: &View, side: &[Option<&'a Tuple>]) -> Vec<Item<'a>> {
    let item = |tuple: &Option<&'a Tuple>| match (*tuple, view.tape) {
        (None, _) => Some(Item::MorphemeEdge),
        (Some(tuple), None) => Some(Item::Tuple(tuple)),
        (Some(tuple), Some(tape)) => (tuple[tape] != NOTHING).then_some(Item::Symbol(tuple[tape])),
    };
    side.iter().filter_map(item).collect()
}
