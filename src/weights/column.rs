//! A *column* is one weight as results store it: the total, a part of it, or an alternative to it.

use super::order_term::OrderTerm;
use super::scheme::ComparedScheme;
use serde::{Deserialize, Serialize};

/// An alternative to the nominal weight.
#[derive(Clone)]
pub enum Variation {
    /// The factors on μ_R and μ_F.
    Scales(f64, f64),
    PdfMember(usize),
    /// The factor on k_T in the α_s of the splittings.
    CouplingScale(f64),
    /// The factor on μ_s.
    StartingScale(f64),
    OtherOrdering,
    /// A further weight of a Les Houches file.
    FromFile {
        id: String,
        description: String,
        context: String,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ColumnKind {
    Total,
    /// The real part of a term in the colour expansion.
    Order,
    /// Its imaginary part.
    Imaginary,
    /// The sum of all terms with one value of A + B + C, real or imaginary.
    Power,
    /// A product of the parts L, R and I of V_iπ.
    PhasePart,
    Scale,
    PdfMember,
    /// A further weight of a Les Houches file.
    FileWeight,
    /// A variation of the shower that is a weight of the same events.
    ShowerWeight,
    /// One that showers the same Born states again, and so is in no event file.
    OtherShower,
    /// The same two kinds for a scheme of `color.compare`.
    ColorWeight,
    OtherColor,
}

impl ColumnKind {
    /// Whether it is an alternative to the total, and not a part of it.
    pub fn is_variation(self) -> bool {
        matches!(self, Self::Scale | Self::PdfMember | Self::FileWeight | Self::ColorWeight | Self::OtherColor)
            || self.varies_shower()
    }

    /// Whether it is a variation that an event file has.
    pub fn is_weight_of_events(self) -> bool {
        self.is_variation() && !matches!(self, Self::OtherShower | Self::OtherColor)
    }

    pub fn varies_shower(self) -> bool {
        matches!(self, Self::ShowerWeight | Self::OtherShower)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Column {
    pub name: String,
    pub kind: ColumnKind,
    /// For a part of the total.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub term: Option<OrderTerm>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub scheme: Option<ComparedScheme>,
    /// What a Les Houches file says of the weight.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub description: String,
    /// Its group and further attributes there.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub context: String,
}

impl Column {
    pub fn new(name: impl Into<String>, kind: ColumnKind) -> Self {
        Self { name: name.into(), kind, term: None, scheme: None, description: String::new(), context: String::new() }
    }

    pub fn of_scheme(scheme: ComparedScheme, shares_splittings: bool) -> Self {
        let kind = if shares_splittings { ColumnKind::ColorWeight } else { ColumnKind::OtherColor };
        Self { scheme: Some(scheme), ..Self::new(scheme.column_name(), kind) }
    }

    /// Names from a file are reduced to characters that are safe in every format.
    pub fn of_variation(variation: Variation) -> Self {
        match variation {
            Variation::Scales(r, f) => Self::new(format!("MUR{r:.1}_MUF{f:.1}"), ColumnKind::Scale),
            Variation::PdfMember(member) => Self::new(format!("PDF_MEMBER{member}"), ColumnKind::PdfMember),
            Variation::CouplingScale(factor) => {
                Self::new(format!("SHOWER_ALPHAS_SCALE{factor:.1}"), ColumnKind::ShowerWeight)
            }
            Variation::StartingScale(factor) => Self::new(format!("SHOWER_MUS{factor:.1}"), ColumnKind::OtherShower),
            Variation::OtherOrdering => Self::new("SHOWER_ORDERING", ColumnKind::OtherShower),
            Variation::FromFile { id, description, context } => {
                let safe = id.replace(|c: char| !c.is_ascii_alphanumeric() && !".=+-".contains(c), "_");
                Self { description, context, ..Self::new(format!("LHE_{safe}"), ColumnKind::FileWeight) }
            }
        }
    }

    /// A name that is taken already gets underscores at its end.
    pub fn of_variations(variations: Vec<Variation>) -> Vec<Self> {
        let mut columns: Vec<Self> = Vec::new();
        for mut column in variations.into_iter().map(Self::of_variation) {
            while columns.iter().any(|earlier| earlier.name == column.name) {
                column.name.push('_');
            }
            columns.push(column);
        }
        columns
    }

    /// Whether it comes from an input file, so that runs of one card may differ in having it.
    pub fn is_optional(&self) -> bool {
        matches!(self.kind, ColumnKind::PdfMember | ColumnKind::FileWeight)
    }

    /// Whether it is a part of the total, and does not say which.
    pub fn lacks_term(&self) -> bool {
        self.term.is_none() && self.kind != ColumnKind::Total && !self.kind.is_variation()
    }
}
