//! Finding the tapes of a stem that is given as a dictionary prints it.
//!
//! `kutub` with the root `ktb` is analysed like any word, by a machine that has every pattern with any
//! root. The analysis with that root says `c1vc2vc3` and `u`, so the grammar's own rules are sure to
//! make `kutub` of those. What no pattern fits is analysed by a machine of whole stems.
//!
//! A grammar that includes another may change how words are spelt. A stem that it cannot spell is
//! then analysed by the included rules, for which it was written.

use rustc_hash::FxHashMap;

use super::fitted::{Fitted, Stem};
use super::spellers::{Kind, PURPOSES, Speller, Spellers};
use crate::automata::Interner;
use crate::compile::Compiler;
use crate::error::Result;
use crate::grammar::{
    ABSENT, FeatureSet, LEMMA, LexemeClass, Points, Script, Shape, StemSpelling, Strings, Sublexicon, Symbol,
    Value, WrittenLexeme, WrittenStem,
};
use crate::lookup::{Matching, Results, SymbolWord};
use crate::text::{Span, abridged, clean, is_mark};

/// What there is to say about a lexeme.
pub enum Remark {
    Error(Span, String),
    /// It is given at its first place only.
    Warning(Span, &'static str),
}

/// What is known of a stem before it is fitted.
struct Wanted<'a> {
    root: &'a [Symbol],
    role: &'a FeatureSet,
    /// An analysis should agree with these, and need not.
    given: &'a FeatureSet,
    /// A regular plural should have the stem of its singular.
    lemma: Option<&'a Stem>,
}

struct Analysis {
    word: SymbolWord,
    /// Its stem.
    forms: Strings,
}

/// Lower for a better analysis, field by field. Among equals the first values win, and then the shortest word.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank<'a> {
    is_other_stem: bool,
    pattern: Option<usize>,
    length: usize,
    forms: &'a Strings,
    clashes: usize,
}

/// It comes before the [`Rank`], and rules most analyses out before their tapes are read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct RankOfValues {
    /// In the features that every stem of the class has, which rules may read.
    binding_clashes: usize,
    citation: Option<usize>,
}

pub struct Fitter<'a> {
    compiler: &'a Compiler<'a>,
    spellers: &'a Spellers<'a>,
    own: usize,
    sublexicon: &'a Sublexicon,
    class: &'a LexemeClass,
    pub remarks: Vec<Remark>,
    shapes: &'a [Shape],
    /// The position of the first of `shapes` with these strings.
    positions: FxHashMap<Strings, usize>,
    /// The features of which a stem takes one value.
    chosen: Vec<usize>,
    /// Those of them that every stem of the class has.
    binding: Vec<usize>,
    found: Results,
    /// Those that its stems have.
    sets: Interner<FeatureSet>,
}

impl<'a> Fitter<'a> {
    pub fn new(spellers: &'a Spellers<'a>) -> Self {
        let &Spellers { own, class, ref shapes, .. } = spellers;
        let compiler = &spellers.rule_sets[0];
        let features = &compiler.grammar.vocabulary.features;
        let positions =
            shapes.iter().enumerate().rev().map(|(at, shape)| (shape.forms.clone(), at)).collect();
        let is_chosen = |&feature: &usize| {
            let mut sets = shapes
                .iter()
                .map(|shape| &shape.features)
                .chain(class.whole_shapes.iter().map(|shape| &shape.features))
                .chain([&class.features, &class.usual]);
            sets.any(|set| set.restricts(feature, features))
        };
        let chosen = (0..features.count()).filter(is_chosen).collect();
        let binding =
            (0..features.count()).filter(|&feature| class.features.restricts(feature, features)).collect();
        let sublexicon = &compiler.grammar.sublexica()[own];
        Self {
            compiler,
            spellers,
            own,
            sublexicon,
            class,
            remarks: Vec::new(),
            shapes,
            positions,
            chosen,
            binding,
            found: Results::default(),
            sets: Interner::default(),
        }
    }

    fn fail<T>(&mut self, span: Span, message: impl Into<String>) -> Option<T> {
        self.remarks.push(Remark::Error(span, message.into()));
        None
    }

