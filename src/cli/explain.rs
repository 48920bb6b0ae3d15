//! `wazn explain`.

use wazn::Script;
use wazn::internal::{
    Answer, Expected, Explanation, Field, Found, Frozen, Matching, Opened, Query, Reason, Study, Word,
    abridged, svg,
};

use super::arguments::Explain;
use super::destination::Destination;
use super::messages::say;
use super::terms::terms_and_word;
use super::{Result, Verdict};

/// Results past this many are only counted.
const MOST_EXPLAINED: usize = 12;

struct Request {
    /// With a word, clitics are free unless they are named.
    query: Query,
    word: Option<String>,
    script: Script,
    /// The question is whether the grammar writes the word, and not only reads it.
    is_expectation: bool,
}

pub fn run(arguments: &Explain) -> Result {
    let options = arguments.source.options();
    let machine = arguments.source.machine(&options)?;
    let opened = Opened::of(&machine)?;
    let destination = Destination::new(arguments.svg.as_deref(), &arguments.source.inputs(&opened))?;
    let request =
        Request::new(arguments, Answer::listed(&machine).frozen, machine.script(&arguments.wording.script)?)?;
    let mut found = Found::default();
    let answer =
        Answer::find(&machine, arguments.wording.guess, &mut found, |frozen, found| match &request.word {
            Some(word) => {
                frozen.analyze_within(&request.query, word, Matching::new(arguments.exact, false), found)?;
                if request.is_expectation {
                    found.keep_standard_spellings();
                }
                Ok(())
            }
            None => frozen.generate(&request.query, found),
        })?;
    let (failure, explanations) = opened.study(&options, |compiler| {
        let study = Study::new(compiler, answer.is_unlisted)?;
        if found.count() == 0 {
            let reason = request.why_not(&study, answer.frozen, arguments)?;
            return Ok((Some(reason.cause), Vec::from_iter(reason.attempt)));
        }
        let mut explanations = Vec::new();
        for word in found.words(answer.frozen).iter().take(MOST_EXPLAINED) {
            let form = answer.frozen.text(word, compiler.grammar.vocabulary.form_tape(), request.script);
            explanations.extend(study.explain(word)?.map(|explanation| Explanation { form, ..explanation }));
        }
        Ok((None, explanations))
    })?;
    if arguments.svg.is_none() {
        let failure = failure.iter().map(|cause| format!("{cause}\n"));
        let parts: Vec<String> = failure.chain(explanations.iter().map(Explanation::to_string)).collect();
        destination.write_text(&parts.join("\n"))?;
    } else {
        failure.iter().for_each(say);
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
    Ok(Verdict::of(found.count() > 0))
}

impl Request {
    fn new(arguments: &Explain, frozen: &Frozen, script: Script) -> Result<Self> {
        let vocabulary = frozen.vocabulary();
        let (mut asked, word) =
            terms_and_word(&arguments.terms, arguments.expect.as_deref(), "explain", frozen, script)?;
        for feature in 0..vocabulary.features.count() {
            if word.is_some() && !asked.given.contains(&Field::Feature(feature)) {
                asked.query.features.0[feature] = vocabulary.features.full_mask(feature);
            }
        }
        Ok(Self {
            query: asked.query,
            word,
            script,
            is_expectation: arguments.expect.is_some() || !asked.given.is_empty(),
        })
    }

    fn why_not(&self, study: &Study, frozen: &Frozen, arguments: &Explain) -> wazn::Result<Reason> {
        let Some(word) = &self.word else {
            let mut reason = study.why_not(frozen, &self.query)?;
            reason.cause.insert_str(0, "no result: ");
            return Ok(reason);
        };
        let mut reason = match frozen.foreign_character(word) {
            Some(foreign) => Reason::of(format!(
                "`{}` is not in the alphabet of this grammar",
                abridged(&foreign.to_string())
            )),
            None => {
                let expected = Expected::new(word, Matching::new(arguments.exact, false).points, frozen)?;
                study.why_not_form(frozen, &self.query, &expected, self.script)?
            }
        };
        let could_guess =
            frozen.can_guess() && !arguments.wording.guess && self.query.tapes[frozen.main_tape()].is_none();
        let advice = could_guess
            .then(|| "if the lexicon lacks its root, --guess tries any that is well formed".into());
        let otherwise = self.otherwise(word, frozen).or(advice);
        let lines: String =
            reason.cause.lines().chain(otherwise.as_deref()).map(|line| format!("\n  {line}")).collect();
        reason.cause = format!("the grammar does not generate {}:{lines}", abridged(word));
        Ok(reason)
    }

    /// How the nearest analysis of `word` differs from the query, if it has any.
    fn otherwise(&self, word: &str, frozen: &Frozen) -> Option<String> {
        let vocabulary = frozen.vocabulary();
        let mut found = Found::default();
        frozen.analyze(word, Matching::default(), &mut found).ok()?;
        let clashing_terms = |analysis: &Word| -> Vec<String> {
            let fields = vocabulary.shown_fields().filter(|&field| !analysis.fits_in(&self.query, field));
            fields.map(|field| vocabulary.show_term(&analysis.as_query(), field)).collect()
        };
        let analyses = found.words(frozen);
        let terms =
            analyses.iter().map(clashing_terms).filter(|terms| !terms.is_empty()).min_by_key(Vec::len)?;
        Some(format!("it is generated with {}, which clashes with the query", terms.join(" ")))
    }
}
