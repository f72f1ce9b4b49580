//! The files that travel with a job. The program is copied, and all else is linked: HTCondor sends what a link points to.

use crate::card::{InputPath, input_paths};
use crate::error::{Error, Result};
use crate::job::Job;
use crate::job::batch::needs::pdf_files;
use crate::job::batch::plan::own_program;
use crate::output::unfinished;
use crate::tables::{files_behind, locate};
use serde_json::Value;
use std::fs;
use std::path::{Component, Path, PathBuf};

const INPUTS: &str = "inputs";
const PROGRAM: &str = "program";
pub const SETUP: &str = "setup.sh";
/// What a job has in its directory, beside a shard's number.
const TAKEN_NAMES: [&str; 10] =
    ["deductor", "job.toml", "card.toml", "shard.sh", "merge.sh", "cache", "shards", "merged", INPUTS, SETUP];

struct Link {
    /// Relative to the directory that is sent.
    name: PathBuf,
    target: PathBuf,
}

/// The card as a node sees it, and the files that it names.
pub struct Luggage {
    pub card: Value,
    links: Vec<Link>,
}

impl Luggage {
    /// Each input gets a directory of its own, since two may have the same name.
    pub fn of(job: &Job) -> Result<Self> {
        let mut luggage = Self { card: job.card.given.clone(), links: Vec::new() };
        for (number, InputPath { pointer, path }) in input_paths(&job.card.given).into_iter().enumerate() {
            // Otherwise it is a word, such as "compute", or the name of the embedded set.
            if Path::new(path).is_absolute() {
                let (root, files) = read_for(job, &pointer, Path::new(path))?;
                let place = luggage.add(number, &root, files)?;
                if let Some(value) = luggage.card.pointer_mut(&pointer) {
                    *value = Path::new(INPUTS).join(place).to_string_lossy().into();
                }
            }
        }
        Ok(luggage)
    }

    /// Returns the place of `root`. The `files` keep theirs, relative to it.
    fn add(&mut self, number: usize, root: &Path, files: Vec<PathBuf>) -> Result<PathBuf> {
        let own = PathBuf::from(number.to_string());
        let (base, place) = match root.is_dir() {
            // A last part that is a number would be taken for the member of a PDF set.
            true => (root, own.join("files")),
            false => (root.parent().unwrap_or(root), own.join(root.file_name().unwrap_or_default())),
        };
        let folder = if root.is_dir() { &place } else { &own };
        for target in files {
            let is_below = |name: &&Path| name.components().all(|part| part != Component::ParentDir);
            let name = target.strip_prefix(base).ok().filter(is_below).ok_or_else(|| {
                Error::input(format!("{} cannot travel with {}", target.display(), root.display()))
                    .help("put it into the same folder")
            })?;
            let name = folder.join(name);
            if !self.links.iter().any(|link| link.name == name) {
                self.links.push(Link { name, target });
            }
        }
        Ok(place)
    }

    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.links.iter().map(|link| &link.target)
    }

    pub fn stage(&self, scripts: &Path) -> Result<()> {
        replace_links(&scripts.join(INPUTS), &self.links)
    }
}

/// What a run opens for the `path` at this place of the card, and all files that it then reads.
fn read_for(job: &Job, pointer: &str, path: &Path) -> Result<(PathBuf, Vec<PathBuf>)> {
    let absolute = |path: PathBuf| std::path::absolute(&path).map_err(|cause| Error::reading(&path, cause));
    if pointer.starts_with("/pdf") {
        let files = pdf_files(&job.card.settings).into_iter().map(absolute);
        return Ok((path.into(), files.collect::<Result<_>>()?));
    }
    if pointer.starts_with("/hard") {
        return Ok((path.into(), vec![path.into()]));
    }
    let found = absolute(locate::for_card(path))?;
    let files = files_behind(&found)?;
    Ok((found, files))
}

/// The files of `--setup` and `--send`.
pub struct Extras(Vec<Link>);

impl Extras {
    pub fn new(setup: Option<&Path>, sent: &[PathBuf]) -> Result<Self> {
        let link = |name: &Path, path: &Path| match path.canonicalize() {
            Ok(target) if target.is_file() => Ok(Link { name: name.into(), target }),
            Ok(_) => Err(Error::input(format!("{} is not a file", path.display()))
                .help("pack a directory into an archive, and unpack that in the script of --setup")),
            Err(cause) => Err(Error::reading(path, cause)),
        };
        let mut links: Vec<Link> = setup.map(|path| link(SETUP.as_ref(), path)).transpose()?.into_iter().collect();
        for path in sent {
            let new = link(path.file_name().unwrap_or_default().as_ref(), path)?;
            let name = new.name.to_string_lossy();
            let is_taken = TAKEN_NAMES.contains(&&*name) || name.parse::<u64>().is_ok();
            if is_taken || links.iter().any(|link| link.name == new.name) {
                return Err(Error::input(format!("--send {}: a job has a file named {name} already", path.display()))
                    .help("rename it"));
            }
            links.push(new);
        }
        Ok(Self(links))
    }

    pub fn has_setup(&self) -> bool {
        self.0.iter().any(|link| link.name == Path::new(SETUP))
    }

    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.0.iter().map(|link| &link.target)
    }

    /// With a copy of this program, so that installing another does not change the jobs that wait.
    pub fn stage_with_program(&self, scripts: &Path) -> Result<()> {
        let directory = scripts.join(PROGRAM);
        replace_links(&directory, &self.0)?;
        let copy = directory.join("deductor");
        let temporary = unfinished(&copy);
        let copied = fs::copy(own_program()?, &temporary).and_then(|_| fs::rename(&temporary, &copy));
        copied.map_err(|cause| Error::writing(&copy, cause))
    }
}

/// Of what is in `directory`, only links are removed, so no data can be lost.
fn replace_links(directory: &Path, links: &[Link]) -> Result<()> {
    let replace = || {
        fs::create_dir_all(directory)?;
        remove_links(directory)?;
        for Link { name, target } in links {
            let path = directory.join(name);
            fs::create_dir_all(path.parent().unwrap_or(directory))?;
            make_link(target, &path)?;
        }
        Ok(())
    };
    replace().map_err(|cause| Error::writing(directory, cause))
}

fn remove_links(directory: &Path) -> std::io::Result<()> {
    for entry in fs::read_dir(directory)? {
        let path = entry?.path();
        if path.is_symlink() {
            fs::remove_file(path)?;
        } else if path.is_dir() {
            remove_links(&path)?;
        }
    }
    Ok(())
}

#[cfg(unix)]
fn make_link(target: &Path, path: &Path) -> std::io::Result<()> {
    std::os::unix::fs::symlink(target, path)
}

#[cfg(not(unix))]
fn make_link(_: &Path, _: &Path) -> std::io::Result<()> {
    Err(std::io::ErrorKind::Unsupported.into())
}

/// It gets the permissions of this program.
pub fn make_executable(path: &Path) -> Result<()> {
    let permissions = fs::metadata(own_program()?).map(|program| program.permissions());
    permissions.and_then(|own| fs::set_permissions(path, own)).map_err(|cause| Error::writing(path, cause))
}
