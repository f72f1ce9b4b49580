//! How a module declares its keys of the run card.
//!
//! [`keys!`] defines a serde struct whose fields are keys. Each field states its type, range, default and description
//! once; reading, error messages, `deductor init` and the reference in `docs/card.md` all follow from that.
//!
//! ```text
//! keys! {
//!     /// What the table is for.
//!     pub struct JetKeys(table, is_narrow: bool) {
//!         /// What the key means
//!         pub radius: f64 = Number(0.01, 3.0).or(0.4);
//!         /// A default may depend on earlier keys, on the table, and on the further arguments of `read`
//!         pub pt_min: f64 = ENERGY.usually(30.0, "20 if narrow"), |usual| if is_narrow { 20.0 } else { usual };
//!     }
//! }
//! ```

mod count;
mod fault;
mod field;
mod kind;
mod macros;
mod table;

pub use count::CountOrAll;
pub use fault::Fault;
pub use field::{Computed, Declaration, Description, Fallback, Group, Key};
pub use kind::{ENERGY, FACTOR, Kind, ORDER, choice, closest};
pub(crate) use macros::{keys, variants};
pub use table::Table;
