//! Violable constraints by worsening: Gerdemann, sections 4 and 5. A candidate loses if it can be
//! had by making another candidate for the same input worse.

use super::gerdemann::{Cell, Flat};
use crate::automata::{Calculus, EPSILON, Fsa, Label, MAX_PAIRED_LABEL, Outcome, State, input_of, pair};
use crate::grammar::{BOUNDARY, CLOSE, OPEN, Offence, Pattern};

/// A star, among the symbols of the input.
const STAR: Label = MAX_PAIRED_LABEL;

/// The candidates with the fewest offences, and whether those are sure to be all that is left.
pub fn avoid(flat: &Flat, candidates: &Fsa, offence: &Offence, permutations: usize) -> Outcome<(Fsa, bool)> {
    let calculus = flat.batch.calculus;
    let alphabet = flat.batch.alphabet;
    let starred = with_stars(flat, candidates, offence)?;
    let seen = |cell: Cell| if cell == Cell::Star { STAR } else { input_of(cell.pair()) };
    let markup = |fsa: &Fsa| calculus.minimal(&fsa.relabel(|label| [seen(flat.cell(label))]));
    let [added, removed] = [pair(EPSILON, STAR), pair(STAR, EPSILON)].map(|label| Fsa::string(&[label]));
    let text = Fsa::any_string(alphabet.to_vec()).identity();
    let any = Fsa::any_string([alphabet, &[STAR]].concat()).identity();
    let add_stars = Fsa::concat([&any, &Fsa::concat([&added, &any]).plus()]);
    let moved = Fsa::union([Fsa::concat([&added, &text, &removed]), Fsa::concat([&removed, &text, &added])]);
    let permute = calculus.minimal(&Fsa::union([&any, &moved]).star())?;
    let mut worse = calculus.image(&markup(&starred)?, &calculus.minimal(&add_stars)?)?;
    for _ in 0..permutations {
        worse = calculus.image(&worse, &permute)?;
    }
    let best = calculus.difference(&starred, &flat.seen_as(&worse, seen))?;
    let is_exact = has_one_count_for_each_input(&markup(&best)?, calculus)?;
    Ok((
        calculus
            .minimal(&best.relabel(|label| [if flat.cell(label) == Cell::Star { EPSILON } else { label }]))?,
        is_exact,
    ))
}

/// Generalised worsening: `worsener` moves the brackets around applications.
pub fn worsen(flat: &Flat, candidates: &Fsa, worsener: &Pattern) -> Outcome {
    let calculus = flat.batch.calculus;
    let seen = |cell: Cell| match cell {
        Cell::Open(_) => OPEN,
        Cell::Close => CLOSE,
        _ if input_of(cell.pair()) == BOUNDARY => EPSILON,
        _ => input_of(cell.pair()),
    };
    let markup = calculus.minimal(&candidates.relabel(|label| [seen(flat.cell(label))]))?;
    let worse = calculus.image(&markup, &calculus.minimal(&flat.batch.regular.relation(worsener)?)?)?;
    calculus.difference(candidates, &flat.seen_as(&worse, seen))
}

/// The candidates with a star after each offence.
fn with_stars(flat: &Flat, candidates: &Fsa, offence: &Offence) -> Outcome {
    let calculus = flat.batch.calculus;
    let ending_in = |last: &[Fsa]| calculus.minimal(&Fsa::concat([flat.anything(), Fsa::concat(last)]));
    // The beginnings that end in an offence, and the whole strings that end in one more.
    let (offending, at_the_end) = match offence {
        Offence::Change => (ending_in(&[flat.close()])?, Fsa::nothing()),
        Offence::RepeatedInsertion => (ending_in(&[flat.insertion(), flat.insertion()])?, Fsa::nothing()),
        Offence::Output(pattern) => {
            let written = Fsa::one_of(flat.labels(|cell| cell.written() != EPSILON));
            let before = flat.batch.regular.before(pattern)?;
            let inside = calculus.intersect(&ending_in(&[written])?, &flat.as_written(&before))?;
            (inside, flat.as_written(&flat.batch.regular.ending_at_edge(pattern)?))
        }
    };
    let star = flat.labels(|cell| cell == Cell::Star)[0];
    let judges = [&offending, &at_the_end];
    // `None` is the state after the last star.
    calculus.minimal(&calculus.explore(
        Some((State::START, [Some(State::START); 2], false)),
        |&key, moves| {
            let Some((state, verdicts, is_starred)) = key else { return Ok(true) };
            let [offends, offends_last] =
                [0, 1].map(|at| verdicts[at].is_some_and(|state| judges[at].is_final(state)));
            if offends && !is_starred {
                moves.push((star, Some((state, verdicts, true))));
                return Ok(false);
            }
            for arc in candidates.arcs(state) {
                let verdicts =
                    [0, 1].map(|at| verdicts[at].and_then(|state| judges[at].step(state, arc.label)));
                moves.push((arc.label, Some((arc.target, verdicts, false))));
            }
            if candidates.is_final(state) && offends_last {
                moves.push((star, None));
            }
            Ok(candidates.is_final(state) && !offends_last)
        },
    )?)
}

/// The exactness test: the relation from inputs to numbers of stars is a function. Two copies of
/// `markup` read one input, and the first's lead in stars must depend on their states alone.
fn has_one_count_for_each_input(markup: &Fsa, calculus: &Calculus) -> Outcome<bool> {
    let gains = STAR.plus(1);
    let loses = STAR.plus(2);
    let square = calculus.explore((State::START, State::START), |&(p, q), moves| {
        let shared = markup.arcs(p).iter().filter(|arc| arc.label != STAR);
        moves.extend(shared.filter_map(|arc| Some((arc.label, (arc.target, markup.step(q, arc.label)?)))));
        moves.extend(markup.step(p, STAR).map(|p| (gains, (p, q))));
        moves.extend(markup.step(q, STAR).map(|q| (loses, (p, q))));
        Ok(markup.is_final(p) && markup.is_final(q))
    })?;
    let square = square.trim();
    let mut leads = vec![None; square.state_count()];
    let mut pending = vec![(State::START, 0_i64)];
    while let Some((state, lead)) = pending.pop() {
        match leads[state].replace(lead) {
            Some(known) if known == lead => {}
            None if lead == 0 || !square.is_final(state) => {
                let after = |label| lead + i64::from(label == gains) - i64::from(label == loses);
                pending.extend(square.arcs(state).iter().map(|arc| (arc.target, after(arc.label))));
            }
            _ => return Ok(false),
        }
    }
    Ok(true)
}
