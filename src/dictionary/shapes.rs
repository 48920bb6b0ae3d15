//! The machines that printed stems are fitted with.
//!
//! Each is the grammar's own, with one change of the lexicon: in place of lexemes it has every
//! pattern with any root, or else every whole stem. It has only the forms that a dictionary cites.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use crate::compile::{Compiler, Purpose};
use crate::error::Result;
use crate::grammar::{
    FeatureSet, Features, Grammar, LexemeClass, Lexicon, OpenEntry, Pattern, Shape, Slot, Sources, Sublexicon,
};
use crate::limits::Limits;
use crate::lookup::Frozen;

/// The analyses of one printed stem that are weighed.
const MOST_ANALYSES: usize = 1000;

/// Each of `shapes` with any string of the letters and the lengths that the roots of `class` have.
pub fn patterned(class: &LexemeClass, shapes: &[Shape]) -> Vec<OpenEntry> {
    let roots = || class.written.iter().map(|lexeme| &lexeme.root);
    let radical = Pattern::Symbols(roots().flatten().copied().collect::<BTreeSet<_>>().into_iter().collect());
    let lengths: BTreeSet<usize> = roots().map(Vec::len).filter(|&length| length > 0).collect();
    let root = Pattern::Union(
        lengths.into_iter().map(|length| Pattern::Sequence(vec![radical.clone(); length])).collect(),
    );
    let entry = |shape: &Shape| {
        let forms = [root.clone()].into_iter().chain(shape.forms.iter().map(|form| Pattern::string(form)));
        OpenEntry { forms: forms.collect(), features: shape.features.clone() }
    };
    shapes.iter().map(entry).collect()
}

pub fn whole(class: &LexemeClass) -> Vec<OpenEntry> {
    let shapes = class.whole_shapes.iter();
    shapes.map(|shape| OpenEntry { forms: shape.forms.clone(), features: shape.features.clone() }).collect()
}

/// The machine whose lexemes are `entries`, each of which overrules the features of `class`.
pub fn machine(
    compiler: &Compiler,
    own: usize,
    class: &LexemeClass,
    entries: Vec<OpenEntry>,
    purpose: Purpose,
    limits: &Limits,
) -> Result<Frozen> {
    let grammar = compiler.grammar;
    let features = &grammar.vocabulary.features;
    let mut lexicon = bare_words(grammar, own);
    for entry in entries {
        for cited in &grammar.sublexica()[own].citations {
            let all = as_cited(&entry.features, cited, class, features);
            for in_role in in_each_role(&all, class, features) {
                let Some(features) = in_role.unify(&cited.as_demand()) else { continue };
                lexicon.sublexica[own].open_entries.push(OpenEntry { features, ..entry.clone() });
            }
        }
    }
    let mut narrowed = grammar.with_lexicon(lexicon);
    // Results that differ in a hidden feature must stay apart here, and need no lemma.
    narrowed.vocabulary.features.0.iter_mut().for_each(|feature| feature.is_hidden = false);
    narrowed.vocabulary.sublexica.iter_mut().for_each(|outline| outline.citations.clear());
    narrowed.vocabulary.derived.clear();
    narrowed.vocabulary.cutoffs.clear();
    narrowed.vocabulary.cues.clear();
    let sources = Sources { files: vec![compiler.sources.files[0].clone()], ..Sources::default() };
    let compiler = Compiler { sources: &sources, progress: &|_| {}, ..compiler.with_lexicon_of(&narrowed)? };
    let mut limits = limits.clone();
    limits.results = MOST_ANALYSES;
    Frozen::compile_bare(&compiler, purpose, &limits)
}

/// The features of a stem whose pattern has `own`. The form in which it is `cited` can show that it is
/// not as usual, as the -u of ʿumaru shows a diptote.
fn as_cited(own: &FeatureSet, cited: &FeatureSet, class: &LexemeClass, features: &Features) -> FeatureSet {
    let mut all = class.with_pattern(own, features);
    for feature in (0..features.count()).filter(|&feature| !own.restricts(feature, features)) {
        if !class.usual.allowed(feature).any(|value| cited.allows(feature, value)) {
            all.0[feature] = cited.0[feature];
        }
    }
    all
}

/// `own` with what each role adds, such as `number=pl`, which no affix may be there to supply.
fn in_each_role(own: &FeatureSet, class: &LexemeClass, features: &Features) -> IndexSet<FeatureSet> {
    class.roles.iter().map(|role| role.features.overruled_by(own, features)).collect()
}

/// The lexicon of the words that have a lexeme of sublexicon number `own` and no optional morpheme.
/// It has no lexemes yet.
fn bare_words(grammar: &Grammar, own: usize) -> Lexicon {
    let mut bare = Lexicon::default();
    let Some(lexicon) = &grammar.lexicon else { return bare };
    let has_own = |slot: &Slot| slot.sublexica.contains(&own);
    for template in lexicon.templates.iter().filter(|template| template.iter().any(has_own)) {
        let slots = template.iter().filter(|slot| !slot.optional || has_own(slot));
        bare.templates.push(slots.map(|slot| Slot { optional: false, ..slot.clone() }).collect());
    }
    for (at, one) in lexicon.sublexica.iter().enumerate() {
        let mut copy = Sublexicon {
            name: one.name.clone(),
            tape: one.tape,
            further_tapes: one.further_tapes.clone(),
            ..Sublexicon::default()
        };
        if at != own && bare.is_in_a_template(at) {
            copy.entries = one.entries.clone();
            copy.exceptions = one.exceptions.clone();
        }
        bare.sublexica.push(copy);
    }
    bare.irregular_stems = lexicon.irregular_stems.clone();
    bare.notes = lexicon.notes.clone();
    bare
}
