//! Where sets are looked for, and the ways in which LHAPDF lets one be named. Nothing is ever downloaded.

use super::info::Info;
use super::named_text::NamedText;
use crate::text::{self, MEBIBYTE};
use std::path::{Path, PathBuf};

/// The directories of `LHAPDF_DATA_PATH` or, without it, of `LHAPATH`. Unless that ends in `::`, the places where
/// LHAPDF is commonly installed follow.
pub fn search_path() -> Vec<PathBuf> {
    let listed = std::env::var_os("LHAPDF_DATA_PATH").or_else(|| std::env::var_os("LHAPATH")).unwrap_or_default();
    let mut places: Vec<PathBuf> = std::env::split_paths(&listed).filter(|at| !at.as_os_str().is_empty()).collect();
    if !listed.as_encoded_bytes().ends_with(b"::") {
        let conda = std::env::var_os("CONDA_PREFIX").map(PathBuf::from);
        let prefixes = conda.into_iter().chain(["/usr/local".into(), "/usr".into()]);
        places.extend(prefixes.map(|prefix| prefix.join("share/LHAPDF")).filter(|place| place.is_dir()));
    }
    places
}

/// Splits `NAME/MEMBER`.
pub fn split_member(text: &str) -> Option<(&str, u64)> {
    let (name, member) = text.rsplit_once('/')?;
    Some((name.trim(), member.trim().parse().ok()?)).filter(|(name, _)| !matches!(*name, "" | "." | ".."))
}

/// The name and the member that an LHAPDF ID stands for. Installed sets are asked first, then `pdfsets.index`.
pub fn by_id(id: u64) -> Option<(String, u64)> {
    let places = search_path();
    let sets = places.iter().flat_map(|place| std::fs::read_dir(place).into_iter().flatten().flatten());
    if let Some(found) = sets.into_iter().find_map(|entry| member_with_id(&entry.path(), id)) {
        return Some(found);
    }
    let indexes: Vec<String> =
        places.iter().filter_map(|place| text::read(&place.join("pdfsets.index"), MEBIBYTE).ok()).collect();
    let entries = indexes.iter().flat_map(|index| index.lines()).filter_map(|line| {
        let mut words = line.split_whitespace();
        Some((id.checked_sub(words.next()?.parse().ok()?)?, words.next()?))
    });
    entries.min_by_key(|(member, _)| *member).map(|(member, name)| (name.into(), member))
}

fn member_with_id(directory: &Path, id: u64) -> Option<(String, u64)> {
    let name = directory.file_name()?.to_str()?;
    let text = text::read(&directory.join(name).with_added_extension("info"), MEBIBYTE).ok()?;
    let info = Info::parse(NamedText { name, text: &text });
    let member = id.checked_sub(info.number("SetIndex").ok()?? as u64)?;
    (member < info.number("NumMembers").ok()?? as u64).then(|| (name.into(), member))
}
