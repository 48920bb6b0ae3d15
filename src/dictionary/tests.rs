//! Whole grammars with lexemes, and with rewrite rules that see features and boundaries: every
//! strategy and construction, and look-up after them, held to the interpreter.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::api::Options;
use crate::grammar::{Grammar, Script, Symbol, joined, strings_of, without_boundaries};
use crate::interpreter::rewriting::outputs_in_word;
use crate::interpreter::{PartitionedWord, words};
use crate::rewrite::Construction;
use crate::rules::Strategy;

/// No word of these grammars has more pieces, and none grows longer than the other.
const SIZE: usize = 4;
const LONGEST: usize = 40;

/// A result, as its lemma, root, pattern, values and form.
type Shown = [String; 5];

/// A stem that the lexicon gives on the tapes.
struct Stem {
    lemma: String,
    root: &'static str,
    pattern: &'static str,
    /// Of `f`, or empty for any.
    value: &'static str,
}

fn pick(rng: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[rng.usize(..choices.len())]
}

fn rules(rng: &mut Rng) -> String {
    let conditions = ["", "if f=x", "if f!=x", "if g=p", "if f=y g!=q"];
    let mut text = String::from(
        "tapes surface root pattern\nsymbols a b C\nlexicon \"words.toml\"\n\
         rule radical: X:X:C => _ where X in (a b)\nrule vowel: a:0:a => _\n",
    );
    let arrow = pick(rng, &["=>", "<=>"]);
    let context = pick(rng, &["_ +", "<root: a> _", "_ <pattern: C>"]);
    text += &format!("rule change: b:0:a {arrow} {context} {}\n", pick(rng, &conditions));
    for number in 0..rng.usize(1..=3) {
        let sides = ["", "", "a", "b", "+", "a +", "#"];
        let mode = pick(rng, &["once", "once", "optional once", "right-to-left once", "simultaneous"]);
        let change = pick(rng, &["a -> b", "b -> 0", "a b -> b a", "0 -> b", "a a -> a"]);
        text += &format!(
            "rewrite r{number} {mode}: {change} / {} _ {} {}\n",
            pick(rng, &sides),
            pick(rng, &sides),
            pick(rng, &conditions)
        );
    }
    text
}

fn lexicon(rng: &mut Rng) -> (String, Vec<Stem>) {
    let mut text = String::from(
        "[features]\nf = ['x', 'y']\ng = ['p', 'q']\n[templates]\nword = 'noun ending?'\n\
         [sublexicon.ending]\ntape = 'pattern'\nentries = [{ form = 'a', g = 'p' }, { form = '0', g = 'q', f = 'y' }]\n\
         [lexemes.noun]\ntapes = ['root', 'pattern']\nstems.plural = {}\nentries = [\n",
    );
    let mut stems = Vec::new();
    for number in 0..rng.usize(2..=4) {
        let root = pick(rng, &["ab", "ab", "ba", "bb"]);
        let lemma = format!("word{number}");
        let mut tables = Vec::new();
        // A stem that says nothing has the value of the lemma's stem.
        let mut of_lemma = "";
        for _ in 0..rng.usize(1..=3) {
            let pattern = pick(rng, &["CC", "CaC", "aCC", "CCa"]);
            let own = pick(rng, &["", "x", "y"]);
            if tables.is_empty() {
                of_lemma = own;
            }
            tables.push(format!("{{ pattern = '{pattern}', f = '{own}' }}"));
            let value = if own.is_empty() { of_lemma } else { own };
            stems.push(Stem { lemma: lemma.clone(), root, pattern, value });
        }
        text += &format!(
            "{{ lemma = '{lemma}', root = '{root}', stem = {}, plural = [{}] }},\n",
            tables[0],
            tables[1..].join(", ")
        );
    }
    (text + "]\n", stems)
}

