//! Mohri and Sproat (1996): r ∘ f ∘ replace ∘ l₁ ∘ l₂.
//!
//! Markers are put in only where they are needed, by deterministic automata, so nothing is ever
//! complemented. For a batch, a marker carries the parts that it is about. After r and f, each gap
//! of the input holds one `>`, then a `<₁` for each insertion, then what happens to the text:
//!
//! ```text
//!     >S   <₁ᵢ …   <₂M   <₁ⱼ
//!     │    │       │     └ part j is applied to what follows, if it is there
//!     │    │       └ the parts in M match, and are not applied
//!     │    └ part i inserts
//!     └ the right contexts of the parts in S follow
//! ```

use super::batch::{Batch, without_markers};
use crate::automata::{
    Builder, EPSILON, Fsa, Interner, Label, MAX_PAIRED_LABEL, Outcome, Overflow, State, pair,
};

#[derive(Clone, PartialEq, Eq, Hash)]
enum Marker {
    Right(Vec<usize>),
    Insert(usize),
    Skip(Vec<usize>),
    Apply(usize),
}

/// A simultaneous rule checks its left contexts on the input: r ∘ f ∘ l₁ ∘ l₂ ∘ replace.
pub fn compile(batch: &Batch) -> Outcome {
    let calculus = batch.calculus;
    let last = batch.last_symbol();
    let mut markers = Markers { batch, last, known: Interner::default() };
    let r = markers.r()?;
    let marked = calculus.compose(&r, &markers.f()?)?;
    let replace = markers.replace()?;
    let l = markers.l()?;
    let rest = if batch.simultaneous { [&l, &replace] } else { [&replace, &l] };
    Ok(without_markers(&calculus.compose_all(&marked, rest)?, last))
}

struct Markers<'a> {
    batch: &'a Batch<'a>,
    /// Markers are numbered from after this symbol.
    last: Label,
    known: Interner<Marker>,
}

/// Automata that run side by side. One that has failed is left out.
type Bundle = Vec<(usize, State)>;

fn started(machines: &[Fsa]) -> Bundle {
    (0..machines.len()).map(|i| (i, State::START)).collect()
}

fn stepped(bundle: &Bundle, machines: &[Fsa], symbol: Label) -> Bundle {
    bundle.iter().filter_map(|&(i, state)| Some((i, machines[i].step(state, symbol)?))).collect()
}

fn accepting(bundle: &Bundle, machines: &[Fsa]) -> Vec<usize> {
    let mut parts: Vec<usize> =
        bundle.iter().filter(|&&(i, state)| machines[i].is_final(state)).map(|&(i, _)| i).collect();
    parts.dedup();
    parts
}

/// Where f is in a gap, which it reads backwards.
#[derive(Clone, PartialEq, Eq, Hash)]
enum MarkerPhase {
    /// `>S` is read, and all else is still to be written.
    Entered(Vec<usize>),
    /// `<₁ⱼ` is written.
    Applied(Vec<usize>),
    /// An insertion must come next.
    Owing(Vec<usize>),
    /// `<₂M` is written, and more insertions may come if the flag is set.
    Skipped(Vec<usize>, bool),
    BeforeSymbol,
    BeforeGap,
}

