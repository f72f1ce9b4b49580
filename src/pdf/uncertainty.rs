//! How the members of a set combine to an uncertainty, by the rules of LHAPDF 6.5 (arXiv:1412.7420, section 6).
//!
//! `ErrorType` is a core type followed by any number of `+` parts, which add in quadrature. A part is the envelope of
//! parameters joined by `*`. Their members follow those of the core type, in order.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ErrorType {
    Replicas,
    Hessian,
    SymmHessian,
}

/// How a parameter such as α_s is varied.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Parameter {
    /// `name`: two members.
    Pair,
    /// `#name`: one member.
    OneSided,
    /// `$name`: one member, whose shift counts in both directions.
    Symmetrized,
}

impl Parameter {
    fn members(self) -> usize {
        if self == Self::Pair { 2 } else { 1 }
    }
}

/// The `+` parts of an `ErrorType`.
pub type Envelopes = Vec<Vec<Parameter>>;

pub fn parameter_members(envelopes: &[Vec<Parameter>]) -> usize {
    envelopes.iter().flatten().map(|parameter| parameter.members()).sum()
}

pub(super) fn parse(text: &str) -> Option<(ErrorType, Envelopes)> {
    let mut parts = text.split('+').map(str::trim).filter(|part| !part.is_empty());
    let core = match parts.next()?.to_ascii_lowercase().as_str() {
        "replicas" => ErrorType::Replicas,
        "hessian" => ErrorType::Hessian,
        "symmhessian" => ErrorType::SymmHessian,
        _ => return None,
    };
    let parameter = |name: &str| match name.trim().chars().next()? {
        '#' => Some(Parameter::OneSided),
        '$' => Some(Parameter::Symmetrized),
        _ => Some(Parameter::Pair),
    };
    Some((core, parts.map(|part| part.split('*').filter_map(parameter).collect()).collect()))
}

fn sum_of_squares(shifts: impl Iterator<Item = f64>) -> f64 {
    shifts.map(|shift| shift * shift).sum()
}

impl ErrorType {
    /// The central value, and the squared errors down and up. Member 0 comes first in `values`.
    fn core(self, values: &[f64]) -> (f64, [f64; 2]) {
        let central = values[0];
        let members = &values[1..];
        match self {
            Self::Hessian => {
                let largest = |sign: f64, pair: &[f64]| pair.iter().map(|x| sign * (x - central)).fold(0.0, f64::max);
                (central, [-1.0, 1.0].map(|sign| sum_of_squares(members.chunks(2).map(|pair| largest(sign, pair)))))
            }
            Self::SymmHessian => (central, [sum_of_squares(members.iter().map(|x| x - central)); 2]),
            Self::Replicas => {
                let count = members.len() as f64;
                let mean = members.iter().sum::<f64>() / count;
                (mean, [sum_of_squares(members.iter().map(|x| x - mean)) / (count - 1.0).max(1.0); 2])
            }
        }
    }

    /// The ends of the uncertainty band at the set's own confidence level. `values` has one number for each member, and
    /// at least two that are not parameter variations.
    pub fn limits(self, envelopes: &[Vec<Parameter>], values: &[f64]) -> (f64, f64) {
        let (core_values, varied) = values.split_at(values.len() - parameter_members(envelopes));
        let (central, [mut down, mut up]) = self.core(core_values);
        let mut shifts = varied.iter().map(|value| value - central);
        for envelope in envelopes {
            let mut lowest = 0.0f64;
            let mut highest = 0.0f64;
            for parameter in envelope {
                for shift in shifts.by_ref().take(parameter.members()) {
                    let mirrored = if *parameter == Parameter::Symmetrized { -shift } else { shift };
                    lowest = lowest.min(shift).min(mirrored);
                    highest = highest.max(shift).max(mirrored);
                }
            }
            down += lowest * lowest;
            up += highest * highest;
        }
        (central - down.sqrt(), central + up.sqrt())
    }
}

#[cfg(test)]
#[test]
fn members_combine_by_the_whole_grammar_of_error_type() {
    for (text, values, expected) in [
        ("hessian", &[10.0, 13.0, 9.0, 14.0, 12.0][..], (9.0, 15.0)),
        ("SymmHessian", &[10.0, 13.0, 6.0], (5.0, 15.0)),
        ("replicas", &[99.0, 8.0, 10.0, 12.0], (8.0, 12.0)),
        ("symmhessian+as", &[10.0, 13.0, 14.0, 6.0], (5.0, 15.0)),
        ("symmhessian+#mc", &[10.0, 13.0, 14.0], (7.0, 15.0)),
        ("symmhessian+$mc", &[10.0, 13.0, 14.0], (5.0, 15.0)),
        ("symmhessian+a*b", &[10.0, 13.0, 11.0, 6.0, 14.0, 8.0], (5.0, 15.0)),
        ("symmhessian+$a*#b+c", &[20.0, 23.0, 24.0, 21.0, 32.0, 20.0], (15.0, 33.0)),
    ] {
        let (core, envelopes) = parse(text).unwrap();
        assert_eq!(core.limits(&envelopes, values), expected, "{text}");
    }
    assert!(parse("custom+as").is_none() && parse("").is_none());
}
