//! Every key of the card, with its type, range, default and description.

/// The most events in a run, and the default where something else ends it.
pub const MAX_EVENTS: u64 = 1_000_000_000_000;
pub const MAX_BINS: usize = 10_000;
pub const MAX_ANALYSES: usize = 500;
pub const MAX_INTERVALS: usize = 32;

#[derive(Clone, Copy)]
pub enum Kind {
    Count(u64, u64),
    /// A count up to the limit, or "all".
    CountOrAll(u64),
    Number(f64, f64),
    /// A number, or the one word.
    NumberOr(f64, f64, &'static str),
    Flag,
    Choice(&'static [&'static str]),
    Text,
    Texts,
    /// The name of a histogram. A leading `/` or `/REF/` is dropped.
    Name,
    /// A table of such names.
    Names,
    /// A text, or a whole number.
    TextOrId,
    /// A file to read, relative to the card.
    Input,
    /// The same, or "-" for standard input, or a list of those.
    Inputs,
    /// Two numbers or more, ascending.
    Edges,
    /// Two ascending numbers.
    Range,
    /// Four PDG codes.
    Flavors,
}

#[derive(Clone, Copy)]
pub enum Fallback {
    /// A TOML value.
    Is(&'static str),
    /// Worked out by `resolve`: the usual TOML value, and in words what else it can be.
    Depends(&'static str, &'static str),
    /// The key may be absent. This is an example of it.
    Optional(&'static str),
    Required(&'static str),
}

#[derive(Clone, Copy)]
pub struct Key {
    pub name: &'static str,
    pub kind: Kind,
    pub fallback: Fallback,
    pub doc: &'static str,
    /// The processes that the key applies to; all if empty.
    pub only: &'static [&'static str],
}

const fn key(name: &'static str, kind: Kind, fallback: Fallback, doc: &'static str) -> Key {
    Key { name, kind, fallback, doc, only: &[] }
}

impl Key {
    const fn only(self, only: &'static [&'static str]) -> Self {
        Self { only, ..self }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Presence {
    Always,
    Optional,
    /// An array of at most so many tables.
    Repeated(usize),
}

pub struct Section {
    pub path: &'static str,
    pub presence: Presence,
    pub doc: &'static str,
    pub keys: &'static [Key],
}

pub struct AnalysisKind {
    pub name: &'static str,
    /// The default of the key `name`.
    pub histogram: &'static str,
    pub doc: &'static str,
    pub keys: &'static [Key],
}

use Fallback::{Depends, Is, Optional, Required};
use Kind::{
    Choice, Count, CountOrAll, Edges, Flag, Flavors, Input, Inputs, Name, Names, Number, NumberOr, Range, Text,
    TextOrId, Texts,
};

const ENERGY: Kind = Number(0.0, 1e7);
const FACTOR: Kind = Number(0.01, 100.0);
const ORDER: Kind = CountOrAll(12);
const I_MAX: Kind = CountOrAll(1000);
const RAPIDITY: Kind = Number(0.0, 100.0);

#[rustfmt::skip]
pub const SECTIONS: &[Section] = &[
    Section { path: "run", presence: Presence::Always, doc: "How much to generate.", keys: &[
        key("events", Count(1, MAX_EVENTS), Depends("100000", "the upper limit with `precision` or a Les Houches file"), "Number of events, over all shards"),
        key("seed", Count(0, i64::MAX as u64), Is("1"), "Fixes the results, whatever the number of threads"),
        key("precision", Number(1e-6, 1.0), Optional("0.01"), "Stop once every bin has this relative error and enough entries; `events` is then only a cap"),
    ] },
    Section { path: "beams", presence: Presence::Always, doc: "Two protons, or an electron and a positron.", keys: &[
        key("sqrt_s", Number(2.0, 1e7), Depends("13000.0", "the Z mass for `ee`; the file's own for `lhe`"), "Collision energy in GeV"),
    ] },
    Section { path: "pdf", presence: Presence::Always, doc: "Parton densities, in the LHAPDF6 format.", keys: &[
        key("set", TextOrId, Optional("\"CT18NLO\""), "A directory, a name on LHAPDF_DATA_PATH or LHAPATH, NAME/MEMBER, or an LHAPDF ID; without it, the embedded CT14qed_central"),
        key("member", Count(0, 9999), Is("0"), "Member of the set"),
    ] },
    Section { path: "coupling", presence: Presence::Always, doc: "The strong coupling.", keys: &[
        key("fixed", Number(1e-4, 1.0), Optional("0.118"), "A constant alpha_s; without it, the PDF set's running coupling"),
    ] },
    Section { path: "hard", presence: Presence::Always, doc: "The hard process.", keys: &[
        key("process", Choice(&["dijet", "drell-yan", "ee", "lhe"]), Is("\"dijet\""), "2 -> 2 QCD, pp -> mu+ mu-, e+ e- -> q qbar, or a Les Houches file"),
        key("pt_min", Number(1.0, 1e7), Is("150.0"), "Least Born P_T in GeV; keep it at half the first jet bin or less").only(&["dijet"]),
        key("pt_max", Number(1.0, 1e7), Is("5500.0"), "Greatest Born P_T in GeV; never beyond the kinematic limit").only(&["dijet"]),
        key("mass_min", Number(2.0, 1e7), Is("66.0"), "Least mass of the lepton pair in GeV").only(&["drell-yan"]),
        key("mass_max", Number(2.0, 1e7), Is("116.0"), "Greatest mass of the lepton pair in GeV").only(&["drell-yan"]),
        key("file", Inputs, Required("\"events.lhe.gz\""), "The Les Houches file or files of one process: plain, gzip or xz; a pipe; or \"-\" for standard input").only(&["lhe"]),
        key("color", Choice(&["auto", "rebuild", "file"]), Is("\"auto\""), "Which 2 -> 2 events of partons get the full colour of QCD in place of their flow: those that can be QCD, all, or none").only(&["lhe"]),
        key("shower_scale", Choice(&["file", "pt"]), Is("\"file\""), "The hard scale of 2 -> 2 events of partons: that of the file, or their P_T").only(&["lhe"]),
        key("cross_section", Number(-1e30, 1e30), Optional("12.5"), "The cross section in pb, in place of the file's").only(&["lhe"]),
        key("weight", TextOrId, Optional("\"1001\""), "The id of a further weight to take in place of the event weight").only(&["lhe"]),
        key("mu_r", FACTOR, Depends("0.7071067811865476", "1 for `drell-yan`"), "Renormalisation scale over the hard scale (the Born P_T)").only(&["dijet", "drell-yan"]),
        key("mu_f", FACTOR, Depends("0.7071067811865476", "1 for `drell-yan`"), "Factorisation scale over the hard scale").only(&["dijet", "drell-yan"]),
    ] },
    Section { path: "hard.point", presence: Presence::Optional, doc: "Shower this one dijet Born point, with weight 1, in place of sampling.", keys: &[
        key("flavors", Flavors, Is("[2, 21, 2, 21]"), "PDG codes of a (along +z), b, 1 and 2"),
        key("pt", Number(1.0, 1e7), Is("300.0"), "P_T of partons 1 and 2 in GeV"),
        key("y1", Number(-20.0, 20.0), Is("1.5"), "Rapidity of parton 1"),
        key("y2", Number(-20.0, 20.0), Is("-1.5"), "Rapidity of parton 2"),
    ] },
    Section { path: "shower", presence: Presence::Always, doc: "Ordering and limits of the shower.", keys: &[
        key("ordering", Choice(&["lambda", "kt"]), Is("\"lambda\""), "The ordering variable"),
        key("mu_s", FACTOR, Depends("1.5", "1 with `kt`, and for `drell-yan` and `ee`"), "Starting scale over the hard scale"),
        key("kt_min", Number(0.5, 1e7), Is("5.0"), "Least k_T of a splitting in GeV"),
        key("max_splittings", Count(0, 1_000_000), Optional("2"), "Stop right after this many splittings; 0 gives Born events"),
        key("max_time", Number(0.0, 1000.0), Optional("5.0"), "Stop at the shower time t0 plus this"),
    ] },
    Section { path: "color", presence: Presence::Always, doc: "The colour approximation.", keys: &[
        key("scheme", Choice(&["lc+", "lc"]), Is("\"lc+\""), "LC+, or plain leading colour"),
        key("i_max", I_MAX, Is("4"), "A term is frozen once its colour suppression index has grown by this much"),
        key("xi", Choice(&["state", "uniform"]), Is("\"state\""), "The paper's xi_1 or xi_2; it changes only the noise"),
        key("max_terms", Count(1, 100_000), Depends("6", "1 for `lc`; 160 with `plain`, a point or `kt_min` below 3; 300 with insertions, and 1000 beyond two of Delta H and Delta V_Re"), "Cap on the terms of the density matrix; it changes only the noise, and 1 is plain Monte Carlo"),
        key("ipi_scale", FACTOR, Is("1.0"), "V_ipi takes alpha_s at this times the ordering scale"),
    ] },
    Section { path: "color.interval", presence: Presence::Repeated(MAX_INTERVALS), doc: "Stretches of the shower beyond LC+, one after another. LC+ follows the last.", keys: &[
        key("time", Number(0.0, 1000.0), Depends("5.0", "absent with `splittings`"), "Its length in shower time"),
        key("splittings", Count(1, 1_000_000), Optional("3"), "Or its length in splittings"),
        key("n_delta", ORDER, Is("2"), "Most insertions of Delta H, Delta V_Re and V_ipi together"),
        key("n_re", ORDER, Depends("2", "that of `n_delta`"), "Most insertions of Delta H and Delta V_Re"),
        key("n_ipi", ORDER, Depends("2", "that of `n_delta`"), "Most insertions of V_ipi"),
        key("i_max", I_MAX, Depends("4", "that of `color.i_max`"), "I_max in this interval"),
    ] },
    Section { path: "threshold", presence: Presence::Always, doc: "The threshold factor Z_a Z_b U_V, for `dijet` and `drell-yan`.", keys: &[
        key("enabled", Flag, Is("false"), "The paper's \"Full\"; without it, \"Std.\""),
        key("n_delta", ORDER, Is("0"), "Powers of U_V beyond LC+"),
    ] },
    Section { path: "uncertainty", presence: Presence::Always, doc: "Further weights for the Born factor of `dijet` and `drell-yan`. They do not vary the shower.", keys: &[
        key("scales", Flag, Is("false"), "The seven-point variation of mu_r and mu_f"),
        key("pdf", Flag, Is("false"), "Every member of the PDF set"),
    ] },
    Section { path: "analysis", presence: Presence::Repeated(MAX_ANALYSES), doc: "What to histogram. Without any: `inclusive-jets`, `drell-yan` or `thrust` to suit the process, and for `lhe` also `summary`.", keys: &[
        key("kind", Choice(&ANALYSIS_NAMES), Is("\"inclusive-jets\""), "Decides which further keys there are"),
        key("name", Name, Depends("\"jets\"", "see each kind"), "Name of the histogram, and its path in the YODA file"),
        key("paths", Names, Optional("{ K = \"MC_MINE/k-factor\" }"), "Other names, such as Rivet paths, for the histograms `NAME/PART`, by their PART"),
    ] },
    Section { path: "output", presence: Presence::Always, doc: "What to write.", keys: &[
        key("directory", Text, Is("\"out\""), "Relative to the card; the default is relative to where you are"),
        key("events", Choice(&["hepmc3", "hepmc2", "lhe", "none"]), Is("\"hepmc3\""), "Format of the event file"),
        key("file", Text, Optional("\"events.fifo\""), "Write events here in place of the directory: a file, a named pipe, or \"-\" for standard output"),
        key("gzip", Flag, Depends("false", "true if `file` ends in .gz"), "Compress the events"),
        key("estimator", Choice(&["telescoped", "plain"]), Depends("\"telescoped\"", "`plain` with a `unitarity` analysis"), "How histograms are filled; event files always have plain weights"),
    ] },
];

const ALGORITHM: Key = key("algorithm", Choice(&["anti-kt", "kt", "cambridge"]), Is("\"anti-kt\""), "Jet algorithm");
const RADIUS: Key = key("radius", Number(0.01, 3.0), Is("0.4"), "Jet radius");
const JET_PT: Key = key("pt_min", ENERGY, Is("30.0"), "Least P_T of a jet in GeV");
const JET_Y: Key = key("y_max", RAPIDITY, Is("2.0"), "Greatest absolute rapidity of a jet");
const PT_EDGES: Key = key(
    "edges",
    Edges,
    Is("[300, 400, 500, 600, 800, 1000, 1250, 1500, 1750, 2000, 2500, 3000, 3500]"),
    "Bin edges in P_T, GeV",
);
const LEADING_PT: Key = key("leading_pt", Range, Is("[300, 1e6]"), "Range of P_T of the hardest jet in GeV");

#[rustfmt::skip]
pub const ANALYSES: [AnalysisKind; 10] = [
    AnalysisKind { name: "inclusive-jets", histogram: "jets", doc: "The cross section of all jets against P_T in pb/GeV, and its ratio to NLO as `NAME/K`.", keys: &[
        ALGORITHM, RADIUS, JET_Y, PT_EDGES,
        key("nlo", Input, Optional("\"table.csv\""), "Denominator of K, as CSV or YODA; without it, the embedded table if the set-up is its own"),
    ] },
    AnalysisKind { name: "rapidity-slices", histogram: "slices", doc: "The cross section of all jets per unit P_T and signed rapidity in pb/GeV. Several slices are named `NAME/y0`, `NAME/y1` and so on.", keys: &[
        ALGORITHM, RADIUS, PT_EDGES,
        key("y_edges", Edges, Is("[0, 0.5, 1, 1.5, 2]"), "Edges of the slices in absolute rapidity"),
        key("factor_file", Input, Optional("\"CMS_2021_I1972986.yoda\""), "A YODA file with correction factors, for a single slice"),
        key("factors", Texts, Optional("[\"d49-x01-y01\"]"), "The objects in that file to multiply by, bin by bin"),
    ] },
    AnalysisKind { name: "gap-fraction", histogram: "gap", doc: "The share of events with no jet above the veto scale in the rapidity interval between two boundary jets.", keys: &[
        ALGORITHM, RADIUS,
        key("pt_min", ENERGY, Is("20.0"), "Least P_T of any jet in GeV"),
        key("y_max", RAPIDITY, Is("4.4"), "Greatest absolute rapidity of any jet"),
        key("boundary", Choice(&["hardest", "forward-backward"]), Is("\"hardest\""), "Which two jets bound the gap"),
        key("against", Choice(&["dy", "mean-pt", "veto"]), Is("\"dy\""), "The variable on the axis; with `veto`, each bin's centre is its veto scale"),
        key("edges", Edges, Depends("[0, 1, 2, 3, 4, 5, 6]", "required unless against `dy`"), "Bin edges"),
        key("dy", Range, Is("[0, 100]"), "Range of the rapidity distance of the boundary jets"),
        key("mean_pt", Range, Is("[300, 1e6]"), "Range of their mean P_T in GeV"),
        key("veto", NumberOr(0.0, 1e7, "mean-pt"), Is("20.0"), "The veto scale in GeV"),
        key("quantity", Choice(&["fraction", "jets"]), Is("\"fraction\""), "The gap fraction, or the mean number of jets in the gap"),
    ] },
    AnalysisKind { name: "jet-multiplicity", histogram: "multiplicity", doc: "The cross section in pb for exactly n jets.", keys: &[
        ALGORITHM, RADIUS, JET_PT, JET_Y, LEADING_PT,
        key("max_jets", Count(1, 200), Is("8"), "The last bin"),
    ] },
    AnalysisKind { name: "dijet-mass", histogram: "mass", doc: "The cross section against the mass of the two hardest jets, in pb/GeV.", keys: &[
        ALGORITHM, RADIUS, JET_PT, JET_Y, LEADING_PT,
        key("edges", Edges, Is("[600, 800, 1000, 1250, 1500, 2000, 2500, 3000, 4000, 5000, 6000]"), "Bin edges in GeV"),
    ] },
    AnalysisKind { name: "dijet-azimuth", histogram: "azimuth", doc: "The normalised distribution of the azimuthal angle between the two hardest jets.", keys: &[
        ALGORITHM, RADIUS, JET_PT, JET_Y, LEADING_PT,
        key("edges", Edges, Is("[1.6, 2.0, 2.3, 2.5, 2.7, 2.85, 3.0, 3.07, 3.1416]"), "Bin edges in radians"),
    ] },
    AnalysisKind { name: "drell-yan", histogram: "pair", doc: "Cross sections against the mass, rapidity and P_T of all colourless particles together: `NAME/mass`, `NAME/rapidity`, `NAME/pt`. If NAME is a Rivet path that ends like `/d01-x01-y01` and the card gives one list of edges, that histogram is NAME itself.", keys: &[
        key("mass_edges", Edges, Is("[66, 76, 82, 86, 88, 90, 92, 94, 96, 100, 106, 116]"), "Bin edges in GeV"),
        key("y_edges", Edges, Is("[-5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5]"), "Bin edges in rapidity"),
        key("pt_edges", Edges, Is("[0, 5, 10, 15, 20, 30, 40, 60, 80, 100]"), "Bin edges in GeV"),
    ] },
    AnalysisKind { name: "thrust", histogram: "thrust", doc: "The normalised distribution of the thrust T, in the rest frame of the event.", keys: &[
        key("variable", Choice(&["1-T", "T"]), Is("\"1-T\""), "The variable on the axis; T = 1 belongs in a bin that ends there"),
        key("edges", Edges, Depends("[0, 0.02, 0.04, 0.06, 0.08, 0.1, 0.14, 0.18, 0.22, 0.26, 0.3, 0.35]", "the same bins in `T`"), "Bin edges"),
    ] },
    AnalysisKind { name: "summary", histogram: "summary", doc: "Seven weighted means: 1; the number of splittings; no splitting; no jet above 20 GeV within one unit of rapidity of 0; the number of jets above 30 GeV; the hardest jet's P_T over the hard scale; ln of s-hat after over before the shower. Jets are anti-kT with R = 0.4.", keys: &[] },
    AnalysisKind { name: "unitarity", histogram: "unitarity", doc: "The showered over the Born cross section against the starting time t0, with imaginary parts and the parts L, R and I of V_ipi.", keys: &[
        key("edges", Edges, Is("[0, 1, 2, 3, 4, 5, 6, 8, 12]"), "Bin edges in t0"),
    ] },
];

const ANALYSIS_NAMES: [&str; ANALYSES.len()] = {
    let (mut names, mut i) = ([""; ANALYSES.len()], 0);
    while i < names.len() {
        names[i] = ANALYSES[i].name;
        i += 1;
    }
    names
};

impl Section {
    /// The keys of one of its tables. Those of an analysis depend on its kind.
    pub fn keys_for(&self, kind: Option<&str>) -> impl Iterator<Item = &'static Key> + Clone + use<> {
        let further =
            ANALYSES.iter().find(|analysis| Some(analysis.name) == kind).map_or(&[][..], |analysis| analysis.keys);
        self.keys.iter().chain(further)
    }
}

/// Whether the key at this dotted path names a file or a directory that a run reads.
pub fn names_input(path: &str) -> bool {
    let (table, name) = path.rsplit_once('.').unwrap_or_default();
    let section = table.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
    let own = SECTIONS.iter().filter(|own| own.path == section).flat_map(|own| own.keys);
    let further = ANALYSES.iter().filter(|_| section == "analysis").flat_map(|kind| kind.keys);
    path == "pdf.set" || own.chain(further).any(|key| key.name == name && matches!(key.kind, Input | Inputs))
}
