//! Each operation against its definition on sets of short strings.

use std::collections::BTreeSet;

use super::*;

const A: Label = Label(1);
const B: Label = Label(2);
const C: Label = Label(3);

type Language = BTreeSet<Vec<Label>>;
const LENGTH: usize = 5;

fn calculus() -> Calculus {
    Calculus::new(100_000, None)
}

fn random(rng: &mut fastrand::Rng) -> Fsa {
    let states = rng.u32(1..6);
    let mut builder = Builder::with_states(states as usize);
    (0..states).for_each(|state| builder.set_final(State(state), rng.bool()));
    for _ in 0..rng.u32(0..12) {
        builder.add_arc(State(rng.u32(..states)), Label(rng.u32(0..3)), State(rng.u32(..states)));
    }
    builder.finish()
}

fn language(fsa: &Fsa) -> Language {
    let mut seen = BTreeSet::new();
    let mut todo = vec![(State::START, vec![])];
    while let Some((state, string)) = todo.pop() {
        if string.len() <= LENGTH && seen.insert((state, string.clone())) {
            for arc in fsa.arcs(state) {
                let longer = string.iter().copied().chain((arc.label != EPSILON).then_some(arc.label));
                todo.push((arc.target, longer.collect()));
            }
        }
    }
    seen.into_iter().filter(|(state, _)| fsa.is_final(*state)).map(|(_, string)| string).collect()
}

fn joined(a: &Language, b: &Language) -> Language {
    let all = a.iter().flat_map(|x| b.iter().map(move |y| [&x[..], y].concat()));
    all.filter(|string| string.len() <= LENGTH).collect()
}

#[test]
fn operations_match_their_definitions() {
    let mut rng = fastrand::Rng::with_seed(1);
    let calculus = calculus();
    let everything = language(&Fsa::any_string([A, B]));
    for _ in 0..400 {
        let a = random(&mut rng);
        let b = random(&mut rng);
        let x = language(&a);
        let y = language(&b);
        assert_eq!(language(&calculus.minimal(&a).unwrap()), x);
        assert_eq!(language(&a.trim()), x);
        assert_eq!(language(&Fsa::union([&a, &b])), &x | &y);
        assert_eq!(language(&calculus.intersect(&a, &b).unwrap()), &x & &y);
        assert_eq!(language(&calculus.difference(&a, &b).unwrap()), &x - &y);
        assert_eq!(language(&calculus.complement(&a, &[A, B]).unwrap()), &everything - &x);
        assert_eq!(language(&Fsa::concat([&a, &b])), joined(&x, &y));
        let closure = (0..LENGTH).fold(Language::from([vec![]]), |all, _| &all | &joined(&all, &x));
        assert_eq!(language(&a.star()), closure);
        assert_eq!(language(&a.plus()), joined(&x, &closure));
        let reversed = x.iter().map(|string| string.iter().rev().copied().collect()).collect();
        assert_eq!(language(&a.reverse()), reversed);
        let without_threes = |s: &Vec<Label>| s.iter().copied().filter(|&l| l != C).collect::<Vec<_>>();
        let mut padded = language(&Fsa::any_string([A, B, C]));
        padded.retain(|string| x.contains(&without_threes(string)));
        assert_eq!(language(&a.insert(&[C])), padded);
    }
}

#[test]
fn minimisation_agrees_with_double_reversal() {
    let mut rng = fastrand::Rng::with_seed(2);
    let calculus = calculus();
    for _ in 0..1000 {
        let fsa = Fsa::concat([random(&mut rng), random(&mut rng)]);
        let backwards = calculus.determinize(&fsa.reverse()).unwrap().trim();
        let brzozowski = calculus.determinize(&backwards.reverse()).unwrap().trim();
        assert_eq!(calculus.minimal(&fsa).unwrap(), brzozowski);
    }
}

#[test]
fn relations_compose_and_project() {
    let calculus = calculus();
    let long = Fsa::string(&[A, B, A]);
    let short = Fsa::string(&[B]);
    let other = Fsa::one_of([A, B]).plus();
    let down = calculus.cross(&long, &short).unwrap();
    let up = calculus.cross(&short, &other).unwrap();
    let both = calculus.compose(&down, &up).unwrap();
    assert_eq!(language(&both.domain()), language(&long));
    assert_eq!(language(&both.range()), language(&other));
    assert!(calculus.compose(&up.inverse(), &down).unwrap().accepts_nothing());
    assert_eq!(language(&long.substitute(A, &short)), Language::from([vec![B, B, B]]));
}

#[test]
fn a_difference_between_languages_is_shown() {
    let calculus = calculus();
    let ones = Fsa::string(&[A]);
    assert_eq!(calculus.distinguish(&ones.plus(), &ones.star()), Ok(Some(vec![])));
    assert_eq!(calculus.distinguish(&ones.plus().optional(), &ones.star()), Ok(None));
}

#[test]
fn a_subset_construction_stops_at_the_limit() {
    let tail = vec![Fsa::one_of([A, B]); 30];
    let fsa = Fsa::concat([Fsa::any_string([A, B]), Fsa::string(&[A]), Fsa::concat(tail)]);
    assert_eq!(calculus().minimal(&fsa), Err(Overflow::States(100_000)));
}
