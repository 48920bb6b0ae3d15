//! The study of `docs/strategies.md`, and how compiling and look-up grow with the lexicon.

mod families;
mod scale;

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode};
use wazn::report::Measurement;
use wazn::{Construction, Limits, Options, Strategy, Workbench};

use self::families::Point;

/// What takes longer is timed just once, so that the whole study stays short.
const MOST_TO_REPEAT: Duration = Duration::from_millis(1500);
/// A point of a family that takes longer is left out.
const FAMILY_LIMIT: Duration = Duration::from_millis(1500);
/// The same for a shipped grammar, and in the families that show where the literal strategies end. It is
/// the limit of `wazn compare`.
const LONG_LIMIT: Duration = Duration::from_secs(60);

#[derive(Clone, Copy)]
enum Way {
    Strategy(Strategy),
    Construction(Construction),
}

impl Way {
    /// From the checked grammar to the minimal machine.
    fn run(self, grammar: &Workbench, time: Option<Duration>) -> Measurement {
        let mut limits = Limits::default();
        limits.time = time;
        let outcome = match self {
            Self::Strategy(strategy) => grammar.measure_strategy(strategy, &limits),
            Self::Construction(construction) => grammar.measure_construction(construction, &limits),
        };
        outcome.expect("the grammar is sound")
    }
}

/// Times each of `ways` on one grammar, and gives those that stay within the limits.
fn race(
    criterion: &mut Criterion,
    family: &str,
    point: &str,
    ways: &[Way],
    grammar: &Workbench,
    limit: Duration,
) -> Vec<Way> {
    let mut group = criterion.benchmark_group(family);
    group.sampling_mode(SamplingMode::Flat);
    let mut finished = Vec::new();
    for &way in ways {
        let Measurement { name, time, size, .. } = way.run(grammar, Some(limit));
        if let Err(refusal) = size {
            println!(
                "{family}/{name}/{point} is left out after {time:.1?}: {}",
                refusal.diagnostics()[0].message()
            );
            continue;
        }
        finished.push(way);
        if time > MOST_TO_REPEAT {
            println!("{family}/{name}/{point} takes {time:.1?}, timed once");
            continue;
        }
        group.bench_function(BenchmarkId::new(name, point), |bencher| {
            bencher.iter_custom(|count| (0..count).map(|_| way.run(grammar, None).time).sum())
        });
    }
    finished
}

/// Within a family, a way that passes a limit is not tried on the larger points.
fn race_families(criterion: &mut Criterion, points: &[Point], ways: &[Way], limit: Duration) {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let path = folder.path().join("family.wazn");
    for family in points.chunk_by(|a, b| a.0 == b.0) {
        let mut left = ways.to_vec();
        for (name, value, rules, lexicon) in family {
            std::fs::write(&path, rules).expect("room for the rules");
            std::fs::write(path.with_extension("toml"), lexicon).expect("room for the lexicon");
            let grammar = Options::default().workbench(&path).expect("it is whole");
            left = race(criterion, name, &value.to_string(), &left, &grammar, limit);
        }
    }
}

fn main() {
    let quick = Criterion::default().sample_size(10).nresamples(2000).warm_up_time(Duration::from_millis(50));
    let mut criterion = quick.measurement_time(Duration::from_millis(300)).configure_from_args();
    let strategies: Vec<Way> = Strategy::ALL.iter().copied().map(Way::Strategy).collect();
    let constructions: Vec<Way> = Construction::ALL.iter().copied().map(Way::Construction).collect();
    for name in wazn::shipped_grammars() {
        let grammar = Options::default().workbench(name).expect("it is shipped");
        let census = grammar.census().expect("it is sound");
        if census.partition_rules > 0 {
            race(&mut criterion, "shipped", name, &strategies, &grammar, LONG_LIMIT);
        }
        if census.rewrite_rules > 0 {
            race(&mut criterion, "shipped-rewrite", name, &constructions, &grammar, LONG_LIMIT);
        }
    }
    race_families(&mut criterion, &families::partition_points(), &strategies, FAMILY_LIMIT);
    race_families(&mut criterion, &families::rewrite_points(), &constructions, FAMILY_LIMIT);
    let with_literal =
        [Strategy::Fast, Strategy::Ekp, Strategy::Kk, Strategy::EkpLiteral, Strategy::KkLiteral];
    race_families(&mut criterion, &families::literal_points(), &with_literal.map(Way::Strategy), LONG_LIMIT);
    scale::run(&mut criterion);
    criterion.final_summary();
}
