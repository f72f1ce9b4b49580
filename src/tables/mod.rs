//! Binned numbers from outside: measured data, NLO tables and stored results, as YODA, CSV, YAML or JSON.

mod bundle;
pub mod choice;
pub mod csv;
mod errors;
mod files;
mod hepdata;
mod labels;
pub mod locate;
pub mod names;
mod results;
mod rows;
mod table;
#[cfg(test)]
mod tests;
pub mod yoda;

#[cfg(any(test, feature = "internals"))]
pub use files::parse;
pub use files::{Contents, files_behind, read, read_contents};
pub use results::{is_results, is_results_and_no_table, read_curves, results_file};
pub use table::{Bin, Role, Table, bins_match};