impl Markers<'_> {
    fn label(&mut self, marker: Marker) -> Outcome<Label> {
        let label = self.last.next().plus(self.known.intern(marker));
        if label < MAX_PAIRED_LABEL { Ok(label) } else { Err(Overflow::Markers) }
    }

    fn all(&self) -> impl Iterator<Item = (Label, &Marker)> {
        self.last.next().onwards().zip(self.known.iter())
    }

    /// r = reverse(Marker(Σ* reverse(ρ), 1, {>}, ∅)).
    fn r(&mut self) -> Outcome {
        let Batch { calculus, alphabet, parts, .. } = self.batch;
        let reversed: Vec<Fsa> =
            parts.iter().map(|part| calculus.minimal(&part.right.reverse())).collect::<Outcome<_>>()?;
        let backwards = calculus.explore((started(&reversed), false), |(bundle, is_marked), moves| {
            if *is_marked {
                moves.extend(
                    alphabet
                        .iter()
                        .map(|&symbol| (pair(symbol, symbol), (stepped(bundle, &reversed, symbol), false))),
                );
            } else {
                moves.push((
                    pair(EPSILON, self.label(Marker::Right(accepting(bundle, &reversed)))?),
                    (bundle.clone(), true),
                ));
            }
            Ok(*is_marked)
        })?;
        Ok(calculus.minimal(&backwards)?.reverse())
    }

    /// f = reverse(Marker((Σ ∪ {>})* reverse(φ >), 1, {<₁, <₂}, ∅)).
    ///
    /// Its state has two bundles of reversed φ. The first says where a part may apply, and the
    /// second where it must. They differ in a simultaneous rule, which is not obliged by a match
    /// that runs into an application.
    fn f(&mut self) -> Outcome {
        let Batch { calculus, alphabet, parts, rule, simultaneous, .. } = self.batch;
        let reversed: Vec<Fsa> =
            parts.iter().map(|part| calculus.minimal(&part.domain.reverse())).collect::<Outcome<_>>()?;
        let rights: Vec<(Label, Marker)> =
            self.all().map(|(label, marker)| (label, marker.clone())).collect();
        let begun = |bundle: &Bundle, ended: &[usize]| {
            let mut bundle: Bundle =
                bundle.iter().copied().chain(ended.iter().map(|&i| (i, State::START))).collect();
            bundle.sort_unstable();
            bundle.dedup();
            bundle
        };
        let backwards = calculus.explore(
            (MarkerPhase::BeforeGap, Vec::new(), Vec::new()),
            |(phase, may, must), moves| {
                let kept = |phase| (phase, may.clone(), must.clone());
                let cut = |phase| (phase, may.clone(), if *simultaneous { Vec::new() } else { must.clone() });
                let mut write =
                    |marker, state| self.label(marker).map(|label| moves.push((pair(EPSILON, label), state)));
                let inserting = |ended: &[usize]| {
                    ended.iter().copied().filter(|&i| parts[i].inserts()).collect::<Vec<_>>()
                };
                match phase {
                    MarkerPhase::Entered(ended) | MarkerPhase::Applied(ended) => {
                        let is_copied = matches!(phase, MarkerPhase::Entered(_));
                        if is_copied {
                            for i in accepting(may, &reversed) {
                                write(Marker::Apply(i), cut(MarkerPhase::Applied(ended.clone())))?;
                            }
                        }
                        let obliged = |parts: Vec<usize>| if rule.optional { Vec::new() } else { parts };
                        let skipped =
                            obliged(if is_copied { accepting(must, &reversed) } else { Vec::new() });
                        let all = [skipped.clone(), obliged(inserting(ended))].concat();
                        write(Marker::Skip(all), kept(MarkerPhase::Skipped(ended.clone(), !rule.once)))?;
                        if rule.once && !inserting(ended).is_empty() {
                            write(Marker::Skip(skipped), kept(MarkerPhase::Owing(ended.clone())))?;
                        }
                    }
                    MarkerPhase::Owing(ended) | MarkerPhase::Skipped(ended, true) => {
                        for i in inserting(ended) {
                            write(Marker::Insert(i), cut(MarkerPhase::Skipped(ended.clone(), !rule.once)))?;
                        }
                    }
                    _ => {}
                }
                match phase {
                    MarkerPhase::Skipped(ended, _) => {
                        let state = (MarkerPhase::BeforeSymbol, begun(may, ended), begun(must, ended));
                        moves.push((pair(EPSILON, self.label(Marker::Right(ended.clone()))?), state));
                    }
                    MarkerPhase::BeforeSymbol => moves.extend(alphabet.iter().map(|&symbol| {
                        let [may, must] =
                            [may, must].map(|bundle| begun(&stepped(bundle, &reversed, symbol), &[]));
                        (pair(symbol, symbol), (MarkerPhase::BeforeGap, may, must))
                    })),
                    MarkerPhase::BeforeGap => {
                        moves.extend(rights.iter().filter_map(|(label, marker)| match marker {
                            Marker::Right(ended) => {
                                Some((pair(*label, EPSILON), kept(MarkerPhase::Entered(ended.clone()))))
                            }
                            _ => None,
                        }))
                    }
                    _ => {}
                }
                Ok(*phase == MarkerPhase::BeforeSymbol)
            },
        )?;
        Ok(calculus.minimal(&backwards)?.reverse())
    }

    /// Rewrites φ between `<₁` and a `>` of its part, and deletes the markers inside it.
    fn replace(&self) -> Outcome {
        let Batch { calculus, alphabet, parts, .. } = self.batch;
        let deleted: Vec<Label> = self.all().map(|(label, _)| pair(label, EPSILON)).collect();
        let mut builder = Builder::with_states(1);
        let hub = State::START;
        builder.set_final(hub, true);
        alphabet.iter().for_each(|&symbol| builder.add_arc(hub, pair(symbol, symbol), hub));
        for (label, marker) in self.all() {
            let application = |centre: Fsa| Fsa::concat([Fsa::string(&[pair(label, label)]), centre]);
            match *marker {
                Marker::Right(_) | Marker::Skip(_) => builder.add_arc(hub, pair(label, label), hub),
                Marker::Insert(i) => builder.add_language(
                    hub,
                    &application(calculus.compose(&Fsa::empty_string(), &parts[i].centre)?),
                    hub,
                ),
                Marker::Apply(i) => {
                    // φ starts and ends with a symbol, so the markers around it are not its own.
                    let symbol = Fsa::one_of(alphabet.to_vec());
                    let inner = Fsa::any_string(self.all().map(|(label, _)| label));
                    let stretch = Fsa::concat([&symbol, &Fsa::concat([&inner, &symbol]).star()]).identity();
                    let centre =
                        calculus.compose(&calculus.minimal(&stretch)?, &parts[i].centre.insert(&deleted))?;
                    let ends = self
                        .all()
                        .filter(|(_, marker)| matches!(marker, Marker::Right(ended) if ended.contains(&i)));
                    let ends = Fsa::one_of(ends.map(|(label, _)| pair(label, label)));
                    builder.add_language(hub, &Fsa::concat([application(centre), ends]), hub);
                }
            }
        }
        calculus.minimal(&builder.finish())
    }

    /// l₁ ∘ l₂, where l₁ = Marker(Σ* λ, 2, ∅, {<₁}) passes a `<₁` only after its λ, and
    /// l₂ = Marker(Σ* λ, 3, ∅, {<₂}) passes a `<₂` only after none. They have the same states.
    fn l(&self) -> Outcome {
        let Batch { calculus, alphabet, parts, .. } = self.batch;
        let lefts: Vec<Fsa> = parts.iter().map(|part| part.left.clone()).collect();
        calculus.explore(started(&lefts), |bundle, moves| {
            let held = accepting(bundle, &lefts);
            let passed = self.all().filter(|(_, marker)| match marker {
                Marker::Right(_) => true,
                Marker::Insert(i) | Marker::Apply(i) => held.contains(i),
                Marker::Skip(matching) => !matching.iter().any(|i| held.contains(i)),
            });
            moves.extend(passed.map(|(label, _)| (pair(label, label), bundle.clone())));
            moves.extend(
                alphabet.iter().map(|&symbol| (pair(symbol, symbol), stepped(bundle, &lefts, symbol))),
            );
            Ok(true)
        })
    }
}
