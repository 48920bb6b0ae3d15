//! Spoilt input gives an error or a result, and never a panic or a hang.

use fastrand::Rng;
use wazn::{Machine, Options};

use crate::lexemes::NOUNS;
use crate::support::{Folder, TOY};

fn rounds(count: u64) -> impl Iterator<Item = Rng> {
    (0..std::env::var("WAZN_SEEDS").map_or(count, |count| count.parse().unwrap())).map(Rng::with_seed)
}

fn mutated(bytes: &[u8], rng: &mut Rng) -> Vec<u8> {
    let pieces = [
        "(", ")", "[", "]", "{", "<", ">", "\"", "'", ":", ";", ",", "_", "*", "~", "-", "+", "#", "0", ".",
        "|", "&", "=", "\n", "\t", "\0", "ك", "\u{651}", "α", " ",
    ];
    let mut bytes = bytes.to_vec();
    for _ in 0..rng.u8(1..4) {
        let start = rng.usize(..=bytes.len());
        let end = bytes.len().min(start + rng.usize(..12));
        let elsewhere = rng.usize(..=bytes.len());
        let new: Vec<u8> = match rng.u8(..8) {
            0 => Vec::new(),
            1 => vec![rng.u8(..)],
            2 | 3 => bytes[elsewhere..].iter().take(rng.usize(..30)).copied().collect(),
            _ => pieces[rng.usize(..pieces.len())].into(),
        };
        bytes.splice(start..if rng.bool() { end } else { start }, new);
    }
    bytes
}

/// Counts the machines that opened, after using each.
fn opened(machines: impl Iterator<Item = wazn::Result<Machine>>) -> usize {
    let exercise = |machine: Machine| {
        let latin = |machine: Machine| machine.with_script(wazn::Script::Latin);
        let ask = |machine: &Machine| {
            [
                machine.generate(&[]),
                machine.analyze("katab"),
                machine.analyze_exact("كتب"),
                machine.analyze("kilābu"),
                machine.generate(&[("lemma", "kalb")]),
            ]
            .map(|words| words.map_err(|error| error.to_string()))
        };
        (ask(&machine), ask(&latin(machine)))
    };
    machines
        .filter_map(|machine| machine.map_err(|error| assert!(!error.to_string().is_empty())).ok())
        .map(exercise)
        .filter(|(native, _)| native[1].is_ok())
        .count()
}

fn small_limits() -> Options {
    let mut options = Options::default();
    (options.limits.states, options.limits.results) = (20_000, 20);
    options
}

#[test]
fn spoilt_rules_and_lexica() {
    let grammars = [
        TOY[0].1,
        include_str!("../../grammars/ekp1996.wazn"),
        include_str!("../../grammars/turkish-harmony.wazn"),
        include_str!("../../grammars/optimal-epenthesis.wazn"),
        include_str!("../../grammars/weak-spots.wazn"),
    ];
    let without_comments = grammars
        .map(|text| text.lines().filter(|line| !line.starts_with("//")).collect::<Vec<_>>().join("\n"));
    let count = opened(rounds(3000).map(|mut rng| {
        let spoil =
            |text: &str, rng: &mut Rng| String::from_utf8_lossy(&mutated(text.as_bytes(), rng)).into_owned();
        let [rules, lexicon] = match without_comments.get(rng.usize(..=grammars.len())) {
            Some(rules) => [spoil(rules, &mut rng), TOY[1].1.into()],
            None => [TOY[0].1.into(), spoil(TOY[1].1, &mut rng)],
        };
        small_limits().compile(&[(TOY[0].0, &rules), (TOY[1].0, &lexicon)])
    }));
    assert!(count > 100, "only {count} compiled");
}

#[test]
fn spoilt_tables() {
    let folder = Folder::with(&TOY);
    let mut options = small_limits();
    options.lexica.push(folder.path("t.csv"));
    let count = opened(rounds(1500).map(|mut rng| {
        folder.write(
            "t.csv",
            mutated(
                "Verbs\r\nroot,voice,gloss\r\nbkt,active,\"a, \"\"b\"\"\nكتب\"\r\n,,\r\nlql,,x\r\n"
                    .as_bytes(),
                &mut rng,
            ),
        );
        options.open(folder.path("toy.wazn"))
    }));
    assert!(count > 100, "only {count} compiled");
}

#[test]
fn spoilt_lexemes_and_includes() {
    let own = "include \"nouns.wazn\"\nlexicon \"t.csv\"\nclass Radical += C\nrewrite r: a -> i / + _ # if case=acc\n\
               rewrite q before r: u -> a\nreplace rewrite q: u -> i\ndrop q\nspelling s: ā -> a a\n";
    let table = "lemma,root,plural,number\nfatr,ftr,futur|aftur,\nmaktab,,-,sg\n";
    let count = opened(rounds(2000).map(|mut rng| {
        let mut files = [("own.wazn", own), NOUNS[0], NOUNS[1], ("t.csv", table)];
        let at = [0, 2, 2, 3][rng.usize(..4)];
        let spoilt = String::from_utf8_lossy(&mutated(files[at].1.as_bytes(), &mut rng)).into_owned();
        files[at].1 = &spoilt;
        small_limits().compile(&files)
    }));
    assert!(count > 50, "only {count} compiled");
}

/// The checksum is mended, so that the damage reaches look-up.
#[test]
fn spoilt_compiled_files() {
    let folder = crate::support::toy("symbols A=ك\nromanise r: k -> A\nfold c -> k\nspelling s: t -> A");
    folder.write("t.csv", "root,gloss\nktb,write\n");
    NOUNS.iter().for_each(|(name, text)| folder.write(name, text));
    let files = ["toy.wazn --lexicon t.csv", "nouns.wazn"].map(|grammar| {
        folder.run(&format!("compile {grammar} -o whole.wzn")).says(0, &[]);
        std::fs::read(folder.path("whole.wzn")).unwrap()
    });
    let count = opened(rounds(6000).map(|mut rng| {
        let whole = &files[rng.usize(..files.len())];
        let mut bytes = if rng.u8(..10) == 0 { mutated(whole, &mut rng) } else { whole.clone() };
        for _ in 0..rng.u8(1..4) {
            let at = rng.usize(..bytes.len());
            bytes[at] = [0, 1, 255, b'9', rng.u8(..)][rng.usize(..5)];
        }
        let checksum = crc32fast::hash(&bytes[16..]);
        bytes[12..16].copy_from_slice(&checksum.to_le_bytes());
        folder.write("spoilt.wzn", bytes);
        small_limits().open(folder.path("spoilt.wzn"))
    }));
    assert!(count > 400, "only {count} opened");
}
