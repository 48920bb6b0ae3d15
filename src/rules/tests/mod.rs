//! Every strategy, and look-up after it, held to the interpreter on random grammars.

mod dice;
mod recipe;

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

use self::dice::Dice;
use self::recipe::Recipe;
use super::{Constraints, Gram, Paper, Strategy};
use crate::automata::{Calculus, Fsa, Label, Overflow, State};
use crate::compile::Compiler;
use crate::grammar::{Grammar, NOTHING, Pieces, Query, strings_of};
use crate::interpreter::{Fault, PartitionedWord, words};
use crate::lexicon::Walker;
use crate::limits::Limits;
use crate::lookup::{Frozen, Matching, Results, SymbolWord};
use crate::workbench::partitioned_word;

/// Derivations are compared up to this many pieces, or to one less if the grammar has more than [`FEW_PIECES`].
const SIZE: usize = 4;
const FEW_PIECES: usize = 7;
/// A literal strategy may give up past this.
const MOST_STATES: usize = 50_000;

fn word_of(derivation: &PartitionedWord, grammar: &Grammar) -> (Vec<Vec<Label>>, Vec<u8>) {
    let tuples = derivation.morphemes.iter().flat_map(|morpheme| morpheme.pieces.iter().flatten());
    let tapes = strings_of(tuples, grammar.vocabulary.tapes.len());
    (tapes.iter().map(|symbols| grammar.as_listed(symbols)).collect(), derivation.values.clone())
}

/// The derivations of at most `most` pieces that `machine` accepts.
fn derivations(machine: &Fsa, most: usize, walker: &Walker) -> BTreeSet<PartitionedWord> {
    let short = Calculus::new(usize::MAX, None).explore((State::START, 0), |&(state, size), moves| {
        let is_piece = |label| walker.boundary(label).is_none();
        let arcs = machine
            .arcs(state)
            .iter()
            .map(|arc| (arc.label, (arc.target, size + usize::from(is_piece(arc.label)))));
        moves.extend(arcs.filter(|(_, (_, size))| *size <= most));
        Ok(machine.is_final(state))
    });
    short.unwrap().strings().map(|labels| partitioned_word(&labels, walker)).collect()
}

/// Some of the words, each generated from its lexical tapes and analysed from its form.
fn check_look_up(expected: &BTreeSet<PartitionedWord>, size: usize, compiler: &Compiler, limits: &Limits) {
    let grammar = compiler.grammar;
    let mut found = Results::default();
    let frozen = Frozen::compile(compiler, limits).unwrap();
    let all: BTreeSet<_> = expected.iter().map(|one| word_of(one, grammar)).collect();
    let plain = |word: &SymbolWord| {
        (
            word.tapes.iter().map(|tape| tape.iter().copied().filter(|&s| s != NOTHING).collect()).collect(),
            word.values.clone(),
        )
    };
    let check = |found: &Results, wanted: &(Vec<Vec<Label>>, Vec<u8>)| {
        let words: Vec<(Vec<Vec<Label>>, _)> = found.words(&frozen).iter().map(plain).collect();
        assert!(found.is_capped() || words.contains(wanted), "{wanted:?} is lost");
        let is_small = |word: &&(Vec<Vec<Label>>, _)| word.0.concat().len() <= size;
        assert!(words.iter().filter(is_small).all(|word| all.contains(word)), "a word is made up");
    };
    for word in all.iter().step_by(all.len() / 3 + 1) {
        let tapes =
            word.0.iter().enumerate().map(|(tape, symbols)| (tape > 0).then(|| symbols.clone())).collect();
        frozen.generate(&Query { tapes, ..grammar.vocabulary.any_word() }, &mut found).unwrap();
        check(&found, word);
        frozen
            .analyze(
                &grammar.vocabulary.write(&word.0[0], crate::Script::Native),
                Matching::new(true, false),
                &mut found,
            )
            .unwrap();
        check(&found, word);
    }
}

/// What one grammar has put to the test.
struct Trial {
    /// It accepts three derivations or more.
    has_words: bool,
    /// Beside that, it has one whose only faults are against obligatory rules.
    coerces: bool,
    /// In that one, something is not inserted that must be.
    forces_insertion: bool,
    is_of_full_size: bool,
    finished: Vec<Strategy>,
}

