//! The terms of the expansion in ΔH^A ΔV_Re^B V_iπ^C that results report (Sec. XI of the paper).

use serde::{Deserialize, Serialize};
use std::fmt;

/// It is displayed as its name in files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum OrderTerm {
    /// All with A + B = `re` and C = `ipi`.
    Joint {
        re: u8,
        ipi: u8,
    },
    Single {
        h: u8,
        v: u8,
        ipi: u8,
    },
    /// The real and the imaginary part of all with this A + B + C.
    Power(u8),
    ImaginaryPower(u8),
    /// A product of the parts L, R and I of V_iπ in Eq. (82).
    PhaseParts {
        l: u8,
        r: u8,
        i: u8,
    },
}

impl OrderTerm {
    /// A + B + C
    pub fn power(self) -> u8 {
        match self {
            Self::Joint { re, ipi } => re.saturating_add(ipi),
            Self::Single { h: a, v: b, ipi: c } | Self::PhaseParts { l: a, r: b, i: c } => {
                a.saturating_add(b).saturating_add(c)
            }
            Self::Power(power) | Self::ImaginaryPower(power) => power,
        }
    }

    /// Every term with this A + B + C.
    pub fn all_with_power(power: u8) -> impl Iterator<Item = Self> {
        let joint = (0..=power).map(move |re| Self::Joint { re, ipi: power - re });
        let triples = (0..=power).flat_map(move |a| (0..=power - a).map(move |b| (a, b, power - a - b)));
        let products =
            triples.flat_map(|(a, b, c)| [Self::Single { h: a, v: b, ipi: c }, Self::PhaseParts { l: a, r: b, i: c }]);
        [Self::Power(power), Self::ImaginaryPower(power)].into_iter().chain(joint).chain(products)
    }
}

impl fmt::Display for OrderTerm {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Joint { re, ipi } => write!(f, "RE{re}_IPI{ipi}"),
            Self::Single { h, v, ipi } => write!(f, "H{h}_V{v}_IPI{ipi}"),
            Self::Power(power) => write!(f, "DELTA{power}"),
            Self::ImaginaryPower(power) => write!(f, "IM_DELTA{power}"),
            Self::PhaseParts { l, r, i } => write!(f, "L{l}_R{r}_I{i}"),
        }
    }
}
