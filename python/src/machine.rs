//! A machine with its settings, as `wazn.Machine` calls it.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyList, PyString};
use wazn::{ErrorKind, Limits, Options, Words};

use crate::options::{at_least_one, options_of};
use crate::reports::{self, Object, exception, warn};
use crate::waiting::interruptibly;
use crate::word::Word;

/// So many words are analysed between two checks for Ctrl-C. They take a few milliseconds.
const WORDS_AT_ONCE: usize = 2048;

type Query = Vec<(String, String)>;

fn borrowed(pairs: &[(String, String)]) -> Vec<(&str, &str)> {
    pairs.iter().map(|(first, second)| (&**first, &**second)).collect()
}

#[pyclass(frozen, module = "wazn._native")]
pub struct Machine {
    inner: wazn::Machine,
    most_results: usize,
    guesses: bool,
}

impl Machine {
    fn opened(
        options: &Bound<PyDict>,
        open: impl FnOnce(&Options) -> wazn::Result<wazn::Machine> + Send + 'static,
    ) -> PyResult<Self> {
        let py = options.py();
        let mut options = options_of(options)?;
        let most_results = options.limits.results;
        let inner = interruptibly(py, move |flag| {
            options.interrupt = Some(flag);
            open(&options)
        })?;
        Ok(Self { inner, most_results, guesses: false })
    }

    fn at_length<T: Send + 'static>(
        &self,
        py: Python,
        job: impl FnOnce(wazn::Machine) -> wazn::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let machine = self.inner.clone();
        interruptibly(py, move |flag| job(machine.with_interrupt(flag)))
    }

    /// Most look-ups take less time than starting a thread. But the first guess may have to compile, and a raised
    /// limit may bring millions of results.
    fn look_up<T: Send + 'static>(
        &self,
        py: Python,
        job: impl FnOnce(wazn::Machine) -> wazn::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        if self.guesses || self.most_results > Limits::default().results {
            return self.at_length(py, job);
        }
        py.detach(|| job(self.inner.clone())).map_err(|error| exception(py, &error))
    }

    fn list<'py>(
        &self,
        py: Python<'py>,
        words: Words,
        typed: Option<&Bound<PyString>>,
    ) -> PyResult<Bound<'py, PyList>> {
        if words.is_capped() {
            let subject = typed.map_or("this query".into(), |typed| format!("`{typed}`"));
            let most = self.most_results;
            warn(
                py,
                &format!(
                    "{subject} has too many results, and is capped at {most}; max_results= raises the limit"
                ),
            )?;
        }
        PyList::new(py, words.into_iter().map(|word| Word::found(word, typed, self.guesses)))
    }

    /// Appends the analyses of each of `words` to `all`. A word that is too long to read gets a warning and none.
    fn analyze_group(&self, words: &[Bound<PyString>], all: &Bound<PyList>) -> PyResult<()> {
        let py = all.py();
        let texts: Vec<String> = words.iter().map(|word| word.extract()).collect::<PyResult<_>>()?;
        let outcomes: Vec<_> =
            self.look_up(py, move |machine| Ok(machine.searcher().analyze_many(&texts).collect()))?;
        for (word, outcome) in words.iter().zip(outcomes) {
            match outcome {
                Ok(analyses) => all.append(self.list(py, analyses, Some(word))?)?,
                Err(error) if error.kind() == ErrorKind::Limit => {
                    warn(py, &format!("word {}: {}", all.len(), error.diagnostics()[0].message()))?;
                    all.append(PyList::empty(py))?;
                }
                Err(error) => return Err(exception(py, &error)),
            }
        }
        py.check_signals()
    }
}

#[pymethods]
impl Machine {
    #[staticmethod]
    fn open(grammar: PathBuf, options: &Bound<PyDict>) -> PyResult<Self> {
        Self::opened(options, move |options| options.open(grammar))
    }

