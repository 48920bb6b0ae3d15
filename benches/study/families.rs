//! Seeded grammars that vary one thing each.

use fastrand::Rng;

/// The family, the value of what it varies, the rules and the lexicon.
pub type Point = (&'static str, usize, String, String);

const WORD_LENGTH: usize = 6;

#[derive(Clone, Copy)]
struct Shape {
    rules: usize,
    contexts: usize,
    context_length: usize,
    tapes: usize,
    alphabet: usize,
    feature_values: usize,
    words: usize,
}

const BASE: Shape =
    Shape { rules: 8, contexts: 2, context_length: 1, tapes: 2, alphabet: 12, feature_values: 2, words: 300 };

fn family(
    name: &'static str,
    values: &[usize],
    shape: fn(usize) -> Shape,
    write: fn(Shape) -> (String, String),
) -> Vec<Point> {
    values
        .iter()
        .map(|&value| (value, write(shape(value))))
        .map(|(value, (rules, lexicon))| (name, value, rules, lexicon))
        .collect()
}

pub fn partition_points() -> Vec<Point> {
    [
        family("rules", &[2, 8, 32, 128], |rules| Shape { rules, ..BASE }, partition_grammar),
        family("contexts", &[1, 2, 4, 8, 12], |contexts| Shape { contexts, ..BASE }, partition_grammar),
        family(
            "context-length",
            &[1, 2, 3, 5],
            |context_length| Shape { context_length, ..BASE },
            partition_grammar,
        ),
        family("tapes", &[2, 3, 4, 6], |tapes| Shape { tapes, ..BASE }, partition_grammar),
        family("alphabet", &[4, 16, 64, 256], |alphabet| Shape { alphabet, ..BASE }, partition_grammar),
        family(
            "feature-values",
            &[1, 4, 16, 64],
            |feature_values| Shape { feature_values, ..BASE },
            partition_grammar,
        ),
        family("lexicon", &[3, 30, 300, 3000, 30_000], |words| Shape { words, ..BASE }, partition_grammar),
    ]
    .concat()
}

/// The families in which the literal strategies take part. They have fewer rules, with one context each.
pub fn literal_points() -> Vec<Point> {
    const SMALL: Shape = Shape { rules: 2, contexts: 1, ..BASE };
    let counts = [1, 2, 4, 6, 8, 12, 16, 24, 32, 64];
    [
        family("no-lexicon", &counts, |rules| Shape { rules, words: 0, ..SMALL }, partition_grammar),
        family("literal-rules", &counts, |rules| Shape { rules, ..SMALL }, partition_grammar),
        family("literal-lexicon", &[3, 300, 30_000], |words| Shape { words, ..SMALL }, partition_grammar),
    ]
    .concat()
}

pub fn rewrite_points() -> Vec<Point> {
    [
        family("rewrite-contexts", &[1, 2, 4, 8, 16], |contexts| Shape { contexts, ..BASE }, rewrite_grammar),
        family(
            "rewrite-context-length",
            &[1, 2, 4, 6],
            |context_length| Shape { context_length, ..BASE },
            rewrite_grammar,
        ),
    ]
    .concat()
}

fn list(count: usize, separator: &str, item: impl FnMut(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

impl Shape {
    fn symbol(self, rng: &mut Rng) -> String {
        format!("s{}", rng.usize(..self.alphabet))
    }

    /// Each place of a context allows two symbols.
    fn side(self, rng: &mut Rng) -> String {
        list(self.context_length, " ", |_| format!("{{{}, {}}}", self.symbol(rng), self.symbol(rng)))
    }

    fn declarations(self) -> String {
        let plain = list(self.alphabet, " ", |at| format!("s{at}"));
        format!(
            "symbols p q {plain} {}\nclass Plain = {plain}\n",
            list(self.rules, " ", |at| format!("t{at}"))
        )
    }
}

/// Each rule obligatorily changes one symbol of a stem. Further tapes carry melodies along.
/// Without words there is no lexicon, and the rules ask for no features.
fn partition_grammar(shape: Shape) -> (String, String) {
    let rng = &mut Rng::with_seed(1);
    let melodies = shape.tapes - 2;
    let along = ":{p, q}".repeat(melodies);
    let mut rules = format!(
        "tapes surface stem {}\n{}",
        list(melodies, " ", |at| format!("m{at}")),
        shape.declarations()
    );
    if shape.words > 0 {
        rules += "lexicon \"family.toml\"\n";
    }
    rules += &format!("rule same: X:X{along} => _ where X in Plain\n");
    for rule in 0..shape.rules {
        let context = |_| {
            let sides = format!("<stem: {}> _ <stem: {}>", shape.side(rng), shape.side(rng));
            let value = rng.usize(..shape.feature_values);
            if shape.words > 0 { format!("{sides} if f=v{value}") } else { sides }
        };
        let contexts = list(shape.contexts, " ; ", context);
        rules += &format!("rule r{rule}: t{rule}:s{}{along} <=> {contexts}\n", rule % shape.alphabet);
    }
    let entry = |_| {
        format!(
            "['{}', 'v{}']",
            list(WORD_LENGTH, " ", |_| shape.symbol(rng)),
            rng.usize(..shape.feature_values)
        )
    };
    let entries = list(shape.words, ",\n", entry);
    let values = list(shape.feature_values, ", ", |at| format!("'v{at}'"));
    let melody = |at| format!("[sublexicon.m{at}]\nentries = ['pqpqpq', 'ppqqpp']\n");
    (
        rules,
        format!(
            "[features]\nf = [{values}]\n[sublexicon.stem]\ncolumns = ['form', 'f']\nentries = [{entries}]\n{}",
            list(melodies, "", melody)
        ),
    )
}

fn rewrite_grammar(shape: Shape) -> (String, String) {
    let rng = &mut Rng::with_seed(1);
    let rule = |at| {
        let contexts = list(shape.contexts, " ; ", |_| format!("{} _ {}", shape.side(rng), shape.side(rng)));
        format!("rewrite r{at}: s{at} -> t{at} / {contexts}\n")
    };
    (shape.declarations() + &list(shape.rules, "", rule), String::new())
}
