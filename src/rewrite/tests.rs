//! Every construction, in every mode, held to the string-rewriting interpreter on random rules.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::{Alphabet, Caveat, Construction, compile};
use crate::automata::{Calculus, Fsa, Label};
use crate::compile::Compiler;
use crate::grammar::{BOUNDARY, Grammar, Reading, Rewrite, Sources, Step, Symbol, without_boundaries};
use crate::interpreter::rewriting::{outputs, outputs_in_word};
use crate::limits::Limits;

const A: Label = Label(1);
const B: Label = Label(2);
const C: Label = Label(3);

/// Outputs are compared up to this length.
const LONGEST: usize = 6;
const PLAIN: Alphabet = Alphabet { last_symbol: C, has_boundaries: false };

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

const SIDES: [&str; 13] =
    ["", "", "", "a", "b", "a b", "b b", "#", "(a | #)", "a*  b", "b a*", ".", "(. - a)"];
const SIDES_WITH_BOUNDARIES: [&str; 10] = ["", "", "a", "b", "+", "+", "a +", "+ b", "(a | + )", "+ a* +"];

fn change(rng: &mut Rng, may_insert: bool) -> String {
    change_between(rng, may_insert, &SIDES)
}

fn change_between(rng: &mut Rng, may_insert: bool, sides: &[&str]) -> String {
    let side = |rng: &mut Rng| pick(rng, sides);
    let centre = match rng.u8(..8) {
        0 | 1 if may_insert => {
            format!("{} -> {}", pick(rng, &["0", "0", "a?"]), pick(rng, &["a", "b", "a b"]))
        }
        2 => pick(rng, &["a:b b:a", "a:0 b", "(a:b)+", "a 0:b b", "a:b | b:0"]).into(),
        _ => format!(
            "{} -> {}",
            pick(rng, &["a", "a", "b", "a a", "a b", "a+", "a b?", "{a, b}", "a . "]),
            pick(rng, &["a", "b", "0", "b a", "{a, b b}"])
        ),
    };
    format!("  {centre} / {} _ {}\n", side(rng), side(rng))
}

fn rules(text: &str) -> Vec<Rewrite> {
    let limits = Limits::default();
    let sources = Sources::in_memory(
        &[("random.wazn", &format!("symbols a b c\n{text}"))],
        Reading { limits: &limits, encoding: None },
    );
    let grammar = Grammar::build(&sources.unwrap(), &limits).unwrap_or_else(|error| panic!("{error}"));
    grammar
        .cascade
        .into_iter()
        .filter_map(|step| if let Step::Rewrite(rule) = step { Some(rule) } else { None })
        .collect()
}

fn calculus() -> Calculus {
    Calculus::new(1_000_000, None)
}

fn transducer(rule: &Rewrite, construction: Construction) -> (Fsa, Vec<Caveat>) {
    compile(rule, PLAIN, construction, &calculus()).unwrap()
}

/// All strings of a and b up to three symbols, and a few longer ones with c.
fn inputs() -> Vec<Vec<Symbol>> {
    let short = Fsa::any_string([A, B]);
    short
        .strings()
        .take(15)
        .chain([vec![A, C, A], vec![A, A, A, A], vec![A, B, A, B], vec![B, A, A, C]])
        .collect()
}

fn applied(transducer: &Fsa, input: &[Symbol]) -> BTreeSet<Vec<Symbol>> {
    calculus()
        .image(&Fsa::string(input), transducer)
        .unwrap()
        .strings()
        .take_while(|output| output.len() <= 2 * LONGEST)
        .filter(|output| without_boundaries(output).len() <= LONGEST)
        .collect()
}

fn seeds(count: u64) -> impl Iterator<Item = Rng> {
    (0..std::env::var("WAZN_SEEDS").map_or(count, |count| count.parse().unwrap())).map(Rng::with_seed)
}

const DIRECTIONS: [&str; 3] = ["left-to-right", "right-to-left", "simultaneous"];

