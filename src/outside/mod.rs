//! Other people's libraries, which are optional. Each is found where it is installed, gets a small C++ *driver* that is
//! compiled on first use, and runs as a process of its own, so that its failures are not ours.

mod compile;
mod installation;
mod message;
mod packages;
mod process;

pub use compile::Driver;
pub use installation::{Installation, Package};
pub use message::{Message, Reply};
pub use packages::{PYTHIA, RIVET};
pub use process::{Breakdown, Process};
