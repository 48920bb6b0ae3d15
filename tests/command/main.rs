//! wazn as its users meet it: through the command and the public library.

mod compiled;
mod docs;
mod elixir;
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
mod ranking;
mod rules;
mod running_text;
mod streaming;
mod support;
mod tables;
mod whole_arabic;
mod workbench;
mod workbooks;
