//! From source files to a [`Grammar`], reporting all mistakes at once.

pub mod alphabet;
pub mod declarations;
pub mod terms;

use self::declarations::choice;
use self::terms::{axis, feature_set, resolve_example};
use super::lexicon_files::assembly::Assembly;
use super::lexicon_files::lexicon_toml::LexiconFile;
use super::rules::scope::Scope;
use super::sources::include;
use super::vocabulary::universal;
use super::{
    Case, Direction, Example, Grammar, Lexicon, NOTHING, ParadigmLayout, Rewrite, Sources, Step, Vocabulary,
};
use crate::error::Result;
use crate::limits::Limits;
use crate::syntax::{self, Name, Statement, Term};
use crate::text::{Report, Span};

impl Grammar {
    pub fn build(sources: &Sources, limits: &Limits) -> Result<Self> {
        let report = Report::new(&sources.files);
        let mut grammar = Reader { sources, limits, report: &report, is_applied: false }.grammar(0);
        grammar.notices = report.finish_after(&sources.notices)?;
        Ok(grammar)
    }

    /// This grammar as it would be with the rules of each grammar that it includes and changes. The
    /// lexemes of that one are printed as its own rules spell them.
    pub fn with_included_rules(sources: &Sources, limits: &Limits) -> Vec<Self> {
        let build = |statements: &Vec<Statement>| {
            let report = Report::new(&sources.files);
            let grammar =
                Reader { sources, limits, report: &report, is_applied: false }.of_statements(statements, 0);
            report.finish().is_ok().then_some(grammar)
        };
        include::with_included_rules(sources, limits).iter().filter_map(build).collect()
    }
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    sources: &'a Sources,
    limits: &'a Limits,
    report: &'a Report<'a>,
    /// The grammar that is read is a step of another.
    is_applied: bool,
}

struct NamedLexicon {
    file: usize,
    /// The grammar file that names it, or `None` if it was added from outside.
    named_by: Option<usize>,
    /// `None` for a table.
    toml: Option<LexiconFile>,
}