fn forms(derivation: &PartitionedWord, grammar: &Grammar) -> BTreeSet<Vec<Symbol>> {
    let surface = |morpheme: &crate::interpreter::Morpheme| {
        strings_of(morpheme.pieces.iter().flatten(), 3).swap_remove(0)
    };
    let morphemes: Vec<Vec<Symbol>> = derivation.morphemes.iter().map(surface).collect();
    let mut forms = BTreeSet::from([joined(morphemes.iter().map(Vec::as_slice))]);
    for rule in grammar.cascade.iter().filter_map(|step| step.rewrite()) {
        forms =
            forms.iter().flat_map(|form| outputs_in_word(rule, &derivation.values, form, LONGEST)).collect();
    }
    forms.iter().map(|form| without_boundaries(form)).collect()
}

/// The interpreter's words, each with the lemma of every one of `stems` that it has.
fn expected(grammar: &Grammar, stems: &[Stem]) -> BTreeSet<Shown> {
    let vocabulary = &grammar.vocabulary;
    let write = |symbols: &[Symbol]| vocabulary.write(symbols, Script::Native);
    let mut all = BTreeSet::new();
    for derivation in words::accepted(grammar, SIZE) {
        let tapes = strings_of(derivation.morphemes[0].pieces.iter().flatten(), 3);
        let [f, g] =
            [0, 1].map(|feature| vocabulary.features.value_name(feature, derivation.values[feature]));
        let has_strings = |stem: &&Stem| stem.root == write(&tapes[1]) && stem.pattern == write(&tapes[2]);
        let own: Vec<&Stem> =
            stems.iter().filter(has_strings).filter(|stem| ["", f].contains(&stem.value)).collect();
        assert!(!own.is_empty(), "{derivation:?} has a stem of no lexeme");
        for form in forms(&derivation, grammar) {
            all.extend(own.iter().map(|stem| {
                [stem.lemma.clone(), stem.root.into(), stem.pattern.into(), format!("{f}/{g}"), write(&form)]
            }));
        }
    }
    all
}

fn shown(words: &[crate::Word]) -> BTreeSet<Shown> {
    let show = |word: &crate::Word| {
        let get = |name| word.get(name).unwrap_or_default();
        let pattern = get("pattern").split('+').next().unwrap_or_default();
        [get("lemma"), get("root"), pattern, &format!("{}/{}", get("f"), get("g")), word.form()]
            .map(String::from)
    };
    words.iter().map(show).collect()
}

#[test]
fn every_strategy_and_construction_gives_the_words_and_lemmas_of_the_interpreter() {
    let count = std::env::var("WAZN_SEEDS").map_or(120, |count| count.parse().unwrap());
    let mut with_homographs = 0;
    for seed in 0..count {
        let mut rng = Rng::with_seed(seed);
        let rules = rules(&mut rng);
        let (lexicon, stems) = lexicon(&mut rng);
        let texts = [("random.wazn", &*rules), ("words.toml", &*lexicon)];
        let sources = format!("seed {seed}:\n{rules}\n{lexicon}");
        let mut options = Options::default();
        let machine = options.compile(&texts).unwrap_or_else(|error| panic!("{error}\n{sources}"));
        let all = expected(machine.workbench().unwrap().grammar().unwrap(), &stems);
        with_homographs +=
            usize::from(all.iter().map(|word| &word[1..]).collect::<BTreeSet<_>>().len() < all.len());
        let strategies = Strategy::ALL.iter().chain(Strategy::LITERAL);
        for (&strategy, &construction) in strategies.zip(Construction::ALL.iter().cycle()) {
            options.strategy = strategy;
            options.construction = construction;
            let machine = options.compile(&texts).unwrap();
            assert_eq!(
                shown(&machine.generate(&[]).unwrap()),
                all,
                "{strategy:?} with {construction:?}, {sources}"
            );
            let having =
                |at: usize, value: &str| all.iter().filter(|word| word[at] == value).cloned().collect();
            assert_eq!(
                shown(&machine.generate(&[("lemma", "word1")]).unwrap()),
                having(0, "word1"),
                "{sources}"
            );
            for word in all.iter().step_by(3) {
                assert_eq!(shown(&machine.analyze(&word[4]).unwrap()), having(4, &word[4]), "{sources}");
            }
        }
    }
    assert!(with_homographs > count as usize / 4, "only {with_homographs} grammars have homographs");
}
