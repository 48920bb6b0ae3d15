//! The machine of all words, whose labels say what they add to a word.
//!
//! It starts as the partition machine. Each cascade then rewrites one tape of it, and last the
//! morphemes are marked as its purpose needs.

use super::pipeline::Rules;
use super::{holding, rewriting};
use crate::automata::{EPSILON, Fsa, IdSliceInterner, Label, Outcome};
use crate::lexicon::Walker;
use crate::lookup::{Contexts, Emitted};

/// The machine is trim, and may be nondeterministic.
pub struct Surface {
    pub fsa: Fsa,
    /// What each label says, packed. ε says nothing.
    pub labels: Labels,
}

/// What the machine of all words is built for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Purpose {
    /// Each morpheme ends in its sublexicon, and the spellings that are only read are there.
    LookUp,
    /// The same without those spellings.
    StandardLookUp,
    /// Every morpheme is said whole, but for those of the main tape.
    Export,
    /// Each morpheme has its slot before it.
    Check,
}

impl Surface {
    pub fn new(partitions: &Fsa, walker: &Walker, rules: &Rules, purpose: Purpose) -> Outcome<Self> {
        let calculus = walker.calculus;
        let form_tape = walker.grammar.vocabulary.form_tape();
        let mut words = Self::underlying(partitions, walker);
        for (&tape, rewrites) in &rules.other_rewrites {
            words = rewriting::rewritten(&words, tape, rewrites, calculus)?;
        }
        words = rewriting::rewritten(&words, form_tape, &rules.rewrites, calculus)?;
        if let Some(spellings) = &rules.spellings
            && purpose == Purpose::LookUp
        {
            words = rewriting::with_spellings(&words, spellings, &walker.grammar.vocabulary, calculus)?;
        }
        match purpose {
            Purpose::Check => Ok(words),
            Purpose::Export => holding::with_whole_morphemes(&words, walker, Purpose::Export),
            Purpose::LookUp | Purpose::StandardLookUp => {
                let held = holding::with_whole_morphemes(&words, walker, Purpose::LookUp)?;
                // Words then share their endings, and half as many steps are cut from them.
                Ok(Self { fsa: calculus.minimal(&held.fsa)?, ..held })
            }
        }
    }

    /// The words before any rewrite rule.
    pub fn underlying(partitions: &Fsa, walker: &Walker) -> Self {
        let mut labels = Labels::starting_with(&[]);
        let end = walker.pieces.end().plus(walker.boundaries.count() as u32);
        let renamed: Vec<Label> =
            Label::FIRST.until(end).map(|label| labels.intern(&said_by(label, walker))).collect();
        Self { fsa: partitions.relabel(|label| [renamed[label.position()]]), labels }
    }

    pub fn said(&self, label: Label) -> impl Iterator<Item = Emitted> + Clone {
        self.labels[label].iter().copied().map(Emitted::unpack)
    }

    pub fn all_labels(&self) -> impl Iterator<Item = Label> + use<> {
        EPSILON.until(Label::at(self.labels.count()))
    }
}

/// What a piece or a boundary says.
pub fn said_by(label: Label, walker: &Walker) -> Vec<u32> {
    let mut said = Vec::new();
    if let Some(boundary) = walker.boundary(label) {
        said.extend(boundary.values.iter().map(|&(feature, value)| Emitted::Value { feature, value }));
        if boundary.contexts != Contexts::ALL {
            said.push(Emitted::Contexts(boundary.contexts));
        }
        said.push(boundary.next.map_or(Emitted::WordEnd, Emitted::Slot));
    } else {
        for (tape, symbols) in walker.pieces.strings(label).iter().enumerate() {
            said.extend(
                walker.grammar.as_listed(symbols).into_iter().map(|symbol| Emitted::Symbol { tape, symbol }),
            );
        }
    }
    said.into_iter().map(Emitted::pack).collect()
}

/// What each label of a [`Surface`] says, as packed [`Emitted`].
pub type Labels = IdSliceInterner<Label, u32>;