fn classic_modes(rng: &mut Rng) -> String {
    [pick(rng, &DIRECTIONS), pick(rng, &["", "", "optional"]), pick(rng, &["", "once"])].join(" ")
}

#[test]
fn every_construction_rewrites_as_the_interpreter_does() {
    for mut rng in seeds(400) {
        let modes = classic_modes(&mut rng);
        let text = format!(
            "rewrite r {modes}\n{}",
            (0..rng.u8(1..=3)).map(|_| change(&mut rng, true)).collect::<String>()
        );
        let rule = &rules(&text)[0];
        let (first, _) = transducer(rule, Construction::default());
        for input in inputs() {
            assert_eq!(applied(&first, &input), outputs(rule, &input, LONGEST), "on {input:?}:\n{text}");
        }
        for &construction in Construction::ALL {
            assert!(transducer(rule, construction).0 == first, "{construction:?} differs:\n{text}");
        }
    }
}

/// Short strings of a and b, with boundaries in some of their gaps.
fn divided_inputs() -> Vec<Vec<Symbol>> {
    let symbol = Fsa::one_of([A, B]);
    let gap = Fsa::string(&[BOUNDARY]).optional();
    let all = calculus().minimal(&Fsa::concat([&symbol, &Fsa::concat([&gap, &symbol]).star()])).unwrap();
    all.strings()
        .take_while(|input| input.len() <= 5)
        .filter(|input| without_boundaries(input).len() <= 3)
        .collect()
}

#[test]
fn every_construction_sees_features_and_boundaries_as_the_interpreter_does() {
    let limits = Limits::default();
    let lexicon = "[features]\nf = ['x', 'y']\ng = ['p']\n[sublexicon.lexical]\nentries = ['a']";
    let mut told_apart = 0;
    for mut rng in seeds(150) {
        let mut text =
            format!("symbols a b c\nlexicon \"words.toml\"\nrewrite r {}\n", classic_modes(&mut rng));
        for _ in 0..rng.u8(1..=3) {
            let change = change_between(&mut rng, true, &SIDES_WITH_BOUNDARIES);
            text += &format!(
                "{} {}\n",
                change.trim_end(),
                pick(&mut rng, &["", "if f=x", "if f!=y", "if f=y g=p", "if g=-"])
            );
        }
        // A later rule that names a boundary keeps them in the output of this one.
        text += "rewrite keeper: c -> c / + _\n";
        let reading = Reading { limits: &limits, encoding: None };
        let sources =
            Sources::in_memory(&[("random.wazn", &text), ("words.toml", lexicon)], reading).unwrap();
        let grammar = Grammar::build(&sources, &limits).unwrap_or_else(|error| panic!("{error}"));
        let rule = grammar.cascade[0].rewrite().unwrap();
        let compiled = |construction| {
            let compiler = Compiler { construction, ..Compiler::new(&grammar, &sources, &limits) };
            compiler.rewrites(&grammar.cascade).unwrap().steps.remove(0)
        };
        let first = compiled(Construction::default());
        for values in [[1, 0], [2, 1], [0, 1]] {
            for input in divided_inputs() {
                let actual = applied(first.get(&|condition| condition.allows_all(&values)), &input);
                assert_eq!(
                    actual,
                    outputs_in_word(rule, &values, &input, LONGEST),
                    "on {input:?} with {values:?}:\n{text}"
                );
            }
        }
        for &construction in Construction::ALL {
            assert!(
                compiled(construction).transducers == first.transducers,
                "{construction:?} differs:\n{text}"
            );
        }
        told_apart += usize::from(first.transducers.iter().any(|other| *other != first.transducers[0]));
    }
    assert!(told_apart > 75, "features mattered in only {told_apart} rules");
}

