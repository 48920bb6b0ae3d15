//! `wazn._native`, on the public library alone. The package's own calls and their docs are in `python/wazn`.

#[path = "../../src/cli/mod.rs"]
mod cli;
mod machine;
mod options;
mod reports;
mod waiting;
mod word;

use std::ffi::OsString;
use std::io::Write;

use pyo3::prelude::*;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Runs the `wazn` command, and gives its exit code.
#[pyfunction]
fn command(py: Python, line: Vec<OsString>) -> u8 {
    py.detach(|| {
        let code = cli::main(line);
        // Python flushes only its own buffers when it exits.
        std::io::stdout().flush().ok();
        code
    })
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<machine::Machine>()?;
    module.add_class::<word::Word>()?;
    module.add_function(wrap_pyfunction!(command, module)?)
}
