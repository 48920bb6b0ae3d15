//! Every strategy, and look-up after it, held to the interpreter on random grammars.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::Strategy;
use crate::compile::Compiler;
use crate::grammar::{Grammar, NOTHING, Pieces, Query, Reading, Sources, strings_of};
use crate::interpreter::{Derivation, words};
use crate::limits::Limits;
use crate::lookup::{Found, Frozen, Matching, Word};
use crate::workbench::derivation;

/// Derivations are compared up to this many pieces.
const SIZE: usize = 4;

struct Dice {
    rng: Rng,
    tapes: Vec<&'static str>,
    has_lexicon: bool,
    /// The tuples of the centres so far, which make contexts that can match.
    tuples: Vec<String>,
}

impl Dice {
    fn pick(&mut self, choices: &[&str]) -> String {
        choices[self.rng.usize(..choices.len())].to_owned()
    }

    fn several(&mut self, most: usize, separator: &str, mut one: impl FnMut(&mut Self) -> String) -> String {
        (0..self.rng.usize(1..=most)).map(|_| one(self)).collect::<Vec<_>>().join(separator)
    }

    fn tuple(&mut self) -> String {
        if !self.tuples.is_empty() && self.rng.bool() {
            return self.tuples[self.rng.usize(..self.tuples.len())].clone();
        }
        (0..self.tapes.len()).map(|_| self.pick(&["a", "a", "b", "0"])).collect::<Vec<_>>().join(":")
    }

    fn centre(&mut self) -> String {
        if self.rng.u8(..4) == 0 {
            let strings: Vec<String> =
                (0..self.tapes.len()).map(|_| self.pick(&["0", "0", "a", "b", "a b", "{a, b}"])).collect();
            return format!("<{}>", strings.join(", "));
        }
        let most = if self.rng.u8(..4) == 0 { 2 } else { 1 };
        self.several(most, " ", |dice| {
            let tuple = dice.tuple();
            dice.tuples.push(tuple.clone());
            tuple
        })
    }

    fn pattern(&mut self, of_tuples: bool, depth: usize) -> String {
        let inner = |dice: &mut Self| dice.pattern(of_tuples, depth + 1);
        match self.rng.u8(..if depth < 2 { 16 } else { 9 }) {
            0..6 if of_tuples => self.tuple(),
            0..6 => self.pick(&["a", "b"]),
            6 => ".".into(),
            7 => "#".into(),
            8 => "(+)".into(),
            9..12 => format!("({} {})", inner(self), inner(self)),
            12 => format!("({} | {})", inner(self), inner(self)),
            13 => format!("({}* {})", inner(self), inner(self)),
            14 => format!("(. - {})", inner(self)),
            _ => format!("(~({}) & . .?)", inner(self)),
        }
    }

    fn side(&mut self) -> String {
        match self.rng.u8(..6) {
            0..3 => String::new(),
            3 => self.pattern(true, 0),
            _ => {
                let first = self.rng.usize(..self.tapes.len());
                let tapes =
                    self.tapes[first..].iter().copied().take(self.rng.usize(1..=2)).collect::<Vec<_>>();
                format!(
                    "<{}>",
                    tapes
                        .iter()
                        .map(|tape| format!("{tape}: {}", self.pattern(false, 0)))
                        .collect::<Vec<_>>()
                        .join(", ")
                )
            }
        }
    }

    fn context(&mut self) -> String {
        let conditions = ["", "", "", "if f=x", "if f!=x", "if g=p", "if f=x|y g!=q", "if sublexicon=ending"];
        let condition = if self.has_lexicon { self.pick(&conditions) } else { String::new() };
        format!("{} _ {} {condition}", self.side(), self.side())
    }

    fn entries(&mut self) -> String {
        self.several(3, ", ", |dice| {
            let features =
                ["", "", ", f = 'x'", ", f = 'x|y'", ", g = 'p'", ", g = 'q|-'", ", f = 'z', g = '*'"];
            format!("{{ form = '{}'{} }}", dice.pick(&["a", "a", "b", "ab", "0"]), dice.pick(&features))
        })
    }

    fn lexicon(&mut self, is_parallel: bool) -> String {
        let stems = self.tapes[1..].to_vec();
        let mut text = format!(
            "[features]\nf = ['x', 'y', 'z']\ng = ['p', 'q']\n[templates]\nword = '{} ending{}'\n",
            stems.join("+"),
            self.pick(&["", "?"])
        );
        for stem in stems {
            text += &format!("[sublexicon.{stem}]\nentries = [{}]\n", self.entries());
            if !is_parallel && self.rng.u8(..5) == 0 {
                text += &format!(
                    "exceptions = [{{ form = 'a', f = 'x', stem = {} }}]\n",
                    self.pick(&["'bb'", "[]", "'b', regular = true"])
                );
            }
        }
        text + &format!("[sublexicon.ending]\ntape = 'one'\nentries = [{}]\n", self.entries())
    }

