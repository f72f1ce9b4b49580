//! Which path of a YODA file goes with which histogram.

use super::table::Table;

/// The analyses of our cards that Rivet 4 has renamed: as Rivet 3 calls them, and as Rivet 4 does.
const RENAMED: [(&str, &str); 2] =
    [("ALEPH_2004_S5765862", "ALEPH_2004_I636645"), ("ATLAS_2011_S9126244", "ATLAS_2011_I917526")];

/// The path as Rivet 4 has it.
pub fn in_rivet_4(name: &str) -> String {
    let (analysis, rest) = name.split_at(name.find([':', '/']).unwrap_or(name.len()));
    let analysis = RENAMED.iter().find(|(old, _)| *old == analysis).map_or(analysis, |(_, new)| new);
    format!("{analysis}{rest}")
}

/// The number of the paper in INSPIRE, with which the name of a Rivet analysis ends.
pub fn inspire_number(analysis: &str) -> Option<u64> {
    in_rivet_4(analysis).split(':').next()?.split('_').rev().find_map(|part| part.strip_prefix('I')?.parse().ok())
}

/// A Rivet path without the options of its analysis: `A:MODE=EL/d01` becomes `A/d01`.
fn without_options(name: &str) -> String {
    let bare = |part: &str| match part.split_once(':') {
        Some((analysis, options)) if options.contains('=') => analysis.to_string(),
        _ => part.to_string(),
    };
    name.split('/').map(bare).collect::<Vec<_>>().join("/")
}

/// The position of `name` among `names`, as either version of Rivet has it; or else of the one name that differs only in
/// that one of the two has Rivet options, as reference data never do.
pub fn position<'a>(names: impl Iterator<Item = &'a str> + Clone, name: &str) -> Option<usize> {
    if let Some(position) = names.clone().position(|other| other == name) {
        return Some(position);
    }
    let name = in_rivet_4(name);
    let names: Vec<String> = names.map(in_rivet_4).collect();
    names.iter().position(|other| *other == name).or_else(|| {
        let bare = without_options(&name);
        let mut similar =
            names.iter().enumerate().filter(|(_, other)| **other == bare || without_options(other) == name);
        similar.next().filter(|_| similar.next().is_none()).map(|found| found.0)
    })
}

pub fn find<'a>(tables: &'a [Table], name: &str) -> Option<&'a Table> {
    position(tables.iter().map(|table| table.name.as_str()), name).map(|index| &tables[index])
}
