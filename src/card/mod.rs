//! The run card: reading, checking and printing it. Each table is declared by the module that uses it; see [`crate::keys`].

mod accuracy;
mod checked;
mod compared;
mod hadrons;
mod nlo;
mod paper;
mod presets;
mod print;
mod sections;
mod settings;
mod shape;
mod stored;
#[cfg(test)]
mod tests;
mod text;
mod unweighting;

pub use checked::Card;
pub use paper::PaperCard;
pub use presets::{PRESETS, preset};
pub use print::{given_to_toml, reference, to_toml};
pub use sections::names_input;
pub use settings::{CardSettings, MAX_EVENTS};
pub use stored::{
    InputPath, add_new_keys, differences, input_paths, is_list_of_tables, stored_settings, take_input_paths,
};
pub use text::{CardText, Override};