/// Panics unless all that `recipe` compiles to is what the interpreter makes of it.
fn check(recipe: &Recipe) -> Trial {
    let (grammar, sources) = recipe.build().unwrap_or_else(|error| panic!("{error}"));
    let pieces = Pieces::of(&grammar);
    let size = if pieces.count() <= FEW_PIECES { SIZE } else { SIZE - 1 };
    let mut expected = BTreeSet::new();
    let mut coerced = Vec::new();
    for candidate in words::candidates(&grammar, size) {
        let faults = candidate.faults(&grammar);
        if faults.is_empty() {
            expected.insert(candidate);
        } else if faults.iter().all(|fault| matches!(fault, Fault::Disallowed(..))) {
            coerced.extend(faults);
        }
    }

    // With one walker, all strategies number their boundaries alike.
    let calculus = Calculus::new(Limits::default().states, None);
    let bounded = calculus.with_at_most(MOST_STATES);
    let constraints = Constraints::new(&grammar, &pieces, &calculus).unwrap();
    let mut walker = Walker::new(&grammar, &pieces, &calculus).unwrap();
    let fast = Strategy::Fast.compile(&constraints, &mut walker).unwrap();
    let actual = derivations(&fast, size, &walker);
    assert_eq!(actual.symmetric_difference(&expected).next(), None, "fast differs from the interpreter");
    let mut finished = Vec::new();
    for &strategy in Strategy::ALL[1..].iter().chain(Strategy::LITERAL) {
        walker.calculus = if Strategy::LITERAL.contains(&strategy) { &bounded } else { &calculus };
        match strategy.compile(&constraints, &mut walker) {
            Ok(machine) => {
                assert!(machine == fast, "{strategy:?} differs from fast");
                finished.push(strategy);
            }
            Err(Overflow::States(_)) if Strategy::LITERAL.contains(&strategy) => {}
            Err(overflow) => panic!("{strategy:?} gives up: {overflow:?}"),
        }
    }
    let limits = Limits { results: 40, ..Limits::default() };
    check_look_up(&expected, size, &Compiler::new(&grammar, &sources, &limits), &limits);

    let has_words = expected.len() >= 3;
    let is_empty_run = |fault: &Fault| matches!(fault, Fault::Disallowed(run, _) if run.start == run.end);
    Trial {
        has_words,
        coerces: has_words && !coerced.is_empty(),
        forces_insertion: has_words && coerced.iter().any(is_empty_run),
        is_of_full_size: size == SIZE,
        finished,
    }
}

/// On a failure, it shows the least part of the grammar that still fails.
fn check_seed(seed: u64) -> Trial {
    let attempt = |recipe: &Recipe| catch_unwind(AssertUnwindSafe(|| check(recipe)));
    let recipe = Dice::grammar(seed);
    attempt(&recipe).unwrap_or_else(|_| {
        let small = recipe.shrunk(|smaller| attempt(smaller).is_err());
        panic!("seed {seed} fails, and so does this part of it:\n{small}")
    })
}

#[test]
fn every_strategy_accepts_just_what_the_interpreter_does() {
    let count = std::env::var("WAZN_SEEDS").map_or(600, |count| count.parse().unwrap());
    let trials: Vec<Trial> = (0..count).map(check_seed).collect();
    let assert_share = |least: usize, what: &str, holds: &dyn Fn(&Trial) -> bool| {
        let percent = 100 * trials.iter().filter(|trial| holds(trial)).count() / trials.len();
        println!("{percent}% of the grammars {what}");
        assert!(percent >= least, "only {percent}% of the grammars {what}");
    };
    assert_share(80, "have words", &|trial| trial.has_words);
    assert_share(55, "have words and need coercion", &|trial| trial.coerces);
    assert_share(10, "have words and force an insertion", &|trial| trial.forces_insertion);
    assert_share(95, "are compared at the full size", &|trial| trial.is_of_full_size);
    for strategy in Strategy::LITERAL {
        assert_share(90, &format!("are finished by {}", strategy.name()), &|trial| {
            trial.finished.contains(strategy)
        });
    }
}

#[test]
fn both_papers_make_the_same_automaton_of_the_rules_alone() {
    let calculus = Calculus::new(MOST_STATES, None);
    let mut compared = 0;
    for seed in 0..100 {
        let recipe = Dice::grammar(seed);
        let (grammar, _) = recipe.build().unwrap();
        let gram = |paper| Gram::of(&grammar, &Pieces::of(&grammar), paper, &calculus);
        if let (Ok(one), Ok(other)) = (gram(Paper::Kiraz), gram(Paper::KaplanKay)) {
            assert!(one.fsa == other.fsa, "seed {seed}:\n{recipe}");
            compared += 1;
        }
    }
    assert!(compared >= 80, "only {compared} were compared");
}

#[test]
fn a_failing_grammar_is_shrunk_to_what_makes_it_fail() {
    // Here a grammar fails if it has a prohibition with a left side.
    let fails = |recipe: &Recipe| {
        let prohibitions = recipe.rules.iter().filter(|rule| rule.arrow == "/<=");
        prohibitions.flat_map(|rule| &rule.contexts).any(|context| !context.left.is_empty())
    };
    let is_large = |recipe: &Recipe| recipe.rules.len() > 3 && !recipe.sublexica.is_empty();
    let large = (0..).map(Dice::grammar).find(|recipe| fails(recipe) && is_large(recipe)).unwrap();
    let small = large.shrunk(fails);
    assert!(fails(&small) && small.sublexica.is_empty(), "{small}");
    let [rule] = &small.rules[..] else { panic!("{small}") };
    let [context] = &rule.contexts[..] else { panic!("{small}") };
    assert_eq!([&context.right, &context.condition], ["", ""]);
}
