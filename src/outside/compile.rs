//! Compiles a driver against an installation, and keeps it in the user's cache.

use super::installation::Installation;
use crate::error::{Error, Result};
use crate::{console, text};
use sha2::{Digest, Sha256};
use std::env;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use tempfile::TempDir;

const CHANNEL: &str = include_str!("channel.h");
/// So many lines of a compiler's complaint are shown.
const SHOWN_LINES: usize = 12;

/// A compiled driver.
pub struct Driver {
    pub installation: Installation,
    pub program: PathBuf,
    /// Variables for its processes.
    pub environment: Vec<(&'static str, PathBuf)>,
    /// It holds the program if there is no cache to write to.
    _temporary: Option<TempDir>,
}

fn cache_directory() -> Option<PathBuf> {
    let given = env::var_os("XDG_CACHE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    Some(given.or_else(|| Some(env::home_dir()?.join(".cache")))?.join("deductor"))
}

/// It changes with the source, the machine and the installation.
fn name_in_cache(installation: &Installation, source: &str) -> String {
    let Installation { package, version, library, .. } = installation;
    let state = fs::metadata(library).ok().map(|file| (file.len(), file.modified().ok()));
    let identity = format!("{source}{version}{library:?}{state:?}{}{}", env::consts::OS, env::consts::ARCH);
    let checksum = text::checksum(Sha256::new().chain_update(identity));
    format!("{}-{}", package.name.to_lowercase(), &checksum[..16])
}

impl Driver {
    /// Many jobs may do this at once: each compiles by itself, and the program appears by a rename.
    pub fn new(installation: Installation, source: &str) -> Result<Self> {
        let source = [CHANNEL, source].concat();
        let name = name_in_cache(&installation, &source);
        let cached = cache_directory().map(|directory| directory.join(&name));
        if let Some(program) = cached.clone().filter(|program| program.is_file()) {
            return Ok(Self { installation, program, environment: Vec::new(), _temporary: None });
        }
        let in_cache =
            cache_directory().and_then(|own| fs::create_dir_all(&own).and_then(|()| TempDir::new_in(own)).ok());
        let place = in_cache.map_or_else(TempDir::new, Ok).map_err(|cause| Error::writing(&env::temp_dir(), cause))?;
        let program = place.path().join(name);
        compile(&installation, &source, &program)?;
        Ok(match cached.filter(|cached| fs::rename(&program, cached).is_ok()) {
            Some(program) => Self { installation, program, environment: Vec::new(), _temporary: None },
            None => Self { installation, program, environment: Vec::new(), _temporary: Some(place) },
        })
    }
}

/// That of `CXX`, that which came with the library, and that of the system.
fn compilers(installation: &Installation) -> Vec<Vec<OsString>> {
    let given = env::var("CXX").ok().and_then(|line| shlex::split(&line)).filter(|words| !words.is_empty());
    let given = given.map(|words| words.into_iter().map(OsString::from).collect());
    let own = Some(installation.prefix.join("bin/c++")).filter(|program| program.is_file());
    let others = own.map(OsString::from).into_iter().chain(["c++", "g++", "clang++"].map(OsString::from));
    given.into_iter().chain(others.map(|program| vec![program])).collect()
}

/// Our own paths, then those of the library's flags that define something, name a library, or name a directory that exists.
fn flags(installation: &Installation) -> Vec<OsString> {
    let Installation { package, includes, library, .. } = installation;
    let told = package.flag_options.map(|option| installation.ask(option).unwrap_or_default()).join(" ");
    let directories = |flag: &str, own: &Path| -> Vec<PathBuf> {
        let named = told.split_whitespace().filter_map(|word| word.strip_prefix(flag)).map(Path::new);
        [own].into_iter().chain(named.filter(|path| path.is_dir())).map(PathBuf::from).collect()
    };
    let mut flags: Vec<OsString> = ["-std=c++17", "-O1", "-w", "-pthread"].map(OsString::from).into();
    for directory in directories("-I", includes) {
        flags.extend(["-I".into(), directory.into()]);
    }
    for directory in directories("-L", library.parent().unwrap_or(library)) {
        flags.extend(["-L".into(), directory.clone().into()]);
        flags.extend(["-Xlinker".into(), "-rpath".into(), "-Xlinker".into(), directory.into()]);
    }
    flags.push(format!("-l{}", package.library).into());
    flags.extend(
        told.split_whitespace().filter(|word| word.starts_with("-D") || word.starts_with("-l")).map(Into::into),
    );
    flags
}

fn compile(installation: &Installation, source: &str, program: &Path) -> Result<()> {
    let Installation { package, version, prefix, .. } = installation;
    let library = format!("{} {version} in {}", package.name, prefix.display());
    console::say(&format!("compiling a driver for {library}"));
    let file = program.with_added_extension("cc");
    fs::write(&file, source).map_err(|cause| Error::writing(&file, cause))?;
    let flags = flags(installation);
    let mut complaint = None;
    for words in compilers(installation) {
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).arg(&file).arg("-o").arg(program).args(&flags).stdin(Stdio::null());
        let Ok(output) = command.output() else { continue };
        if output.status.success() {
            return Ok(());
        }
        let said = String::from_utf8_lossy(&output.stderr);
        let lines: Vec<&str> = said.lines().take(SHOWN_LINES).collect();
        complaint.get_or_insert(format!("{} says:\n{}", words[0].display(), lines.join("\n")));
    }
    let why = complaint.unwrap_or("there is no C++ compiler".into());
    Err(Error::failed(format!("cannot compile the driver for {library}: {why}")).help(format!(
        "name the compiler that built {} in CXX; or {}",
        package.name,
        package.cure()
    )))
}
