//! The keyword arguments of `wazn.load` and `wazn.compile`.

use std::time::Duration;

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use wazn::{Construction, Options, Strategy};

use crate::cli::source::cache_folder;
use crate::reports::exception;

pub fn options_of(given: &Bound<PyDict>) -> PyResult<Options> {
    let mut options = Options::default();
    options.cache = cache_folder();
    for (name, value) in given {
        let name: String = name.extract()?;
        set(&mut options, &name, &value).inspect_err(|error| {
            // Notes are newer than Python 3.10.
            error.value(given.py()).call_method1("add_note", (format!("in the option `{name}`"),)).ok();
        })?;
    }
    Ok(options)
}

fn set(options: &mut Options, name: &str, value: &Bound<PyAny>) -> PyResult<()> {
    let limits = &mut options.limits;
    match name {
        "lexicon" => options.lexica = value.extract()?,
        "strategy" => {
            let all = Strategy::ALL.iter().chain(Strategy::LITERAL);
            options.strategy = one_of(all.map(|&one| (one.name(), one)).collect(), value.extract()?)?;
        }
        "rewrite" => {
            let all = Construction::ALL.iter();
            options.construction = one_of(all.map(|&one| (one.name(), one)).collect(), value.extract()?)?;
        }
        "encoding" => {
            let encoding = value.extract::<Option<&str>>()?.map(str::parse).transpose();
            options.encoding = encoding.map_err(|error| exception(value.py(), &error))?;
        }
        "cache" => match value.extract() {
            Ok(true) => {}
            Ok(false) => options.cache = None,
            Err(_) => options.cache = value.extract()?,
        },
        "max_file_size" => limits.file_size = value.extract()?,
        "max_nesting" => limits.nesting = value.extract()?,
        "max_expansion" => limits.expansion = value.extract()?,
        "max_states" => limits.states = value.extract()?,
        "max_results" => limits.results = at_least_one(name, value.extract()?)?,
        "max_seconds" => {
            let time = value.extract::<Option<f64>>()?.map(Duration::try_from_secs_f64).transpose();
            limits.time =
                time.map_err(|_| PyValueError::new_err("max_seconds must be a number of seconds"))?;
        }
        _ => return Err(PyTypeError::new_err(format!("there is no option `{name}`"))),
    }
    Ok(())
}

pub fn at_least_one(name: &str, number: i64) -> PyResult<usize> {
    if number < 1 {
        return Err(PyValueError::new_err(format!("{name} must be 1 or more, not {number}")));
    }
    Ok(usize::try_from(number).unwrap_or(usize::MAX))
}

fn one_of<T: Copy>(choices: Vec<(&str, T)>, given: &str) -> PyResult<T> {
    if let Some(&(_, choice)) = choices.iter().find(|(name, _)| *name == given) {
        return Ok(choice);
    }
    let names: Vec<&str> = choices.iter().map(|&(name, _)| name).collect();
    Err(PyValueError::new_err(format!("`{given}` is none of {}", names.join(", "))))
}
