//! The Arabic grammar with 1,000 and 10,000 synthetic roots.

use std::collections::BTreeSet;
use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, SamplingMode};
use fastrand::Rng;
use wazn::Options;

const RADICALS: &str = "ءبتثجحخدذرزسشصضطظعغفقكلمنهوي";
const MEASURES: [&str; 9] =
    ["I\ta\tu", "I\ta\ti", "I\ti\ta", "II\t\t", "III\t\t", "IV\t\t", "V\t\t", "VIII\t\t", "X\t\t"];
/// The words that are looked up in one iteration.
const WORDS: usize = 500;

pub fn run(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("roots");
    group.sampling_mode(SamplingMode::Flat);
    for count in [1000, 10_000] {
        let mut rng = Rng::with_seed(1);
        let radicals = Vec::from_iter(RADICALS.chars());
        let mut roots = BTreeSet::new();
        while roots.len() < count {
            roots.insert((0..3).map(|_| radicals[rng.usize(..radicals.len())]).collect::<String>());
        }
        let rows: String =
            roots.iter().map(|root| format!("{root}\t{}\n", MEASURES[rng.usize(..MEASURES.len())])).collect();
        let table = tempfile::NamedTempFile::new().expect("a temporary file");
        let mut options = Options::default();
        std::fs::write(&table, format!("root\tmeasure\tperfect_vowel\timperfect_vowel\n{rows}"))
            .expect("room for the table");
        options.lexica.push(table.path().into());
        let compile = || options.open("arabic").expect("the table is sound");
        group.bench_function(BenchmarkId::new("compile", count), |bencher| bencher.iter(compile));

        let machine = compile();
        let asked = Vec::from_iter(roots.iter().step_by(count / WORDS));
        let generate = |root: &&String| {
            let query = [
                ("root", root.as_str()),
                ("tense", "imperfect"),
                ("voice", "active"),
                ("person", "1"),
                ("number", "pl"),
            ];
            machine.generate(&query).expect("the query is sound")
        };
        let forms: Vec<String> = asked.iter().map(|root| generate(root)[0].form().to_owned()).collect();
        group.bench_function(BenchmarkId::new("generate", count), |bencher| {
            bencher.iter(|| asked.iter().for_each(|root| drop(black_box(generate(root)))))
        });
        group.bench_function(BenchmarkId::new("analyze", count), |bencher| {
            bencher.iter(|| forms.iter().for_each(|form| drop(black_box(machine.analyze_exact(form)))));
        });
    }
}
