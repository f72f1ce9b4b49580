//! A set on disk, and its members.

use super::info::Info;
use super::named_text::NamedText;
use super::uncertainty::{self, Envelopes, ErrorType, parameter_members};
use super::{Pdf, lookup};
use crate::error::{Error, Result};
use crate::text::{self, MEBIBYTE};
use std::path::{Path, PathBuf};

const EMBEDDED_NAME: &str = "CT14qed_central";
const EMBEDDED_INFO: &str = include_str!("../../data/CT14qed_central/CT14qed_central.info");
const EMBEDDED_GRID: &str = include_str!("../../data/CT14qed_central/CT14qed_central_0000.dat");

/// The largest member file. Published ones have a few MiB.
const MAX_GRID_BYTES: u64 = 128 * MEBIBYTE;

/// A member file has a number of four digits.
const MAX_MEMBERS: f64 = 10_000.0;

/// The members of a set that make up its uncertainty.
pub struct ErrorMembers {
    /// Member 0 and the parameter variations included.
    pub count: usize,
    pub error_type: ErrorType,
    pub envelopes: Envelopes,
    /// In per cent, if it is not one standard deviation.
    pub confidence_level: Option<f64>,
}

pub struct PdfSet {
    pub name: String,
    /// `None` for the embedded set.
    directory: Option<PathBuf>,
    info_name: String,
    info_text: String,
}

impl PdfSet {
    pub fn embedded() -> Self {
        let info_name = format!("the embedded set {EMBEDDED_NAME}");
        Self { name: EMBEDDED_NAME.into(), directory: None, info_name, info_text: EMBEDDED_INFO.into() }
    }

    /// Takes `set` as a directory if it is a path, and otherwise as a name on the [`lookup::search_path`].
    pub fn find(set: &str) -> Result<Self> {
        let is_path = Path::new(set).components().count() > 1;
        let listed = lookup::search_path().into_iter();
        let places: Vec<PathBuf> = if is_path { vec![set.into()] } else { listed.map(|at| at.join(set)).collect() };
        if let Some(directory) = places.iter().find(|place| place.is_dir()) {
            return Self::open(directory);
        }
        if set == EMBEDDED_NAME {
            return Ok(Self::embedded());
        }
        let mut looked: Vec<String> = places.iter().map(|place| place.display().to_string()).collect();
        if !is_path {
            let listed = if places.is_empty() {
                "LHAPDF_DATA_PATH and LHAPATH, which are not set"
            } else {
                "LHAPDF's search path"
            };
            looked.push(format!("({listed}), and beside the card"));
        }
        Err(Error::input(format!("the PDF set `{set}` was not found; looked in {}", looked.join(" "))).help(
            "get it with `lhapdf install NAME`, or unpack its archive from https://lhapdf.hepforge.org/pdfsets; \
             then add the folder above it to LHAPDF_DATA_PATH, or give its directory as pdf.set",
        ))
    }

    fn open(directory: &Path) -> Result<Self> {
        let mut path = directory.join(directory.file_name().unwrap_or_default()).with_added_extension("info");
        if !path.is_file() {
            // The directory may have been renamed.
            let files = std::fs::read_dir(directory).map_err(|e| Error::reading(directory, e))?.flatten();
            let mut infos = files.map(|file| file.path()).filter(|file| file.extension().is_some_and(|e| e == "info"));
            path = infos.next().filter(|_| infos.next().is_none()).ok_or_else(|| {
                Error::input(format!("{} is missing", path.display()))
                    .help("pdf.set must be the directory of one set, with its NAME.info and NAME_0000.dat")
            })?;
        }
        Ok(Self {
            name: path.file_stem().unwrap_or_default().to_string_lossy().into(),
            directory: Some(directory.into()),
            info_name: path.display().to_string(),
            info_text: text::read(&path, MEBIBYTE)?,
        })
    }

    /// Its absolute path, unless it is the embedded set.
    pub fn directory(&self) -> Option<PathBuf> {
        std::path::absolute(self.directory.as_ref()?).ok()
    }

    /// Its `.info` and `.dat` files.
    pub fn files(&self) -> Vec<PathBuf> {
        let entries = self.directory.iter().flat_map(std::fs::read_dir).flatten().flatten();
        let is_data = |path: &PathBuf| path.extension().is_some_and(|end| end == "info" || end == "dat");
        entries.map(|entry| entry.path()).filter(is_data).collect()
    }

    /// Those of its files that a run with only this member reads.
    pub fn files_of_member(&self, member: usize) -> Vec<PathBuf> {
        let of_directory = |directory: &PathBuf| [self.info_name.clone().into(), self.member_file(directory, member)];
        self.directory.iter().flat_map(of_directory).collect()
    }

    fn member_file(&self, directory: &Path, member: usize) -> PathBuf {
        directory.join(format!("{}_{member:04}.dat", self.name))
    }

    fn info(&self) -> NamedText<'_> {
        NamedText { name: &self.info_name, text: &self.info_text }
    }

    /// The member that a run showers with. Its valence quarks must be a proton's.
    pub fn proton(&self, member: usize) -> Result<Pdf> {
        let mut pdf = self.member(member)?;
        pdf.check_proton(&Info::parse(self.info()))?;
        Ok(pdf)
    }

    pub fn member(&self, member: usize) -> Result<Pdf> {
        let Some(directory) = &self.directory else {
            if member != 0 {
                return Err(Error::input(format!("{} has no member {member}, only member 0", self.info_name))
                    .help("set pdf.member = 0, or name a full set in pdf.set"));
            }
            return Pdf::parse(self.info(), NamedText { name: &self.info_name, text: EMBEDDED_GRID }, 0);
        };
        let path = self.member_file(directory, member);
        if !path.is_file() {
            return Err(Error::input(format!(
                "member {member} of {} is missing: no file {}",
                self.name,
                path.display()
            ))
            .help("choose a member that is there, or get the whole set"));
        }
        let text = text::read(&path, MAX_GRID_BYTES)?;
        Pdf::parse(self.info(), NamedText { name: &path.display().to_string(), text: &text }, member)
    }

    pub fn error_members(&self) -> Result<ErrorMembers> {
        let info = Info::parse(self.info());
        let (error_type, envelopes) = info.text("ErrorType").and_then(uncertainty::parse).ok_or_else(|| {
            let what = "ErrorType must start with replicas, hessian or symmhessian";
            info.fault("ErrorType", what).help("choose a set with error members")
        })?;
        let count = info.required("NumMembers")?.min(MAX_MEMBERS) as usize;
        let core = count.saturating_sub(1 + parameter_members(&envelopes));
        if core == 0 {
            return Err(info
                .fault("NumMembers", "this set has no error members")
                .help("name a full set in pdf.set, or set uncertainty.pdf = false"));
        }
        if error_type == ErrorType::Hessian && core % 2 == 1 {
            return Err(info
                .fault("NumMembers", format!("a hessian set has its error members in pairs, but there are {core}"))
                .help("mend NumMembers or ErrorType, or get a new copy of the set"));
        }
        let level = info.number("ErrorConfLevel")?.filter(|_| error_type != ErrorType::Replicas);
        let confidence_level = level.filter(|level| !(68.0..69.0).contains(level));
        Ok(ErrorMembers { count, error_type, envelopes, confidence_level })
    }
}
