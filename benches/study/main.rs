//! The study of `docs/strategies.md`, and how compiling and look-up grow with the lexicon.

mod families;
mod scale;

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode};
use wazn::internal::{Compiler, Opened, Row, measure};
use wazn::{Construction, Options, Strategy};

use self::families::Point;

/// What takes longer is timed just once, so that the whole study stays short.
const MOST_TO_REPEAT: Duration = Duration::from_millis(1500);
/// A point of a family that takes longer is left out.
const FAMILY_LIMIT: Duration = Duration::from_millis(1500);
/// The same for a shipped grammar, and in the families that show where the literal strategies end. It is
/// the limit of `wazn compare`.
const LONG_LIMIT: Duration = Duration::from_secs(60);

/// Times each of `ways` on one grammar, from the checked model to the minimal machine. It gives those that
/// stay within the limits.
fn race<'a>(
    criterion: &mut Criterion,
    name: &str,
    point: &str,
    ways: &[&'a str],
    grammar: &Opened,
    limit: Duration,
) -> Vec<&'a str> {
    let mut group = criterion.benchmark_group(name);
    group.sampling_mode(SamplingMode::Flat);
    let mut limited = Options::default();
    limited.limits.time = Some(limit);
    // Reading a grammar fits its lexemes, which can take longer than what is timed, so it is done once.
    let race_all = |compiler: &Compiler| {
        let run = |way: &str, options: &Options| {
            measure(way, compiler.grammar, compiler.sources, &options.limits).expect("it has such a name")
        };
        let mut finished = Vec::new();
        for &way in ways {
            let Row { time, size, .. } = run(way, &limited);
            if let Err(refusal) = size {
                println!(
                    "{name}/{way}/{point} is left out after {time:.1?}: {}",
                    refusal.diagnostics()[0].message()
                );
                continue;
            }
            finished.push(way);
            if time > MOST_TO_REPEAT {
                println!("{name}/{way}/{point} takes {time:.1?}, timed once");
                continue;
            }
            group.bench_function(BenchmarkId::new(way, point), |bencher| {
                bencher.iter_custom(|count| (0..count).map(|_| run(way, &Options::default()).time).sum())
            });
        }
        Ok(finished)
    };
    grammar.study(&Options::default(), race_all).expect("the grammar is sound")
}

/// Within a family, a way that passes a limit is not tried on the larger points.
fn race_families(criterion: &mut Criterion, points: &[Point], ways: &[&str], limit: Duration) {
    for family in points.chunk_by(|a, b| a.0 == b.0) {
        let mut left = ways.to_vec();
        for (name, value, rules, lexicon) in family {
            let texts = [("family.wazn", &**rules), ("family.toml", &**lexicon)];
            let grammar = Opened::from_texts(&texts, &Options::default()).expect("it is whole");
            left = race(criterion, name, &value.to_string(), &left, &grammar, limit);
        }
    }
}

fn main() {
    let quick = Criterion::default().sample_size(10).nresamples(2000).warm_up_time(Duration::from_millis(50));
    let mut criterion = quick.measurement_time(Duration::from_millis(300)).configure_from_args();
    let strategies: Vec<&str> = Strategy::ALL.iter().map(|one| one.name()).collect();
    let constructions: Vec<&str> = Construction::ALL.iter().map(|one| one.name()).collect();
    let options = Options::default();
    for name in wazn::shipped_grammars() {
        let grammar = Opened::new(name.as_ref(), &options).expect("it is shipped");
        let kinds = grammar
            .study(&options, |compiler| Ok([compiler.grammar.rules.len(), compiler.grammar.cascade.len()]));
        for ((group, ways), _) in [("shipped", &strategies), ("shipped-rewrite", &constructions)]
            .into_iter()
            .zip(kinds.expect("it is sound"))
            .filter(|(_, rules)| *rules > 0)
        {
            race(&mut criterion, group, name, ways, &grammar, LONG_LIMIT);
        }
    }
    race_families(&mut criterion, &families::partition_points(), &strategies, FAMILY_LIMIT);
    race_families(&mut criterion, &families::rewrite_points(), &constructions, FAMILY_LIMIT);
    let with_literal =
        [Strategy::Fast, Strategy::Ekp, Strategy::Kk, Strategy::EkpLiteral, Strategy::KkLiteral];
    race_families(&mut criterion, &families::literal_points(), &with_literal.map(Strategy::name), LONG_LIMIT);
    scale::run(&mut criterion);
    criterion.final_summary();
}
