//! Prints the likeliest form and lemma of each word on the standard input.
//!
//!     echo والكتب | cargo run --release --example lemmatize -- arabic

use std::error::Error;
use std::io::{self, BufWriter, Write};

fn main() -> Result<(), Box<dyn Error>> {
    let grammar = std::env::args_os().nth(1).ok_or("name a grammar or a compiled file")?;
    let mut searcher = wazn::Machine::open(grammar)?.with_best(Some(1)).searcher();

    let text = io::read_to_string(io::stdin())?;
    let words: Vec<&str> = text.split_whitespace().collect();
    let mut out = BufWriter::new(io::stdout().lock());
    for (word, analyses) in words.iter().zip(searcher.analyze_many(&words)) {
        match analyses?.first() {
            Some(best) => writeln!(out, "{word}\t{}\t{}", best.form(), best.get("lemma").unwrap_or(""))?,
            None => writeln!(out, "{word}\t\t")?,
        }
    }
    Ok(out.flush()?)
}