#[test]
fn a_rule_that_names_no_boundary_is_blind_to_them() {
    for mut rng in seeds(150) {
        let is_classic = rng.bool();
        let modes = if is_classic {
            classic_modes(&mut rng)
        } else {
            pick(&mut rng, &["leftmost longest", "shortest", "optional"]).into()
        };
        let changes: String = (0..rng.u8(1..=3)).map(|_| change(&mut rng, is_classic)).collect();
        let constraint = if is_classic {
            ""
        } else {
            pick(&mut rng, &["", "  forbid output b b\n", "  require output b a\n"])
        };
        let text = format!("rewrite r {modes}\n{changes}{constraint}");
        let rule = &rules(&text)[0];
        let (seeing, _) =
            compile(rule, Alphabet { has_boundaries: true, ..PLAIN }, Construction::default(), &calculus())
                .unwrap();
        for input in divided_inputs() {
            let actual: BTreeSet<_> =
                applied(&seeing, &input).iter().map(|output| without_boundaries(output)).collect();
            assert_eq!(actual, outputs(rule, &without_boundaries(&input), LONGEST), "on {input:?}:\n{text}");
        }
    }
}

#[test]
fn mixed_constraints_select_as_the_interpreter_does() {
    let mut exact = 0;
    for mut rng in seeds(300) {
        let direction = pick(&mut rng, &DIRECTIONS);
        let edge = pick(&mut rng, &["", if direction == "right-to-left" { "rightmost" } else { "leftmost" }]);
        let modes = [
            direction,
            edge,
            pick(&mut rng, &["", "optional"]),
            pick(&mut rng, &["", "longest", "shortest"]),
        ]
        .join(" ");
        let constraints = [
            "",
            "",
            "  require output b a\n",
            "  forbid output b b\n",
            "  avoid change; permute 2\n",
            "  avoid output a; permute 2\n",
        ];
        let changes: String = (0..rng.u8(1..=2)).map(|_| change(&mut rng, false)).collect();
        let text = format!(
            "rewrite r {modes}\n{changes}{}{}",
            pick(&mut rng, &constraints),
            pick(&mut rng, &constraints)
        );
        let rule = &rules(&text)[0];
        // Permuting stars can take exponentially many states.
        let Ok((machine, caveats)) =
            compile(rule, PLAIN, Construction::Gerdemann, &Calculus::new(20_000, None))
        else {
            continue;
        };
        exact += usize::from(caveats.is_empty());
        for input in inputs().into_iter().filter(|input| caveats.is_empty() && input.len() <= LONGEST / 2) {
            let expected: BTreeSet<_> = outputs(rule, &input, 3 * LONGEST)
                .into_iter()
                .filter(|output| output.len() <= LONGEST)
                .collect();
            assert_eq!(applied(&machine, &input), expected, "on {input:?}:\n{text}");
        }
    }
    assert!(exact > 200, "only {exact} rules were exact");
}

#[test]
fn stars_that_must_move_are_inexact_without_permutation() {
    let inexact = "rewrite r\n  a c b -> (c c b | a a c)\n  avoid output a | b\n";
    assert_eq!(transducer(&rules(inexact)[0], Construction::Gerdemann).1, [Caveat::Inexact(0)]);
    let permuted = rules(&inexact.replace("a | b\n", "a | b; permute 1\n"));
    let (machine, caveats) = transducer(&permuted[0], Construction::Gerdemann);
    assert_eq!((applied(&machine, &[A, C, B]), caveats), ([vec![C, C, B]].into(), vec![]));
}

#[test]
fn a_worsener_that_ends_a_match_early_gives_the_longest_match() {
    let both = rules(
        "rewrite built-in longest: a+ -> b\n\
         rewrite worsened\n  a+ -> b\n  worsen (. | OPEN | CLOSE)* . 0:CLOSE 0:OPEN . (. | OPEN | CLOSE | . 0:CLOSE 0:OPEN)*",
    );
    for input in inputs() {
        assert_eq!(
            applied(&transducer(&both[1], Construction::Gerdemann).0, &input),
            outputs(&both[0], &input, LONGEST),
            "{input:?}"
        );
    }
}
