//! HEPData's tables, whichever format they came in. Each has variables, and quantities measured against them.

pub mod csv;
mod sheet;
#[cfg(test)]
mod tests;
mod tree;
pub mod yaml;

pub use sheet::inspire_number;
