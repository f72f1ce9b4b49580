//! The tables `[pdf]` and `[coupling]`.

use super::lookup;
use crate::keys::Kind::{Count, Number, TextOrId};
use crate::keys::{Fault, Table, keys};

keys! {
    /// Parton densities, in the LHAPDF6 format.
    pub struct PdfKeys {
        /// A directory, a name on LHAPDF_DATA_PATH or LHAPATH, NAME/MEMBER, or an LHAPDF ID; without it, the embedded
        /// CT14qed_central
        pub set: Option<String> = TextOrId.optional("CT18NLO".into());
        /// Member of the set
        pub member: usize = Count(0, 9999).or(0);
    }
}

keys! {
    /// The strong coupling.
    pub struct CouplingKeys {
        /// A constant alpha_s; without it, the PDF set's running coupling
        pub fixed: Option<f64> = Number(1e-4, 1.0).optional(0.118);
    }
}

impl PdfKeys {
    /// Moves the member that `NAME/MEMBER` or an ID names to `member`. What is left is a directory if it has a slash or if
    /// there is one of that name, and otherwise a name to look up.
    pub fn with_plain_set(mut self, table: &Table) -> Result<Self, Fault> {
        let Some(mut set) = self.set else { return Ok(self) };
        let base = table.base_of("set");
        if !base.join(&set).is_dir()
            && let Some((name, member)) = named_member(&set)?
        {
            if self.member != 0 && self.member as u64 != member {
                let what = format!("pdf.set names member {member}, but pdf.member is {}", self.member);
                return Err(Fault::new("pdf.member", what, "give the member in one of the two"));
            }
            set = name;
            self.member = member as usize;
        }
        let directory = base.join(&set);
        let is_path = directory.is_dir() || set.contains(std::path::is_separator);
        let path = std::path::absolute(&directory).ok().filter(|_| is_path);
        self.set = Some(path.map_or(set, |path| path.to_string_lossy().into()));
        Ok(self)
    }
}

fn named_member(set: &str) -> Result<Option<(String, u64)>, Fault> {
    let Ok(id) = set.parse() else {
        return Ok(lookup::split_member(set).map(|(name, member)| (name.into(), member)));
    };
    lookup::by_id(id).map(Some).ok_or_else(|| {
        let what = format!("no set on LHAPDF_DATA_PATH or LHAPATH has the LHAPDF ID {id}");
        Fault::new("pdf.set", what, "install that set, or give its name or directory")
    })
}
