//! wazn as its users meet it: through the command and the public library.

mod compiled;
mod docs;
mod explain;
mod import;
mod includes;
mod input;
mod languages;
mod lexemes;
mod limits;
mod mistakes;
mod mutation;
mod nouns;
mod outputs;
mod papers;
mod peers;
mod rules;
mod streaming;
mod support;
mod tables;
mod workbench;
mod workbooks;