impl Reader<'_> {
    fn grammar(self, file: usize) -> Grammar {
        self.of_statements(&include::statements(file, self.sources, self.limits, self.report), file)
    }

    fn of_statements(self, statements: &[Statement], file: usize) -> Grammar {
        let mut vocabulary = declarations::vocabulary(statements, self.report);
        let lexica = self.lexica(statements);
        let tomls = || lexica.iter().filter_map(|lexicon| lexicon.toml.as_ref());
        let mut earlier_features = Vec::new();
        for group in lexica.chunk_by(|a, b| a.named_by == b.named_by) {
            for toml in group.iter().filter_map(|lexicon| lexicon.toml.as_ref()) {
                toml.declare_features(&mut vocabulary, self.report);
            }
            earlier_features.push(vocabulary.features.clone());
        }
        vocabulary.defaults = vocabulary.features.anything();
        tomls().for_each(|toml| toml.declare_defaults(&mut vocabulary, self.report));

        let lemma_weights =
            tomls().flat_map(|toml| toml.declare_weights(&mut vocabulary, self.report)).collect();

        let scope = Scope::new(statements, &vocabulary, &earlier_features, self.limits, self.report);
        let mut grammar = Grammar {
            vocabulary: vocabulary.clone(),
            settings: declarations::settings(statements, &vocabulary, self.report),
            rules: Vec::new(),
            cases: Vec::new(),
            lexicon: assemble(&lexica, &scope).map(|lexicon| Lexicon { lemma_weights, ..lexicon }),
            cascade: Vec::new(),
            other_cascades: Default::default(),
            spellings: Vec::new(),
            written_spellings: Default::default(),
            romanisation: Vec::new(),
            examples: Vec::new(),
            paradigms: Vec::new(),
            notices: Vec::new(),
        };
        if let Some(lexicon) = &grammar.lexicon {
            grammar.vocabulary.outline(lexicon);
        }
        statements.iter().for_each(|statement| self.add(statement, &mut grammar, &scope));
        self.check_names(&grammar);
        if grammar.rules.is_empty() {
            self.add_identity(&mut grammar, statements, file);
        }
        let irregular = grammar.lexicon.as_ref().map(|lexicon| lexicon.irregular_centres(&vocabulary));
        if let Some(centres) = irregular.filter(|centres| !centres.is_empty()) {
            if grammar.settings.parallel {
                self.report.error(
                    Span::new(file, 0..0),
                    "irregular stems are partitions, which the parallel reading lacks",
                );
            }
            grammar.cases.push(Case::free(centres));
        }
        grammar
    }

    fn lexica(self, statements: &[Statement]) -> Vec<NamedLexicon> {
        let named = statements.iter().filter_map(|statement| match statement {
            Statement::Lexicon(path) => Some((self.referenced(path)?, Some(path.span.file))),
            _ => None,
        });
        let added: &[usize] = if self.is_applied { &[] } else { &self.sources.added };
        let parse = |(file, named_by): (usize, Option<usize>)| {
            let source = &self.sources.files[file];
            let is_toml = source.key.to_lowercase().ends_with(".toml")
                || ["[sublexicon.", "[lexemes.", "[weights."].iter().any(|table| source.text.contains(table));
            let toml = if is_toml { Some(LexiconFile::parse(file, self.report)?) } else { None };
            Some(NamedLexicon { file, named_by, toml })
        };
        let parsed: Vec<_> = named.chain(added.iter().map(|&file| (file, None))).map(parse).collect();
        if parsed.iter().any(Option::is_none) {
            self.report.withhold_further_errors();
        }
        parsed.into_iter().flatten().collect()
    }

    fn referenced(self, path: &Name) -> Option<usize> {
        match self.sources.resolve(path.span.file, &path.value) {
            _ if self.is_applied => {
                self.report.fail(path.span, "a grammar that is applied as a step names no other files")
            }
            Some(file) if file == path.span.file => {
                self.report.fail(path.span, "a grammar cannot name itself")
            }
            found => found.or_else(|| self.report.fail(path.span, "this file was not read with the grammar")),
        }
    }

    fn add(self, statement: &Statement, grammar: &mut Grammar, scope: &Scope) {
        let mut examples: &[syntax::Example] = &[];
        match statement {
            Statement::Rule(rule) => {
                grammar.cases.extend(scope.cases(grammar.rules.len(), rule, grammar.lexicon.as_ref()));
                grammar.rules.push(rule.name.clone());
                examples = &rule.examples;
            }
            Statement::Rewrite(rule) => {
                let steps = match self.other_tape(rule, scope.vocabulary) {
                    Some(tape) => grammar.other_cascades.entry(tape).or_default(),
                    None => &mut grammar.cascade,
                };
                steps.push(Step::Rewrite(scope.rewrite(rule)));
                examples = &rule.examples;
            }
            Statement::Romanise(rule) => {
                let resolved = self.on_finished_form(rule, scope);
                if resolved.conditions().next().is_some() {
                    self.report
                        .error(rule.name.span, "the romanisation is of any text, and sees no features");
                }
                grammar.romanisation.push(Step::Rewrite(resolved));
                examples = &rule.examples;
            }
            Statement::Spelling(rule) => {
                self.add_spelling(rule, grammar, scope);
                examples = &rule.examples;
            }
            Statement::Apply(path) => grammar.cascade.extend(self.two_level_step(path, scope.vocabulary)),
            Statement::Example(example) => examples = std::slice::from_ref(example),
            Statement::Points(members) => {
                let points = scope.symbol_list(members).into_iter().filter(|&symbol| symbol != NOTHING);
                points.for_each(|symbol| grammar.vocabulary.symbols.mark_as_point(symbol));
            }
            Statement::Unprinted(members) => {
                scope
                    .symbol_list(members)
                    .into_iter()
                    .for_each(|symbol| grammar.vocabulary.symbols.mark_as_unprinted(symbol));
            }
            Statement::Paradigm(layout) => grammar.paradigms.push(ParadigmLayout {
                title: layout.title.value.clone(),
                condition: feature_set(&layout.condition, scope),
                rows: axis(&layout.rows, scope),
                columns: axis(&layout.columns, scope),
            }),
            Statement::Unimorph(lines) => {
                grammar.vocabulary.unimorph.extend(lines.iter().map(|(terms, tags)| {
                    (feature_set(terms, scope), tags.iter().map(|tag| tag.value.clone()).collect())
                }))
            }
            Statement::Conllu(lines) => {
                grammar.vocabulary.conllu.extend(lines.iter().map(|line| universal::resolve(line, scope)))
            }
            Statement::Fold(fold) => grammar.vocabulary.cues.extend(alphabet::cues(fold, scope)),
            Statement::Script(name, pairs) => grammar.vocabulary.declare_script(name, pairs, self.report),
            _ => {}
        }
        let is_read_only = matches!(statement, Statement::Spelling(_));
        for written in examples {
            if let Some(example) = resolve_example(written, &grammar.vocabulary, scope) {
                grammar.examples.push(Example { is_read_only, ..example });
            }
        }
    }

    fn add_spelling(self, rule: &syntax::Rewrite, grammar: &mut Grammar, scope: &Scope) {
        let script = match &rule.modes[..] {
            [Term { name: Some(mode), values, .. }] if mode.value == "script" => Some(values),
            _ => None,
        };
        if script.is_none() && !rule.modes.is_empty() || !rule.constraints.is_empty() {
            self.report.error(
                rule.name.span,
                "a spelling rule is optional wherever it fits, and takes no modes or constraints but `script=NAME`",
            );
        }
        let resolved = self.on_finished_form(&syntax::Rewrite { modes: Vec::new(), ..rule.clone() }, scope);
        let resolved = Rewrite { direction: Direction::Simultaneous, optional: true, once: true, ..resolved };
        if let Some(name) = script {
            if resolved.conditions().next().is_some() {
                self.report.error(rule.name.span, "a script writes any text, and sees no features");
            }
            let declared = grammar.vocabulary.scripts.iter().map(|script| script.name.as_str());
            if let Some(script) = choice("script above this rule", name, declared, self.report) {
                grammar.written_spellings.entry(script).or_default().push(resolved.clone());
            }
        }
        grammar.spellings.push(resolved);
    }

    /// The surface tape that `rule` names, unless that holds the form.
    fn other_tape(self, rule: &syntax::Rewrite, vocabulary: &Vocabulary) -> Option<usize> {
        let name = rule.tape.as_ref()?;
        let tape = choice("tape", name, vocabulary.tape_names(), self.report)?;
        if !vocabulary.tapes[tape].is_surface {
            return self.report.fail(name.span, "a rewrite rule works on a surface tape");
        }
        (tape != vocabulary.form_tape()).then_some(tape)
    }

    fn on_finished_form(self, rule: &syntax::Rewrite, scope: &Scope) -> Rewrite {
        let resolved = scope.rewrite(rule);
        if resolved.names_boundary() || self.other_tape(rule, scope.vocabulary).is_some() {
            self.report.error(
                rule.name.span,
                "this rule reads the finished form, which has no `+` and no other tape",
            );
        }
        resolved
    }

    fn two_level_step(self, path: &Name, outer: &Vocabulary) -> Option<Step> {
        let grammar = Self { is_applied: true, ..self }.grammar(self.referenced(path)?);
        if grammar.vocabulary.tapes.len() != 2 || !grammar.cascade.is_empty() || !grammar.spellings.is_empty()
        {
            return self
                .report
                .fail(path.span, "a grammar that is applied as a step has two tapes and no rewrite rules");
        }
        let outer_symbol = |name: &str| {
            let missing = || {
                self.report
                    .fail(path.span, format!("that grammar has the symbol `{name}`, and this one has not"))
            };
            outer.symbols.find(name).or_else(missing)
        };
        let symbols = [Some(NOTHING)].into_iter().chain(grammar.vocabulary.symbols.names().map(outer_symbol));
        Some(Step::TwoLevel {
            name: path.clone(),
            symbols: symbols.collect::<Option<_>>()?,
            grammar: Box::new(grammar),
        })
    }

    /// Without partition rules, the surface starts as a copy of the lexical tape.
    fn add_identity(self, grammar: &mut Grammar, statements: &[Statement], file: usize) {
        let symbols = grammar.vocabulary.symbols.all();
        let vocabulary = &grammar.vocabulary;
        if !vocabulary.tuple_widths.contains(&2) || symbols.is_empty() {
            let cause = if statements.is_empty() {
                "has no statements"
            } else {
                "needs symbols, and rules if it has more than two tapes"
            };
            self.report.error(Span::new(file, 0..0), format!("this grammar {cause}"));
        }
        let copy = |symbol| {
            let mut tuple = vec![symbol; 2];
            tuple.resize(vocabulary.tapes.len(), NOTHING);
            vec![tuple]
        };
        grammar.cases.push(Case::free(symbols.into_iter().map(copy).collect()));
    }

    fn check_names(self, grammar: &Grammar) {
        let rewrites =
            grammar.steps().filter_map(Step::rewrite).chain(&grammar.spellings).map(|rule| &rule.name);
        let mut seen = rustc_hash::FxHashMap::default();
        for name in grammar.rules.iter().chain(rewrites) {
            let first = *seen.entry(&name.value).or_insert(name.span);
            if first == name.span {
                continue;
            }
            // An included rule is not to blame, wherever it stands in the order.
            let (blamed, other) =
                if first.file < name.span.file { (first, name.span) } else { (name.span, first) };
            let advice = if other.file == blamed.file {
                ""
            } else {
                "; write `replace` before this one to take its place"
            };
            let place = self.report.position(other);
            self.report
                .error(blamed, format!("there is a rule named `{}` already, at {place}{advice}", name.value));
        }
        for cascade in
            [&grammar.cascade, &grammar.romanisation].into_iter().chain(grammar.other_cascades.values())
        {
            for step in cascade.iter().filter(|step| step.block().is_some()) {
                if cascade.iter().filter(|other| other.block() == step.block()).count() == 1 {
                    self.report.error(step.name().span, "no other rule is in this rule's block");
                }
            }
        }
    }
}

fn assemble(lexica: &[NamedLexicon], scope: &Scope) -> Option<Lexicon> {
    let mut assembly = Assembly::new(scope);
    for lexicon in lexica {
        match &lexicon.toml {
            Some(toml) => {
                toml.add_sublexica(&mut assembly);
                toml.add_lexemes(&mut assembly);
            }
            None => assembly.add_table(lexicon.file),
        }
    }
    for toml in lexica.iter().filter_map(|lexicon| lexicon.toml.as_ref()) {
        toml.add_templates(&mut assembly);
        let derived = toml.derived_words(&assembly);
        assembly.lexicon.derived.extend(derived);
        let cutoffs = toml.cutoffs(&assembly);
        assembly.lexicon.cutoffs.extend(cutoffs);
    }
    assembly.finish()
}
