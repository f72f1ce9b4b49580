//! Which particles Pythia knows by their PDG code. It rejects an event with any other.

/// Technicolour is left out: Pythia has its codes, but cannot decay them.
pub fn is_in_pythia(code: i32) -> bool {
    let is_elementary = matches!(code, 1..=8 | 11..=18 | 21..=25 | 32..=37 | 39..=42 | 45 | 46 | 51..=60);
    let is_nucleus = code > 1_000_000_000;
    let is_supersymmetric = is_squark(code)
        || matches!(code, 1_000_011..=1_000_016 | 2_000_011..=2_000_016 | 1_000_021..=1_000_025)
        || matches!(code, 1_000_035 | 1_000_037 | 1_000_039 | 1_000_045 | 1_000_512..=1_095_334);
    let is_excited = matches!(code, 4_000_001..=4_000_006 | 4_000_011..=4_000_016)
        || matches!(code, 5_000_023 | 5_000_039 | 5_100_021 | 5_100_039);
    let is_hidden = matches!(code, 4_900_001..=4_900_006 | 4_900_011..=4_900_016 | 4_900_021..=4_900_023)
        || matches!(code, 4_900_101..=4_900_108 | 4_900_111..=4_908_114);
    let is_right_handed =
        matches!(code, 9_900_012 | 9_900_014 | 9_900_016 | 9_900_023 | 9_900_024 | 9_900_041 | 9_900_042);
    is_elementary || is_hadron(code) || is_nucleus || is_supersymmetric || is_excited || is_hidden || is_right_handed
}

pub fn is_squark(code: i32) -> bool {
    matches!(code, 1_000_001..=1_000_006 | 2_000_001..=2_000_006)
}

/// Whether the digits are those of a meson, a baryon or a diquark: up to three quarks from d to b, and 2J + 1. Models of
/// new physics take codes from the gaps, such as 1023 and 622.
fn is_hadron(code: i32) -> bool {
    let is_irregular = matches!(code, 130 | 310 | 9_000_111 | 9_000_211 | 9_000_221 | 9_010_221);
    let is_octet_onium = matches!(code, 9_940_001..=9_952_203);
    let is_regular = match [1000, 100, 10, 1].map(|unit| code / unit % 10) {
        [0, first @ 1..=5, second @ 1..=5, 1 | 3 | 5] | [first @ 1..=5, second @ 1..=5, 0, 1 | 3] => first >= second,
        [first @ 1..=5, second @ 1..=5, third @ 1..=5, 2 | 4 | 6 | 8] => first >= second.max(third),
        _ => false,
    };
    is_irregular || is_octet_onium || (is_regular && code < 1_000_000)
}
