//! The automaton of the partition rules without the lexicon, as it is exported.

use super::att::Transducer;
use crate::automata::IdInterner;
use crate::compile::Compiler;
use crate::error::Result;
use crate::grammar::Pieces;
use crate::rules::Paper;

/// An acceptor of partitions. A morpheme ends in `+`, with the conditions of rules that hold of it.
pub fn rules_alone(compiler: &Compiler) -> Result<Transducer> {
    let grammar = compiler.grammar;
    let pieces = Pieces::of(grammar);
    let gram = compiler.gram(&pieces, compiler.strategy.paper().unwrap_or(Paper::KaplanKay))?;
    let fsa = compiler.stage("removing the marks", || gram.without_marks(&compiler.calculus))?;
    let end = |truths: &Vec<u32>| {
        let conditions =
            truths.iter().map(|&one| format!(" [{}]", grammar.show_condition(&pieces.conditions[one])));
        format!("+{}", conditions.collect::<String>())
    };
    let names =
        pieces.labels().map(|piece| grammar.show_centre(pieces.centre(piece))).chain(gram.kinds().map(end));
    let mut pairs = IdInterner::starting_with(Default::default());
    let labels: Vec<_> = names.map(|name| pairs.intern((name.clone(), name))).collect();
    Ok(Transducer { fsa: fsa.relabel(|label| [labels[label.position()]]), pairs, warning: None })
}
