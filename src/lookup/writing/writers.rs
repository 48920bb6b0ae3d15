//! The transducers that take a finished form to another script.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::automata::{Builder, EPSILON, Fsa, Label, MAX_PAIRED_LABEL, State, output_of, path_to};
use crate::grammar::{Script, Symbol};
use crate::lookup::Frozen;
use crate::lookup::file::envelope::Section;

/// The label that stands for "is final" in the section, where ε:ε cannot occur.
const FINAL: Label = EPSILON;

/// A transducer as triples of source, label and target.
pub fn flattened(fsa: Option<&Fsa>) -> Vec<u32> {
    let Some(fsa) = fsa else { return Vec::new() };
    let finals = fsa.states().filter(|&state| fsa.is_final(state)).map(|state| [state.0, FINAL.0, state.0]);
    fsa.all_arcs()
        .map(|(source, arc)| [source.0, arc.label.0, arc.target.0])
        .chain(finals)
        .flatten()
        .collect()
}

/// `None` if there are no triples, or if they name more states than they can reach.
fn unflattened(words: &[u32]) -> Option<Fsa> {
    let (triples, _) = words.as_chunks::<3>();
    let last = triples.iter().map(|&[source, _, target]| source.max(target) as usize).max()?;
    let mut builder = Builder::with_states((last <= triples.len()).then_some(last + 1)?);
    for &[source, label, target] in triples {
        match Label(label) {
            FINAL => builder.set_final(State(source), true),
            label => builder.add_arc(State(source), label, State(target)),
        }
    }
    Some(builder.finish())
}

impl Frozen {
    /// `None` for a script without rules.
    pub fn writer(&self, script: Script) -> Option<&Fsa> {
        let read = || {
            let mut words = self.words(Section::Writers).iter();
            let sizes = self.header.writer_sizes.iter();
            sizes.map(|&size| unflattened(&Vec::from_iter(words.by_ref().take(size)))).collect()
        };
        let number = match script {
            Script::Native => return None,
            Script::Latin => 0,
            Script::Declared(number) => number.checked_add(1)?,
        };
        self.writers.get_or_init(read).get(number)?.as_ref()
    }

    /// The shortest result of the rules of `script`.
    pub fn rewritten_for(&self, script: Script, form: &[Symbol]) -> Option<Vec<Symbol>> {
        let writer = self.writer(script)?;
        if form.iter().any(|&symbol| symbol > MAX_PAIRED_LABEL) {
            return None;
        }
        // Breadth first over a state and the symbols read, each with its parent and what led to it.
        let mut reached = IndexMap::with_capacity_and_hasher(8 * form.len(), FxBuildHasher);
        reached.insert((State::START, 0), (0, EPSILON));
        for number in 0..self.limits.states {
            let (&(state, at), _) = reached.get_index(number)?;
            if at == form.len() && writer.is_final(state) {
                let mut written = Vec::new();
                path_to(number, |at| reached[at], &mut written);
                return Some(written);
            }
            for (read, at) in [(EPSILON, at)].into_iter().chain(form.get(at).map(|&symbol| (symbol, at + 1)))
            {
                for arc in writer.arcs_reading(state, read) {
                    reached.entry((arc.target, at)).or_insert((number, output_of(arc.label)));
                }
            }
        }
        None
    }
}
