//! The libraries that a run can use.

use super::installation::Package;

pub static PYTHIA: Package = Package {
    name: "Pythia",
    config: "pythia8-config",
    variables: &["PYTHIA8_DIR", "PYTHIA8"],
    header: "Pythia8/Pythia.h",
    version_macro: "PYTHIA_VERSION",
    library: "pythia8",
    versions: [[8, 311], [9, 0]],
    flag_options: ["--cxxflags", "--ldflags"],
};

pub static RIVET: Package = Package {
    name: "Rivet",
    config: "rivet-config",
    variables: &["RIVET_DIR"],
    header: "Rivet/Config/RivetConfig.hh",
    version_macro: "RIVET_VERSION",
    library: "Rivet",
    versions: [[4, 0], [5, 0]],
    flag_options: ["--cppflags", "--libs"],
};
