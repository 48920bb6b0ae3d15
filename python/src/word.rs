//! One result, as a mapping. A cell becomes a Python string only when it is asked for.

use std::hash::{DefaultHasher, Hash, Hasher};

use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyIterator, PyString, PyType};

use crate::reports::Object;

/// One analysis or generated word: a mapping from the names of columns to text, which is empty where the word has none.
#[pyclass(frozen, mapping, module = "wazn")]
pub struct Word(Cells);

enum Cells {
    Found {
        word: wazn::Word,
        /// What was analysed.
        typed: Option<Py<PyString>>,
        /// Whether it has the column `unlisted`.
        may_be_guess: bool,
    },
    Unpickled(Vec<(String, String)>),
}

const UNLISTED: &str = "unlisted";

impl Word {
    pub fn found(word: wazn::Word, typed: Option<&Bound<PyString>>, may_be_guess: bool) -> Self {
        Self(Cells::Found { word, typed: typed.map(|typed| typed.clone().unbind()), may_be_guess })
    }

    fn columns<'a>(&'a self, py: Python<'a>) -> Box<dyn Iterator<Item = (&'a str, &'a str)> + 'a> {
        match &self.0 {
            Cells::Unpickled(cells) => Box::new(cells.iter().map(|(name, text)| (&**name, &**text))),
            Cells::Found { word, typed, may_be_guess } => {
                let typed = typed.as_ref().map(|typed| ("word", typed.to_str(py).unwrap_or_default()));
                let unlisted =
                    may_be_guess.then_some((UNLISTED, if word.is_unlisted() { "yes" } else { "" }));
                Box::new(typed.into_iter().chain(word.columns()).chain(unlisted))
            }
        }
    }

    fn cell<'a>(&'a self, py: Python<'a>, name: &str) -> Option<&'a str> {
        if let Cells::Found { word, .. } = &self.0
            && let Some(text) = word.get(name)
        {
            return Some(text);
        }
        self.columns(py).find(|(known, _)| *known == name).map(|(_, text)| text)
    }

    fn cell_of_key<'a>(&'a self, key: &Bound<'a, PyAny>) -> Option<&'a str> {
        self.cell(key.py(), key.extract().ok()?)
    }

    fn as_dict<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let dict = PyDict::new(py);
        for (name, text) in self.columns(py) {
            dict.set_item(name, text)?;
        }
        Ok(dict)
    }
}

type Reduced<'py> = (Bound<'py, PyType>, (Bound<'py, PyDict>,));

#[pymethods]
impl Word {
    #[new]
    fn new(cells: &Bound<PyDict>) -> PyResult<Self> {
        let cells = cells.iter().map(|(name, text)| Ok((name.extract()?, text.extract()?)));
        Ok(Self(Cells::Unpickled(cells.collect::<PyResult<_>>()?)))
    }

    /// The word with all its points.
    #[getter]
    fn form<'a>(&'a self, py: Python<'a>) -> &'a str {
        self.cell(py, "form").unwrap_or_default()
    }

    /// Its dictionary form, or "" if the grammar gives it none.
    #[getter]
    fn lemma<'a>(&'a self, py: Python<'a>) -> &'a str {
        self.cell(py, "lemma").unwrap_or_default()
    }

    /// Whether it is a guess, from an entry that the lexicon lacks.
    #[getter]
    fn unlisted(&self, py: Python) -> bool {
        self.cell(py, UNLISTED) == Some("yes")
    }

    #[pyo3(signature = (key, default=None, /))]
    fn get<'py>(
        &self,
        key: &Bound<'py, PyAny>,
        default: Option<Bound<'py, PyAny>>,
    ) -> Option<Bound<'py, PyAny>> {
        self.cell_of_key(key).map(|text| PyString::new(key.py(), text).into_any()).or(default)
    }

    fn keys<'py>(&self, py: Python<'py>) -> Object<'py> {
        self.as_dict(py)?.call_method0("keys")
    }

    fn values<'py>(&self, py: Python<'py>) -> Object<'py> {
        self.as_dict(py)?.call_method0("values")
    }

    fn items<'py>(&self, py: Python<'py>) -> Object<'py> {
        self.as_dict(py)?.call_method0("items")
    }

    fn __getitem__<'a>(&'a self, key: &Bound<'a, PyAny>) -> PyResult<&'a str> {
        self.cell_of_key(key).ok_or_else(|| PyKeyError::new_err((key.clone().unbind(),)))
    }

    fn __contains__(&self, key: &Bound<PyAny>) -> bool {
        self.cell_of_key(key).is_some()
    }

    fn __len__(&self, py: Python) -> usize {
        self.columns(py).count()
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        self.as_dict(py)?.try_iter()
    }

    fn __eq__(&self, other: &Bound<PyAny>) -> PyResult<bool> {
        let py = other.py();
        match other.cast::<Self>() {
            Ok(other) => Ok(self.columns(py).eq(other.get().columns(py))),
            Err(_) => self.as_dict(py)?.eq(other),
        }
    }

    fn __hash__(&self, py: Python) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.columns(py).for_each(|column| column.hash(&mut hasher));
        hasher.finish()
    }

    fn __repr__(&self, py: Python) -> String {
        let filled = self.columns(py).filter(|(_, text)| !text.is_empty());
        let terms: Vec<String> = filled.map(|(name, text)| format!("{name}={text}")).collect();
        format!("<Word {}>", terms.join(" "))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Reduced<'py>> {
        Ok((py.get_type::<Self>(), (self.as_dict(py)?,)))
    }
}
