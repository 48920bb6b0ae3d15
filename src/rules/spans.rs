//! The stretches of pieces that an obligatory rule rules out in its contexts: `cₗ − cₛ` in EKP's
//! equation 9, and `τ̄` in Kaplan and Kay's Coerce.

use indexmap::IndexMap;

use crate::automata::{Calculus, Fsa, Label, Outcome};
use crate::grammar::{Arrow, Case, Centre, Coercion, Grammar, NOTHING, Pieces, Strings, Symbol, strings_of};

pub struct Spans<'a> {
    pub grammar: &'a Grammar,
    pub pieces: &'a Pieces,
    pub calculus: &'a Calculus,
}

impl Spans<'_> {
    /// Definition 2.4: runs of partitions with a centre's lexical strings and another surface.
    pub fn disallowed(&self, case: &Case) -> Outcome<Vec<Fsa>> {
        let vocabulary = &self.grammar.vocabulary;
        let lexical_tapes = vocabulary.lexical_tapes();
        let mut groups: IndexMap<Strings, Vec<Strings>> = IndexMap::new();
        for strings in case.centres.iter().map(|centre| strings_of(centre, vocabulary.tapes.len())) {
            groups
                .entry(lexical_tapes.iter().map(|&tape| strings[tape].clone()).collect())
                .or_default()
                .push(strings);
        }
        groups
            .values()
            .map(|written| self.runs(written, &lexical_tapes, case.arrow == Arrow::Prohibits))
            .collect()
    }

    /// The runs with the lexical strings that all of `written` share: those that are among
    /// `written` if `listed`, and else those that are not.
    fn runs(&self, written: &[Strings], lexical_tapes: &[usize], listed: bool) -> Outcome {
        let wanted = &written[0];
        let is_inside = |part: &[Symbol], whole: &[Symbol]| {
            part.is_empty() || whole.windows(part.len()).any(|w| w == part)
        };
        let fits = |&piece: &Label| {
            lexical_tapes.iter().all(|&t| is_inside(&self.pieces.strings(piece)[t], &wanted[t]))
        };
        let candidates: Vec<Label> = self.pieces.labels().filter(fits).collect();
        let coercion = self.grammar.settings.coercion;
        // What was read on each tape, whether that still begins one of `written`, and whether anything was.
        let start: (Strings, bool, bool) = (vec![Vec::new(); wanted.len()], true, false);
        self.calculus.explore(start, |(read, is_on_track, has_begun), moves| {
            let may_go_on = !has_begun || coercion == Coercion::AnyRun;
            let next_pieces = if may_go_on { &candidates[..] } else { &[] };
            for &piece in next_pieces {
                let mut read: Strings =
                    read.iter().zip(self.pieces.strings(piece)).map(|(a, b)| [&a[..], b].concat()).collect();
                if lexical_tapes.iter().all(|&tape| wanted[tape].starts_with(&read[tape])) {
                    let begins =
                        |one: &Strings| one.iter().zip(&read).all(|(whole, part)| whole.starts_with(part));
                    let is_on_track = *is_on_track && written.iter().any(begins);
                    (0..read.len())
                        .filter(|t| !is_on_track && !lexical_tapes.contains(t))
                        .for_each(|t| read[t].clear());
                    moves.push((piece, (read, is_on_track, true)));
                }
            }
            let is_complete = lexical_tapes.iter().all(|&tape| read[tape] == wanted[tape]);
            let is_long_enough = *has_begun || coercion != Coercion::OnePartition;
            Ok(is_complete && is_long_enough && (*is_on_track && written.contains(read)) == listed)
        })
    }

    /// In the parallel reading, where each pair is a piece.
    pub fn exactly<'c>(&self, centres: impl IntoIterator<Item = &'c Centre>) -> Fsa {
        let labels =
            |centre: &Centre| centre.chunks(1).filter_map(|pair| self.pieces.find(pair)).collect::<Vec<_>>();
        Fsa::union(centres.into_iter().map(|centre| Fsa::string(&labels(centre))))
    }

    /// Kaplan and Kay, section 7.4: `X ∘ π* − τ`, where X is the domain of τ. For epenthesis, X also
    /// holds the empty string, or is `0*`.
    pub fn other_realisations(&self, centres: &[&Centre], is_epenthesis: bool) -> Outcome {
        let tape = self.grammar.vocabulary.lexical_tapes()[0];
        let reading = |symbol| {
            Fsa::one_of(self.pieces.labels().filter(|&piece| self.pieces.centre(piece)[0][tape] == symbol))
        };
        let domain = Fsa::union(
            centres.iter().map(|centre| Fsa::concat(centre.iter().map(|pair| reading(pair[tape])))),
        );
        let governed = match is_epenthesis {
            false => domain,
            true if self.grammar.settings.epenthesis_covers_runs => reading(NOTHING).star(),
            true => domain.optional(),
        };
        self.calculus.difference(&governed, &self.exactly(centres.iter().copied()))
    }
}
