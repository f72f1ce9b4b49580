//! Finds a table that is not quite where it was said to be. Rivet installs its reference files gzipped, in a directory of
//! its own.

use super::names;
use crate::console;
use crate::outside::RIVET;
use std::env;
use std::path::{Path, PathBuf};

/// The file itself, or else the same one packed or unpacked.
fn packed_or_not(path: &Path) -> Option<PathBuf> {
    let is_packed = path.extension().is_some_and(|extension| extension == "gz" || extension == "xz");
    let plain = if is_packed { path.with_extension("") } else { path.into() };
    let [gzip, xz] = ["gz", "xz"].map(|extension| plain.with_added_extension(extension));
    [path.into(), plain, gzip, xz].into_iter().find(|path| path.exists())
}

/// Those of Rivet's variables, then that of the `rivet` on the PATH, and that of the Rivet which a run would use.
pub fn rivet_directories() -> Vec<PathBuf> {
    let listed = |variable: &str| -> Vec<PathBuf> {
        let list = env::var_os(variable).unwrap_or_default();
        env::split_paths(&list).filter(|directory| !directory.as_os_str().is_empty()).collect()
    };
    let program = listed("PATH").into_iter().map(|directory| directory.join("rivet")).find(|path| path.is_file());
    let data_of = |program: PathBuf| Some(program.canonicalize().ok()?.ancestors().nth(2)?.join("share/Rivet"));
    let named = ["RIVET_REF_PATH", "RIVET_DATA_PATH", "RIVET_ANALYSIS_PATH"].into_iter().flat_map(listed);
    let installed = RIVET.locate().and_then(|rivet| rivet.data("share/Rivet", "--datadir"));
    named.chain(program.and_then(data_of)).chain(installed).collect()
}

fn among_rivets(path: &Path) -> Option<PathBuf> {
    let (analysis, _) = path.file_name()?.to_str()?.split_once(".yoda")?;
    let files = [analysis.into(), names::in_rivet_4(analysis)].map(|analysis| format!("{analysis}.yoda"));
    let in_directory = |directory: &PathBuf| files.iter().find_map(|file| packed_or_not(&directory.join(file)));
    let found = rivet_directories().iter().find_map(in_directory)?;
    console::say(&format!("there is no {}, so Rivet's {} is read", path.display(), found.display()));
    Some(found)
}

/// `path`, or else the same file packed or unpacked.
pub fn nearby(path: &Path) -> PathBuf {
    packed_or_not(path).unwrap_or_else(|| path.into())
}

/// For a file that a card names. It is `path` itself if that exists, or if nothing can stand for it.
pub fn for_card(path: &Path) -> PathBuf {
    packed_or_not(path).or_else(|| among_rivets(path)).unwrap_or_else(|| path.into())
}

/// For data on the command line. Only a name without a directory can mean one of Rivet's files.
pub fn for_argument(path: &Path) -> PathBuf {
    if path.components().count() == 1 { for_card(path) } else { nearby(path) }
}
