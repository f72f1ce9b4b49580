//! The keys of a set that are not acted on, so that the user can be told.

use super::info::Info;

/// Keys that are read, or that only describe the set, in lower case. Those of α_s may also start with `AlphaS_`.
#[rustfmt::skip]
const HARMLESS: &[&str] = &[
    "format", "particle", "setindex", "nummembers", "errortype", "errorconflevel", "forcepositive", "flavors",
    "xmin", "xmax", "qmin", "qmax",
    "type", "qs", "vals", "mz", "orderqcd", "massreference", "reference", "flavorscheme", "numflavors",
    "lambda3", "lambda4", "lambda5", "lambda6", "mup", "mdown", "mstrange", "mcharm", "mbottom", "mtop",
    "setdesc", "pdfdesc", "memdesc", "authors", "dataversion", "pdftype", "memtype", "settype", "note", "verbosity",
    "minlhapdfversion", "frommcreplica", "pythia6lambdav5compat",
];

/// One line on what of `info` has no effect here although LHAPDF would act on it, or might.
pub fn describe(info: &Info) -> Option<String> {
    let mut ignored = Vec::new();
    for (key, value) in info.entries() {
        let name = key.to_ascii_lowercase();
        let value = value.to_ascii_lowercase();
        let name = name.strip_prefix("alphas_").unwrap_or(&name);
        match (name, value.as_str()) {
            ("interpolator", "logcubic") | ("extrapolator", "nearest") => {}
            ("interpolator", _) => ignored.push(format!("{key} (the grid is interpolated as logcubic)")),
            ("extrapolator", _) => ignored.push(format!("{key} (beyond the grid, densities are held at its edge)")),
            ("numflavors", "3" | "4" | "6") => ignored.push(format!("{key} in the shower (which has five flavours)")),
            _ if HARMLESS.contains(&name) => {}
            _ => ignored.push(crate::text::excerpt(key)),
        }
    }
    ignored.sort();
    (!ignored.is_empty()).then(|| format!("these keys of the PDF set are ignored: {}", ignored.join(", ")))
}