    #[staticmethod]
    fn compile(texts: Vec<(String, String)>, options: &Bound<PyDict>) -> PyResult<Self> {
        Self::opened(options, move |options| options.compile(&borrowed(&texts)))
    }

    #[staticmethod]
    fn from_bytes(content: &[u8], options: &Bound<PyDict>) -> PyResult<Self> {
        let content: Arc<[u8]> = content.into();
        Self::opened(options, move |options| options.open_bytes(&content))
    }

    fn to_bytes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        let content = self.at_length(py, |machine| Ok(machine.to_bytes()?.into_owned()))?;
        Ok(PyBytes::new(py, &content))
    }

    fn save(&self, py: Python, path: PathBuf) -> PyResult<()> {
        self.at_length(py, move |machine| machine.save(path))
    }

    #[pyo3(signature = (script, guess, exact=false, strict=false, best=None))]
    fn with_settings(
        &self,
        py: Python,
        script: &str,
        guess: bool,
        exact: bool,
        strict: bool,
        best: Option<i64>,
    ) -> PyResult<Self> {
        let script = self.inner.script(script).map_err(|error| exception(py, &error))?;
        let best = best.map(|most| at_least_one("best", most)).transpose()?;
        let inner = self
            .inner
            .clone()
            .with_script(script)
            .with_guessing(guess)
            .with_exact_points(exact)
            .with_strict_spelling(strict)
            .with_best(best);
        Ok(Self { inner, most_results: self.most_results, guesses: guess })
    }

    fn has_value(&self, value: &str) -> bool {
        self.inner.has_value(value)
    }

    fn notices<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        reports::diagnostics(py, self.inner.notices())
    }

    fn check<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        reports::diagnostics(py, &self.at_length(py, |machine| machine.workbench()?.check())?)
    }

    fn generate<'py>(&self, py: Python<'py>, query: Query) -> PyResult<Bound<'py, PyList>> {
        let words = self.look_up(py, move |machine| machine.generate(&borrowed(&query)))?;
        self.list(py, words, None)
    }

    fn analyze<'py>(&self, py: Python<'py>, word: &Bound<PyString>) -> PyResult<Bound<'py, PyList>> {
        let text: String = word.extract()?;
        let analyses = self.look_up(py, move |machine| machine.analyze(&text))?;
        self.list(py, analyses, Some(word))
    }

    fn analyze_many<'py>(&self, words: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
        let all = PyList::empty(words.py());
        let mut group = Vec::new();
        for (at, word) in words.try_iter()?.enumerate() {
            let word = word?;
            let Ok(text) = word.cast::<PyString>() else {
                return Err(PyTypeError::new_err(format!("word {at} is {}, not a string", word.repr()?)));
            };
            group.push(text.clone());
            if group.len() == WORDS_AT_ONCE {
                self.analyze_group(&group, &all)?;
                group.clear();
            }
        }
        self.analyze_group(&group, &all)?;
        Ok(all)
    }

    /// The start and end of each word, in characters.
    fn find_words(&self, py: Python, text: &str) -> Vec<(usize, usize)> {
        py.detach(|| {
            let mut places = Vec::new();
            let mut bytes_passed = 0;
            let mut end = 0;
            for bytes in self.inner.find_words(text) {
                let start = end + text[bytes_passed..bytes.start].chars().count();
                bytes_passed = bytes.end;
                end = start + text[bytes].chars().count();
                places.push((start, end));
            }
            places
        })
    }

    fn paradigms<'py>(&self, py: Python<'py>, query: Query, word: Option<String>) -> Object<'py> {
        let found =
            self.at_length(py, move |machine| machine.paradigms(&borrowed(&query), word.as_deref()))?;
        reports::paradigms(py, &found)
    }

    fn explain<'py>(&self, py: Python<'py>, query: Query, word: Option<String>) -> Object<'py> {
        let found = self.at_length(py, move |machine| machine.explain(&borrowed(&query), word.as_deref()))?;
        reports::explanation(py, &found)
    }
}
