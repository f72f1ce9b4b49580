//! How a plot is drawn: its axes, marks and type, as SVG and for matplotlib. Nothing here knows a run.

mod axis;
pub mod export;
mod marks;
mod plot;
pub mod svg;
mod typeset;

pub use plot::{Panel, Plot, Ranges, Style, Trace};
pub use typeset::for_html;
