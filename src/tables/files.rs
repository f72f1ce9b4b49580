//! Tells from its contents what kind of file, folder or archive a path is, and reads its tables.

use super::bundle::{self, Bundle, MAX_BYTES};
use super::table::Table;
use super::{csv, hepdata, locate, yoda};
use crate::error::{Error, Result};
use crate::{console, text};
use std::cell::RefCell;
use std::fs::File;
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};

#[derive(Default)]
pub struct Contents {
    /// With those of which no bin could be read.
    pub tables: Vec<Table>,
    /// Those that a YODA file of ours names.
    pub seeds: Vec<u64>,
}

/// The file unpacked from gzip or xz. A zip archive stays as it is.
fn bytes_of(path: &Path) -> Result<Vec<u8>> {
    let mut file = File::open(path).map_err(|cause| Error::reading(path, cause))?;
    let mut start = Vec::new();
    file.by_ref().take(4).read_to_end(&mut start).map_err(|cause| Error::reading(path, cause))?;
    let is_zip = bundle::is_zip(&start);
    let mut whole = Cursor::new(start).chain(file);
    if is_zip {
        text::read_limited(&mut whole, path, MAX_BYTES)
    } else {
        text::read_unpacked(Box::new(whole), path, MAX_BYTES)
    }
}

/// The files that the tables at `path` are read from: those of a folder, or a file and the data files that it names.
pub fn files_behind(path: &Path) -> Result<Vec<PathBuf>> {
    if path.is_dir() {
        return Ok(Bundle::of_folder(path).names().into_iter().map(|name| path.join(name)).collect());
    }
    let files = RefCell::new(vec![path.to_path_buf()]);
    let text = text::decode(&bytes_of(path)?, "").unwrap_or_default();
    if hepdata::yaml::names_data_files(&text) {
        let note = |name: &str| {
            files.borrow_mut().push(locate::nearby(&path.with_file_name(name)));
            Err(Error::input("only its name is wanted"))
        };
        // Without their files the tables are damaged, which does not matter here.
        let _ = hepdata::yaml::parse("", &text, &note);
    }
    Ok(files.into_inner().into_iter().filter(|file| file.is_file()).collect())
}

/// `radius` picks rows from a CSV table that has several.
pub fn read_contents(path: &Path, radius: Option<f64>) -> Result<Contents> {
    let without_seeds = |tables| Contents { tables, seeds: Vec::new() };
    if path.is_dir() {
        return read_bundle(&Bundle::of_folder(path), radius).map(without_seeds);
    }
    let bytes = bytes_of(path)?;
    if bundle::is_zip(&bytes) || bundle::is_tar(&bytes) {
        return read_bundle(&Bundle::of_archive(path, &bytes)?, radius).map(without_seeds);
    }
    let file = path.display().to_string();
    let text = text::decode(&bytes, &file)?;
    if hepdata::yaml::names_data_files(&text) {
        let folder = path.parent().unwrap_or(Path::new(""));
        let beside = |name: &str| {
            Ok((folder.join(name).display().to_string(), text::read(&locate::nearby(&folder.join(name)), MAX_BYTES)?))
        };
        return hepdata::yaml::parse(&file, &text, &beside).map(without_seeds);
    }
    Ok(Contents { tables: parse(&file, &text, radius)?, seeds: yoda::seeds(&text) })
}

/// Reads YODA, CSV or YAML, whichever the text is.
pub fn parse(file: &str, text: &str, radius: Option<f64>) -> Result<Vec<Table>> {
    if text.trim().is_empty() {
        return Err(Error::input(format!("{file} is empty")).help("check that it is the file you meant"));
    }
    if text.lines().any(yoda::begins_object) {
        return yoda::parse(file, text);
    }
    if hepdata::yaml::has_tables(text) {
        return hepdata::yaml::parse(file, text, &|name| Err(Error::input(format!("{name} is missing"))));
    }
    let measured = if csv::has_header(text) { Vec::new() } else { hepdata::csv::parse(file, text)? };
    if measured.is_empty() { Ok(vec![csv::parse(file, text, radius)?]) } else { Ok(measured) }
}

fn is_submission(name: &Path) -> bool {
    let name = name.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    name.starts_with("submission.y")
}

fn read_submission(bundle: &Bundle, submission: &Path) -> Result<Vec<Table>> {
    let beside = |name: &str| {
        let member = submission.with_file_name(name.trim_start_matches("./"));
        Ok((bundle.name_of(&member), bundle.read(&member)?))
    };
    hepdata::yaml::parse(&bundle.name_of(submission), &bundle.read(submission)?, &beside)
}

/// Each file is a table, as in HEPData's archive of CSV files. One that cannot be read leaves the others usable.
fn read_each(bundle: &Bundle, members: &[&Path], radius: Option<f64>) -> Vec<Table> {
    let mut all = Vec::new();
    for (position, member) in (1..).zip(members) {
        let parsed = bundle.read(member).and_then(|text| parse(&bundle.name_of(member), &text, radius));
        let mut tables = parsed.unwrap_or_else(|error| vec![Table::damaged(&error)]);
        for table in tables.iter_mut().filter(|table| !table.has_path) {
            table.origin.file = member.file_name().unwrap_or_default().to_string_lossy().into();
            table.origin.number.get_or_insert(position);
        }
        all.append(&mut tables);
    }
    all.sort_by_key(|table| table.origin.number);
    all
}

fn read_bundle(bundle: &Bundle, radius: Option<f64>) -> Result<Vec<Table>> {
    let path = bundle.path().display();
    let mut names = bundle.names();
    names.retain(|name| bundle::kind(name) != "json");
    let submissions: Vec<&Path> = names.iter().copied().filter(|name| is_submission(name)).collect();
    let mut tables = match (&submissions[..], &names[..]) {
        ([submission], _) => read_submission(bundle, submission)?,
        ([_, _, ..], _) => {
            return Err(
                Error::input(format!("{path} holds several submissions")).help("unpack it, and name one of them")
            );
        }
        ([], []) => {
            return Err(Error::input(format!("{path} holds no submission.yaml, and no YAML, CSV or YODA file"))
                .help("download the record from HEPData in one of these formats; save a spreadsheet as CSV"));
        }
        ([], [only]) => parse(&bundle.name_of(only), &bundle.read(only)?, radius)?,
        ([], _) => read_each(bundle, &names, radius),
    };
    if tables.iter().any(|table| table.has_path) && tables.iter().any(|table| !table.has_path) {
        console::warn(&format!("of the files in {path}, only those in YODA are used"));
        tables.retain(|table| table.has_path);
    }
    let inspire = hepdata::inspire_number(&bundle.name_of(submissions.first().unwrap_or(&names[0])));
    for table in &mut tables {
        table.origin.inspire = table.origin.inspire.or(inspire);
    }
    Ok(tables)
}

/// Whether a directory is a download, and not that of a run.
pub fn is_folder_of_tables(path: &Path) -> bool {
    let is_of_run = ["results.json", "checkpoint.json", "histograms.yoda"].iter().any(|name| path.join(name).exists());
    let is_table = |name: &&Path| bundle::kind(name) != "json";
    !is_of_run && Bundle::of_folder(path).names().iter().any(is_table)
}

/// The tables of a file, a folder or an archive that a card names. `radius` picks rows from a CSV table that has several.
pub fn read(path: &Path, radius: Option<f64>) -> Result<Vec<Table>> {
    Ok(read_contents(&locate::for_card(path), radius)?.tables)
}
