//! The study of `docs/strategies.md`, and how compiling and look-up grow with the lexicon.

mod families;
mod scale;

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode};
use wazn::internal::{Compiler, Opened, measure};
use wazn::{Construction, Options, Strategy};

/// A point of a family that takes longer is left out, so that the whole study stays short.
const FAMILY_LIMIT: Duration = Duration::from_millis(1500);
/// A shipped grammar that takes longer than that is timed just once, unless it passes this too.
const SHIPPED_LIMIT: Duration = Duration::from_secs(60);

/// Times each of `ways` on one grammar, from the checked model to the minimal machine.
fn race(
    criterion: &mut Criterion,
    group: &str,
    point: &str,
    ways: &[&str],
    grammar: &Opened,
    limit: Duration,
) {
    let (mut group, mut limited) = (criterion.benchmark_group(group), Options::default());
    group.sampling_mode(SamplingMode::Flat);
    limited.limits.time = Some(limit);
    // Reading a grammar fits its lexemes, which can take longer than what is timed, so it is done once.
    let race_all = |compiler: &Compiler| {
        let timed = |way: &str, options: &Options| {
            let row = measure(way, compiler.grammar, compiler.sources, &options.limits);
            row.and_then(|row| row.size.is_ok().then_some(row.time))
        };
        for way in ways {
            let Some(time) = timed(way, &limited) else {
                println!("{way} passes a limit at {point}, and is left out");
                continue;
            };
            if time > FAMILY_LIMIT {
                println!("{way} takes {time:.1?} at {point}, timed once");
                continue;
            }
            let run = |_| timed(way, &Options::default()).expect("it has finished before");
            group.bench_function(BenchmarkId::new(*way, point), |bencher| {
                bencher.iter_custom(|count| (0..count).map(run).sum())
            });
        }
        Ok(())
    };
    grammar.study(&Options::default(), race_all).expect("the grammar is sound");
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
            race(&mut criterion, group, name, ways, &grammar, SHIPPED_LIMIT);
        }
    }
    for (points, ways) in
        [(families::partition_points(), &strategies), (families::rewrite_points(), &constructions)]
    {
        for (family, value, rules, lexicon) in points {
            let grammar = Opened::from_texts(&[("family.wazn", &rules), ("family.toml", &lexicon)], &options)
                .expect("it is whole");
            race(&mut criterion, family, &value.to_string(), ways, &grammar, FAMILY_LIMIT);
        }
    }
    scale::run(&mut criterion);
    criterion.final_summary();
}