    /// `None` if its lemma has no stem, which is then reported.
    pub fn lexeme(&mut self, written: &WrittenLexeme) -> Result<Option<Fitted>> {
        let vocabulary = &self.compiler.grammar.vocabulary;
        if let Some(cause) = self.class.refusal(&written.features, &vocabulary.features) {
            return Ok(self.fail(written.span, cause));
        }
        let mut stems: Vec<Option<Vec<Stem>>> = vec![None; self.class.roles.len()];
        for (role, listed) in written.stems.iter().enumerate() {
            let Some(listed) = listed else { continue };
            let lemma = stems[LEMMA].as_ref().and_then(|stems| stems.first());
            let given = lemma.map_or(written.features.clone(), |lemma| {
                lemma.inherited(&written.features, &vocabulary.features)
            });
            let wanted =
                Wanted { root: &written.root, role: &self.class.roles[role].features, given: &given, lemma };
            let mut fitted = Vec::new();
            for stem in listed {
                fitted.extend(self.stem(stem, &wanted)?);
            }
            stems[role] = Some(fitted);
        }
        let Some(first) = stems[LEMMA].as_ref().and_then(|stems| stems.first()) else {
            let is_reported = written.stems[LEMMA].as_ref().is_some_and(|stems| !stems.is_empty());
            return Ok(if is_reported { None } else { self.fail(written.span, "this lexeme has no lemma") });
        };
        let lemma = clean(&written.lemma.value).trim().to_owned();
        let form = if first.form.is_empty() {
            vocabulary.read(&lemma, vocabulary.form_tape()).unwrap_or_default()
        } else {
            first.form.clone()
        };
        let spelling = if form.is_empty() { lemma.clone() } else { vocabulary.write(&form, Script::Native) };
        Ok(Some(Fitted {
            lemma,
            spelling,
            form,
            root: written.root.clone(),
            features: written.features.clone(),
            stems,
            notes: written.notes.clone(),
            weight: written.weight,
            span: written.span,
        }))
    }

    fn stem(&mut self, written: &WrittenStem, wanted: &Wanted) -> Result<Option<Stem>> {
        let features = &self.compiler.grammar.vocabulary.features;
        let role = written
            .features
            .as_ref()
            .map_or(wanted.role.clone(), |own| wanted.role.overruled_by(own, features));
        let stem = match &written.spelling {
            StemSpelling::OnTapes(forms) => Some(self.given_on_tapes(forms, &role, wanted.given)),
            StemSpelling::Printed(text) => {
                self.printed(clean(text).trim(), written.span, &Wanted { role: &role, ..*wanted })?
            }
        };
        let Some(stem) = stem else { return Ok(None) };
        let features = self.sets.shared(stem.features);
        Ok(Some(Stem { features, own_features: written.features.clone(), span: written.span, ..stem }))
    }

    /// It has the features of the pattern with its strings, if there is one, and the first value of each choice.
    fn given_on_tapes(&self, forms: &Strings, role: &FeatureSet, given: &FeatureSet) -> Stem {
        let features = &self.compiler.grammar.vocabulary.features;
        let shape = self
            .shapes
            .iter()
            .filter(|shape| shape.forms == forms[1..])
            .min_by_key(|shape| shape.features.clash(given).is_some());
        let of_pattern = shape.map_or(features.anything(), |shape| shape.features.clone());
        let mut set = self.class.with_pattern(&of_pattern, features).overruled_by(role, features);
        for &feature in &self.chosen {
            if set.restricts(feature, features)
                && let Some(first) = set.allowed(feature).next()
            {
                set.fix(feature, first);
            }
        }
        Stem {
            forms: forms.clone(),
            features: set,
            own_features: None,
            form: Vec::new(),
            span: Span::NOWHERE,
        }
    }

    fn printed(&mut self, text: &str, span: Span, wanted: &Wanted) -> Result<Option<Stem>> {
        // Where nothing is pointed, a pattern's vowels are likelier than none.
        let attempts = if text.contains(is_mark) {
            [
                (Kind::Patterned, Points::Printed),
                (Kind::Whole, Points::Printed),
                (Kind::Patterned, Points::Optional),
                (Kind::Whole, Points::Optional),
            ]
        } else {
            [
                (Kind::Patterned, Points::Printed),
                (Kind::Patterned, Points::Optional),
                (Kind::Whole, Points::Printed),
                (Kind::Whole, Points::Optional),
            ]
        };
        for (purpose, (kind, points)) in
            PURPOSES.into_iter().flat_map(|purpose| attempts.map(|attempt| (purpose, attempt)))
        {
            let mut best = None;
            for rules in 0..self.spellers.rule_sets.len() {
                best = self.best_analysis(text, Speller { kind, purpose, rules }, points, wanted, span)?;
                if best.is_some() {
                    break;
                }
            }
            let Some(analysis) = best else { continue };
            if points == Points::Optional || self.lacks_all_points(text, &analysis.word) {
                self.remarks.push(Remark::Warning(
                    span,
                    "a stem lacks some of its points, and those are guessed; this is the first such stem",
                ));
            }
            return Ok(Some(self.stem_of(analysis)));
        }
        let foreign = self
            .spellers
            .machine(Speller { kind: Kind::Whole, purpose: PURPOSES[0], rules: 0 })?
            .foreign_character(text);
        let cause = match foreign {
            Some(foreign) => format!(
                "`{}` (U+{:04X}) is not in the alphabet",
                abridged(&foreign.to_string()),
                foreign as u32
            ),
            None => "no pattern with its root and no whole stem is spelt so".into(),
        };
        Ok(self.fail(span, format!("cannot read `{}`: {cause}", abridged(text))))
    }

