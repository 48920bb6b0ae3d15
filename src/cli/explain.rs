//! `wazn explain`.

use wazn::internal::{Answer, Explanation, Found, Frozen, Opened, Query, Study, Word, abridged, clean, svg};

use super::arguments::Explain;
use super::destination::Destination;
use super::messages::say;
use super::{Failure, Result, Verdict, generate};

/// Results past this many are only counted.
const MOST_EXPLAINED: usize = 12;

pub fn run(arguments: &Explain) -> Result {
    let (options, mut found) = (arguments.source.options(), Found::default());
    let machine = arguments.source.machine(&options)?;
    let opened = Opened::from(&machine);
    let destination = Destination::new(arguments.svg.as_deref(), &arguments.source.inputs(&opened))?;
    let listed = Answer::listed(&machine).frozen;
    let (query, word) = request(arguments, listed)?;
    let answer = Answer::find(&machine, arguments.wording.guess, &mut found, |frozen, found| match &word {
        Some(word) => frozen.analyze_within(&query, word, arguments.exact, found),
        None => frozen.generate(&query, found),
    })?;
    let (explanations, cause) = opened.study(&options, |compiler| {
        let study = Study::new(compiler, answer.is_unlisted)?;
        if found.count() == 0 {
            let forms = word.as_ref().map(|word| listed.spellings_of(word, arguments.exact)).transpose()?;
            return study
                .why_not(&query, forms.as_ref())
                .map(|reason| (Vec::from_iter(reason.attempt), Some(reason.cause)));
        }
        let explain = |word: &Word| {
            let form = answer.frozen.text(word, listed.vocabulary().form_tape(), arguments.wording.script);
            Ok(study.explain(word)?.map(|explanation| Explanation { form, ..explanation }))
        };
        let words = found.words(answer.frozen);
        let all = words.iter().take(MOST_EXPLAINED).map(explain).filter_map(wazn::Result::transpose);
        Ok((all.collect::<wazn::Result<_>>()?, None))
    })?;
    let mut parts: Vec<String> = explanations.iter().map(Explanation::to_string).collect();
    if let Some(cause) = &cause {
        let foreign = word.as_ref().and_then(|word| listed.foreign_character(word));
        let cause = foreign.map_or(cause.clone(), |c| {
            format!("`{}` is not in the alphabet of this grammar", abridged(&c.to_string()))
        });
        let subject =
            word.as_ref().map_or("no result".into(), |word| format!("{} does not come", abridged(word)));
        parts.insert(
            0,
            format!(
                "{subject}: {cause}\n{}",
                word.map(|word| otherwise(listed, &word, &query)).unwrap_or_default()
            ),
        );
    }
    if arguments.svg.is_none() {
        destination.write_text(&parts.join("\n"))?;
    } else {
        parts.iter().take(cause.iter().count()).for_each(|reason| say(reason.trim_end()));
        if !explanations.is_empty() {
            destination.write_text(&svg(&explanations))?;
        }
    }
    if found.count() > MOST_EXPLAINED {
        say(format!(
            "note: these are {MOST_EXPLAINED} of {} results; a narrower query shows the others",
            found.count()
        ));
    }
    Ok(Verdict::of(cause.is_none()))
}

/// The query, and the word if there is one. With a word, clitics are free unless they are named.
fn request(arguments: &Explain, frozen: &Frozen) -> Result<(Query, Option<String>)> {
    let (vocabulary, has_names) =
        (frozen.vocabulary(), arguments.terms.iter().any(|term| term.contains('=')));
    let is_term = |text: &String| {
        !text.starts_with("form=")
            && (text.contains('=') || has_names && vocabulary.features.owner_of(&clean(text)).is_ok())
    };
    let (terms, words): (Vec<String>, Vec<String>) = arguments.terms.iter().cloned().partition(is_term);
    let mut words = words
        .iter()
        .map(|word| word.strip_prefix("form=").unwrap_or(word))
        .chain(arguments.expect.as_deref());
    let (mut query, word) =
        (generate::terms(&terms, vocabulary)?.query, words.next().map(|word| word.trim().to_owned()));
    if let Some(second) = words.next() {
        return Err(Failure::Input(format!(
            "explain takes one word, and `{}` is a second; a query is NAME=VALUE",
            abridged(second)
        )));
    }
    for feature in (0..vocabulary.features.count()).filter(|_| word.is_some()) {
        if query.features.0[feature] == vocabulary.defaults.0[feature] {
            query.features.0[feature] = vocabulary.features.full_mask(feature);
        }
    }
    Ok((query, word))
}

/// A line on how the nearest analysis of `word` differs from `query`, if it has any.
fn otherwise(frozen: &Frozen, word: &str, query: &Query) -> String {
    let (mut found, vocabulary) = (Found::default(), frozen.vocabulary());
    let analyses = frozen.analyze(word, false, &mut found).map_or(Vec::new(), |()| found.words(frozen));
    let differences = analyses.iter().map(|one| {
        (one, vocabulary.fields().filter(|&field| !one.fits_in(query, field)).collect::<Vec<_>>())
    });
    let nearest = differences.filter(|(_, fields)| !fields.is_empty()).min_by_key(|(_, fields)| fields.len());
    let terms = |(word, fields): (&Word, Vec<_>)| {
        fields.into_iter().map(|field| vocabulary.show_term(&word.as_query(), field)).collect::<Vec<_>>()
    };
    nearest
        .map(|nearest| {
            format!("It does come with {}, which clashes with the query.\n", terms(nearest).join(" "))
        })
        .unwrap_or_default()
}
