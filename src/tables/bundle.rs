//! The files of a folder, or of a zip or tar archive. An archive is read in memory, and never unpacked to disk.

use super::locate;
use crate::error::{Error, Result};
use crate::text;
use crate::text::MEBIBYTE;
use rawzip::{CompressionMethod, ZipArchive};
use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

pub const MAX_BYTES: u64 = 512 * MEBIBYTE;

pub struct Bundle {
    path: PathBuf,
    /// By their path within the bundle. Those of a folder are read when they are needed.
    members: BTreeMap<PathBuf, Option<Vec<u8>>>,
}

/// The extension in lower case, under any `.gz` or `.xz`.
pub fn kind(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let plain = name.trim_end_matches(".gz").trim_end_matches(".xz");
    plain.rsplit_once('.').map_or("", |(_, extension)| extension).into()
}

/// Pictures and code are passed over, and so are the hidden files that macOS adds to an archive.
fn can_hold_tables(path: &Path) -> bool {
    let is_hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    !is_hidden && ["yaml", "yml", "json", "csv", "yoda", "yoda1"].contains(&kind(path).as_str())
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect()
}

pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

pub fn is_tar(bytes: &[u8]) -> bool {
    bytes.get(257..).is_some_and(|rest| rest.starts_with(b"ustar\0") || rest.starts_with(b"ustar  \0"))
}

/// The members of an archive so far, and how many more bytes they may have.
struct Unpacked {
    members: BTreeMap<PathBuf, Option<Vec<u8>>>,
    room: u64,
}

impl Unpacked {
    fn add(&mut self, name: &Path, contents: &mut dyn Read) -> io::Result<()> {
        let mut bytes = Vec::new();
        let length = contents.take(self.room + 1).read_to_end(&mut bytes)?;
        let too_large = || io::Error::other(format!("its tables are larger than {} MiB", MAX_BYTES / text::MEBIBYTE));
        self.room = self.room.checked_sub(length as u64).ok_or_else(too_large)?;
        self.members.insert(name.strip_prefix(".").unwrap_or(name).into(), Some(bytes));
        Ok(())
    }

    fn add_zip(&mut self, bytes: &[u8]) -> io::Result<()> {
        let archive = ZipArchive::from_slice(bytes).map_err(io::Error::other)?;
        let mut headers = archive.entries();
        while let Some(header) = headers.next_entry().map_err(io::Error::other)? {
            let name = String::from_utf8_lossy(header.file_path().as_ref()).replace('\\', "/");
            if header.is_dir() || !can_hold_tables(name.as_ref()) {
                continue;
            }
            let entry = archive.get_entry(header.wayfinder()).map_err(io::Error::other)?;
            let contents: Box<dyn Read> = match header.compression_method() {
                CompressionMethod::STORE => Box::new(entry.data()),
                CompressionMethod::DEFLATE => Box::new(flate2::bufread::DeflateDecoder::new(entry.data())),
                _ => return Err(io::Error::other(format!("{name} is not packed with deflate; unpack the archive"))),
            };
            self.add(name.as_ref(), &mut entry.verifying_reader(contents))?;
        }
        Ok(())
    }

    fn add_tar(&mut self, bytes: &[u8]) -> io::Result<()> {
        for entry in tar::Archive::new(bytes).entries()? {
            let mut entry = entry?;
            let name = entry.path()?.into_owned();
            if entry.header().entry_type().is_file() && can_hold_tables(&name) {
                self.add(&name, &mut entry)?;
            }
        }
        Ok(())
    }
}

impl Bundle {
    /// An archive often unpacks into a folder within the folder, so a single one of those stands for it.
    pub fn of_folder(path: &Path) -> Self {
        let (folders, mut files): (Vec<PathBuf>, Vec<PathBuf>) =
            entries(path).into_iter().partition(|path| path.is_dir());
        if let ([inner], false) = (&folders[..], files.iter().any(|file| can_hold_tables(file))) {
            files = entries(inner);
        }
        let names = files.iter().filter(|file| can_hold_tables(file)).filter_map(|file| file.strip_prefix(path).ok());
        Self { path: path.into(), members: names.map(|name| (name.into(), None)).collect() }
    }

    /// `bytes` are those of a zip or a tar archive.
    pub fn of_archive(path: &Path, bytes: &[u8]) -> Result<Self> {
        let mut unpacked = Unpacked { members: BTreeMap::new(), room: MAX_BYTES };
        let outcome = if is_zip(bytes) { unpacked.add_zip(bytes) } else { unpacked.add_tar(bytes) };
        outcome.map_err(|cause| Error::reading(path, cause))?;
        Ok(Self { path: path.into(), members: unpacked.members })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// In the order in which one counts: `Table2.csv` comes before `Table10.csv`.
    pub fn names(&self) -> Vec<&Path> {
        let mut names: Vec<&Path> = self.members.keys().map(PathBuf::as_path).collect();
        names.sort_by_key(|name| name.as_os_str().len());
        names
    }

    /// What messages call a member.
    pub fn name_of(&self, member: &Path) -> String {
        self.path.join(member).display().to_string()
    }

    pub fn read(&self, member: &Path) -> Result<String> {
        let path = self.path.join(member);
        let packed =
            || ["gz", "xz"].iter().find_map(|extension| self.members.get(&member.with_added_extension(extension)));
        match self.members.get(member).or_else(packed) {
            Some(Some(bytes)) => {
                let bytes = text::read_unpacked(Box::new(Cursor::new(bytes.clone())), &path, MAX_BYTES)?;
                text::decode(&bytes, &self.name_of(member))
            }
            Some(None) => text::read(&locate::nearby(&path), MAX_BYTES),
            None => Err(Error::input(format!("{} is missing", path.display())).help("download the whole submission")),
        }
    }
}