    fn grammar(seed: u64) -> (String, String) {
        let mut rng = Rng::with_seed(seed);
        let is_parallel = seed.is_multiple_of(4);
        let tapes =
            ["surface", "one", "two", "three"][..if is_parallel { 2 } else { rng.usize(2..=4) }].to_vec();
        let mut dice = Self { has_lexicon: rng.bool(), rng, tapes, tuples: Vec::new() };
        let setting = match is_parallel {
            true => format!("set reading = parallel\nset epenthesis = {}", dice.pick(&["single", "runs"])),
            false => format!("set coercion = {}", dice.pick(&["2", "2", "2i", "2ii"])),
        };
        let mut text = format!("tapes {}\nsymbols a b\n{setting}\n", dice.tapes.join(" "));
        if dice.has_lexicon {
            text += "lexicon \"words.toml\"\n";
            // So that many grammars have words at all.
            text += &format!("rule stem: {} => _\n", vec!["a"; dice.tapes.len()].join(":"));
            text += &format!("rule ending: X:X{} => _ where X in (a b)\n", ":0".repeat(dice.tapes.len() - 2));
        }
        for rule in 0..dice.rng.usize(1..=4) {
            let arrow =
                if rule == 0 { "=>".into() } else { dice.pick(&["=>", "=>", "<=>", "<=>", "<=", "/<="]) };
            text += &format!(
                "rule r{rule}: {} {arrow} {}\n",
                dice.centre(),
                dice.several(3, " ; ", Self::context)
            );
        }
        (text, dice.lexicon(is_parallel))
    }
}

fn word_of(derivation: &Derivation, grammar: &Grammar) -> (Vec<Vec<u32>>, Vec<u8>) {
    let tuples = derivation.morphemes.iter().flat_map(|morpheme| morpheme.pieces.iter().flatten());
    let tapes = strings_of(tuples, grammar.vocabulary.tapes.len());
    (tapes.iter().map(|symbols| grammar.as_listed(symbols)).collect(), derivation.values.clone())
}

/// The derivations of at most [`SIZE`] pieces that the strategy's machine accepts.
fn compiled(compiler: &Compiler) -> BTreeSet<Derivation> {
    let pieces = Pieces::of(compiler.grammar);
    let (constraints, mut walker) =
        (compiler.constraints(&pieces).unwrap(), compiler.walker(&pieces).unwrap());
    let machine = compiler.partitions(&constraints, &mut walker).unwrap();
    let short = compiler.calculus.explore((0, 0), |&(state, size), moves| {
        let arcs = machine
            .arcs(state)
            .iter()
            .map(|arc| (arc.label, (arc.target, size + usize::from(arc.label <= pieces.count()))));
        moves.extend(arcs.filter(|(_, (_, size))| *size <= SIZE));
        Ok(machine.is_final(state))
    });
    short.unwrap().strings().map(|labels| derivation(&labels, &walker)).collect()
}

/// Some of the words, each generated from its lexical tapes and analysed from its form.
fn check_look_up(expected: &BTreeSet<Derivation>, compiler: &Compiler, limits: &Limits, shown: &str) {
    let (grammar, mut found) = (compiler.grammar, Found::default());
    let frozen = Frozen::compile(compiler, limits).unwrap();
    let all: BTreeSet<_> = expected.iter().map(|one| word_of(one, grammar)).collect();
    let plain = |word: &Word| {
        (
            word.tapes.iter().map(|tape| tape.iter().copied().filter(|&s| s != NOTHING).collect()).collect(),
            word.values.clone(),
        )
    };
    let check = |found: &Found, wanted: &(Vec<Vec<u32>>, Vec<u8>)| {
        let words: Vec<(Vec<Vec<u32>>, _)> = found.words(&frozen).iter().map(plain).collect();
        assert!(found.is_capped() || words.contains(wanted), "{wanted:?} is lost in {shown}");
        let is_small = |word: &&(Vec<Vec<u32>>, _)| word.0.concat().len() <= SIZE;
        assert!(words.iter().filter(is_small).all(|word| all.contains(word)), "a word is made up in {shown}");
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

#[test]
fn every_strategy_accepts_just_what_the_interpreter_does() {
    let (limits, mut with_words) = (Limits { results: 40, ..Limits::default() }, 0);
    let count = std::env::var("WAZN_SEEDS").map_or(600, |count| count.parse().unwrap());
    for seed in 0..count {
        let (rules, lexicon) = Dice::grammar(seed);
        let shown = format!("seed {seed}:\n{rules}\n{lexicon}");
        let sources = Sources::in_memory(
            &[("random.wazn", &rules), ("words.toml", &lexicon)],
            Reading { limits: &limits, encoding: None },
        );
        let sources = sources.unwrap();
        let grammar = Grammar::build(&sources, &limits).unwrap_or_else(|error| panic!("{error}\n{shown}"));
        if Pieces::of(&grammar).count() > 7 {
            continue;
        }
        let expected = words::accepted(&grammar, SIZE);
        with_words += usize::from(expected.len() > 1);
        for &strategy in Strategy::ALL {
            let actual = compiled(&Compiler { strategy, ..Compiler::new(&grammar, &sources, &limits) });
            let difference = actual.symmetric_difference(&expected).next();
            assert!(difference.is_none(), "{strategy:?} differs on {difference:?} in {shown}");
        }
        let comparison = crate::compile::compare(&grammar, &sources, &limits, &|_| {}).unwrap();
        assert_eq!(comparison.difference, None, "{shown}");
        assert!(
            comparison.rows.iter().all(|row| row.size.as_ref().ok() == comparison.rows[0].size.as_ref().ok()),
            "{shown}"
        );
        check_look_up(&expected, &Compiler::new(&grammar, &sources, &limits), &limits, &shown);
    }
    assert!(with_words > count as usize / 3, "only {with_words} grammars have words");
}