    /// Whether `word` was typed in its own script, and without any of its marks.
    fn lacks_all_points(&self, text: &str, word: &SymbolWord) -> bool {
        let vocabulary = &self.compiler.grammar.vocabulary;
        if text.contains(is_mark) {
            return false;
        }
        let form = vocabulary.write(&word.tapes[vocabulary.form_tape()], Script::Native);
        form != text && form.replace(is_mark, "") == text
    }

    fn best_analysis(
        &mut self,
        text: &str,
        speller: Speller,
        points: Points,
        wanted: &Wanted,
        span: Span,
    ) -> Result<Option<Analysis>> {
        let kind = speller.kind;
        if kind == Kind::Patterned && wanted.root.is_empty() {
            return Ok(None);
        }
        let machine = self.spellers.machine(speller)?;
        let root_tape = self.sublexicon.tape;
        // Most analyses have another root, and those are dropped early where that can be done.
        let is_root_alone =
            machine.main_tape() == root_tape && !machine.vocabulary().tapes[root_tape].has_several_morphemes;
        let main_tape = (kind == Kind::Patterned && is_root_alone).then_some(wanted.root);
        if let Err(error) =
            machine.analyze_roughly(text, Matching::strict(points), main_tape, &mut self.found)
        {
            return Ok(self.fail(span, error.diagnostics()[0].message()));
        }
        let fitting =
            (0..self.found.count()).filter(|&at| self.fits_role(self.found.values(at), wanted.role));
        let mut ranked: Vec<_> =
            fitting.map(|at| (self.rank_of_values(self.found.values(at), wanted), at)).collect();
        ranked.sort_unstable();
        let best_of = |equals: &[(RankOfValues, usize)]| {
            let words = equals.iter().map(|&(_, at)| self.found.word(at, machine));
            let analyses: Vec<Analysis> =
                words.map(|word| Analysis { forms: self.forms_of(&word), word }).collect();
            let rooted =
                (0..analyses.len()).filter(|&at| kind == Kind::Whole || analyses[at].forms[0] == wanted.root);
            let best = rooted.min_by_key(|&at| {
                let word = &analyses[at].word;
                let first_alike = analyses.iter().position(|other| other.word.values == word.values);
                let size: usize = word.tapes.iter().map(Vec::len).sum();
                let own_tapes = [machine.main_tape(), machine.form_tape()].map(|tape| &word.tapes[tape]);
                (self.rank(&analyses[at], wanted), first_alike, size, own_tapes, &word.tapes)
            })?;
            analyses.into_iter().nth(best)
        };
        Ok(ranked.chunk_by(|a, b| a.0 == b.0).find_map(best_of))
    }

    /// What a pattern says of a feature that results show is only a default, which the role overrules.
    /// A role can also supply a feature of which the printed form shows nothing.
    fn fits_role(&self, values: &[Value], role: &FeatureSet) -> bool {
        let features = &self.compiler.grammar.vocabulary.features;
        let is_default = |feature: usize| {
            if self.chosen.contains(&feature) {
                !features.is_hidden(feature)
            } else {
                values[feature] == ABSENT
            }
        };
        values.iter().enumerate().all(|(feature, &value)| role.allows(feature, value) || is_default(feature))
    }

    /// How many of `features` have other `values` than a stem should.
    fn clashes(features: &[usize], values: &[Value], wanted: &Wanted) -> usize {
        let fits = |feature: usize| {
            [wanted.given, wanted.role].iter().all(|set| set.allows(feature, values[feature]))
        };
        features.iter().filter(|&&feature| !fits(feature)).count()
    }

    fn rank_of_values(&self, values: &[Value], wanted: &Wanted) -> RankOfValues {
        RankOfValues {
            binding_clashes: Self::clashes(&self.binding, values, wanted),
            citation: self.sublexicon.citations.iter().position(|cited| cited.allows_all(values)),
        }
    }

    /// Among analyses with the same [`RankOfValues`].
    fn rank<'b>(&self, Analysis { word, forms }: &'b Analysis, wanted: &Wanted) -> Rank<'b> {
        Rank {
            is_other_stem: wanted.lemma.is_none_or(|lemma| lemma.forms != *forms),
            pattern: self.positions.get(&forms[1..]).copied(),
            length: forms.iter().map(Vec::len).sum(),
            forms,
            clashes: Self::clashes(&self.chosen, &word.values, wanted),
        }
    }

    fn forms_of(&self, word: &SymbolWord) -> Strings {
        self.sublexicon
            .tapes()
            .map(|tape| word.morphemes.of(self.own, tape).next().unwrap_or_default().to_vec())
            .collect()
    }

    fn stem_of(&self, Analysis { mut word, forms }: Analysis) -> Stem {
        let vocabulary = &self.compiler.grammar.vocabulary;
        let mut features = vocabulary.features.anything();
        self.chosen.iter().for_each(|&feature| features.fix(feature, word.values[feature]));
        Stem {
            forms,
            features,
            own_features: None,
            form: word.tapes.swap_remove(vocabulary.form_tape()),
            span: Span::NOWHERE,
        }
    }
}
