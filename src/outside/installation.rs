//! Where a library is installed.

use crate::error::Error;
use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// Below the home directory. The command in [`Package::cure`] installs there, so that nothing has to be activated.
const OWN_PREFIX: &str = ".deductor";

pub struct Package {
    pub name: &'static str,
    /// Its program that tells its flags.
    pub config: &'static str,
    /// The variables of the environment that may name its prefix.
    pub variables: &'static [&'static str],
    /// A header, and the macro in it that has the version. An older `config` does not tell that.
    pub header: &'static str,
    pub version_macro: &'static str,
    /// As the linker calls it.
    pub library: &'static str,
    /// The oldest version that will do, and the first that will not.
    pub versions: [[u32; 2]; 2],
    /// The options of `config` that give the flags to compile and to link.
    pub flag_options: [&'static str; 2],
}

pub struct Installation {
    pub package: &'static Package,
    pub version: String,
    pub prefix: PathBuf,
    pub(super) includes: PathBuf,
    /// The file of the library.
    pub(super) library: PathBuf,
    config: PathBuf,
}

fn answer_of(config: &Path, option: &str) -> Option<String> {
    let output = Command::new(config).arg(option).stdin(Stdio::null()).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().into())
}

impl Package {
    /// For an error.
    pub fn cure(&self) -> String {
        format!(
            "install it with `micromamba create -y -p ~/{OWN_PREFIX} -c conda-forge pythia8 rivet`, where it is found by \
             itself; or put the {} of another on the PATH, or name its prefix in {}",
            self.config, self.variables[0]
        )
    }

    /// Its own variables come first, then the PATH, an active conda environment, and our own prefix.
    fn configs(&self) -> Vec<PathBuf> {
        let in_variable = |name: &&str| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let programs = |prefix: PathBuf| prefix.join("bin");
        let path = env::var_os("PATH").unwrap_or_default();
        let last = [in_variable(&"CONDA_PREFIX"), env::home_dir().map(|home| home.join(OWN_PREFIX))];
        let directories = (self.variables.iter().filter_map(in_variable).map(programs))
            .chain(env::split_paths(&path).filter(|directory| !directory.as_os_str().is_empty()))
            .chain(last.into_iter().flatten().map(programs));
        directories.map(|directory| directory.join(self.config)).filter(|config| config.is_file()).collect()
    }

    /// The first whole installation. Its version is not checked.
    pub fn locate(&'static self) -> Option<Installation> {
        self.configs().iter().find_map(|config| self.around(config))
    }

    /// On CVMFS, and in any copy that was moved, the paths that `config` tells may be those of the build. So its own place
    /// counts first. In a view it is a link, and the files may be beside either end of that.
    fn around(&'static self, config: &Path) -> Option<Installation> {
        let places = [std::path::absolute(config).ok()?, config.canonicalize().ok()?];
        let prefixes: Vec<&Path> = places.iter().filter_map(|place| place.ancestors().nth(2)).collect();
        let directories = |names: &[&str], option: &str| -> Vec<PathBuf> {
            let beside = prefixes.iter().flat_map(|prefix| names.iter().map(|name| prefix.join(name)));
            beside.chain(answer_of(config, option).map(PathBuf::from)).collect()
        };
        let includes =
            directories(&["include"], "--includedir").into_iter().find(|own| own.join(self.header).is_file())?;
        let files =
            |directory: PathBuf| ["so", "dylib", "a"].map(|end| directory.join(format!("lib{}.{end}", self.library)));
        let library =
            directories(&["lib", "lib64"], "--libdir").into_iter().flat_map(files).find(|own| own.is_file())?;
        let prefix = prefixes.iter().find(|prefix| includes.starts_with(prefix)).or(prefixes.last())?.into();
        let version = self.version_in(&std::fs::read_to_string(includes.join(self.header)).ok()?);
        Some(Installation { package: self, version, prefix, includes, library, config: config.into() })
    }

    fn version_in(&self, header: &str) -> String {
        let value = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["#define", name, value, ..] if name == self.version_macro => Some(value.trim_matches('"').into()),
            _ => None,
        };
        header.lines().find_map(value).unwrap_or("of an unknown version".into())
    }

    /// `key` is that of the card which asks for it.
    pub fn find(&'static self, key: &str) -> Result<Installation, Error> {
        let Self { name, versions: [oldest, too_new], .. } = self;
        let Some(found) = self.locate() else {
            let what = match self.configs().first() {
                Some(config) => format!("{} has no headers or no library beside it", config.display()),
                None => "none is installed".into(),
            };
            return Err(Error::input(format!("{key} needs {name} {}, and {what}", oldest[0])).help(self.cure()));
        };
        let numbers: Vec<u32> = found.version.split('.').map_while(|number| number.parse().ok()).collect();
        if !(&oldest[..]..&too_new[..]).contains(&&numbers[..]) {
            let [major, minor] = oldest;
            let Installation { version, prefix, .. } = &found;
            let wanted = format!("{name} {major}.{minor} or a later {major}.x");
            let what = format!("{key} needs {wanted}, but that in {} is {version}", prefix.display());
            return Err(Error::input(what).help(self.cure()));
        }
        Ok(found)
    }
}

impl Installation {
    /// What its `config` says to an option.
    pub fn ask(&self, option: &str) -> Option<String> {
        answer_of(&self.config, option)
    }

    /// The first of its directories of data that exists: that below its prefix, or that which `config` gives.
    pub fn data(&self, below_prefix: &str, option: &str) -> Option<PathBuf> {
        let own = Some(self.prefix.join(below_prefix)).filter(|directory| directory.is_dir());
        own.or_else(|| self.ask(option).map(PathBuf::from).filter(|directory| directory.is_dir()))
    }
}
