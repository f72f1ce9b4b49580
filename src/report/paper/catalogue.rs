//! Figs. 5 to 19 of the paper: their axes, their curves, and what its text says of each, in our words.

use crate::card::PaperCard;
use crate::report::draw::Style;
use crate::weights::OrderTerm::{self, ImaginaryPower, Power};

pub struct PaperFigure {
    pub number: u8,
    pub(super) title: &'static str,
    /// The ends of the vertical axis, in the units of its label.
    pub(super) range: [f64; 2],
    pub(super) subject: Subject,
    pub(super) statement: &'static str,
}

pub(super) enum Subject {
    Conservation(Conservation),
    Jets(Jets),
}

/// Terms of Eq. (81) against t₀.
pub(super) struct Conservation {
    pub card: PaperCard,
    /// The values are drawn times this power of ten.
    pub exponent: i32,
    pub parts: &'static [Part],
    pub total: OrderTerm,
}

/// K of Eq. (84) against P_T.
pub(super) struct Jets {
    /// Full, then Std.
    pub cards: [PaperCard; 2],
    /// What the legend calls the curves with insertions.
    pub label: &'static str,
    /// An effect of the insertions that the paper names, in per cent.
    pub stated_effect: f64,
}

/// One curve, which is the sum of its terms.
pub(super) struct Part {
    pub label: &'static str,
    pub style: Style,
    pub terms: &'static [OrderTerm],
}

impl PaperFigure {
    pub(super) fn heading(&self) -> String {
        format!("Fig. {}. {}", self.number, self.title)
    }

    /// That of its files.
    pub(super) fn stem(&self) -> String {
        format!("figure-{}", self.number)
    }

    pub fn cards(&self) -> &[PaperCard] {
        match &self.subject {
            Subject::Conservation(own) => std::slice::from_ref(&own.card),
            Subject::Jets(own) => &own.cards,
        }
    }
}

/// The numbers of those `figures` that need this card.
pub fn figures_of<'a>(card: PaperCard, figures: impl IntoIterator<Item = &'a PaperFigure>) -> Vec<String> {
    let served = figures.into_iter().filter(|figure| figure.cards().contains(&card));
    served.map(|figure| figure.number.to_string()).collect()
}

// The places in our palette that are nearest to the paper's colours. Its brown has none.
pub(super) const BLUE: usize = 0;
pub(super) const RED: usize = 1;
const GREEN: usize = 2;
const MAGENTA: usize = 3;
const ORANGE: usize = 4;
const LIGHT_BLUE: usize = 5;

pub(super) const SOLID: usize = 0;
pub(super) const DASHED: usize = 1;
const DASH_DOTTED: usize = 3;

const fn part(label: &'static str, color: usize, dashes: usize, terms: &'static [OrderTerm]) -> Part {
    Part { label, style: Style::Steps { color, dashes }, terms }
}

/// ΔH^h ΔV_Re^v V_iπ^ipi
const fn powers(h: u8, v: u8, ipi: u8) -> OrderTerm {
    OrderTerm::Single { h, v, ipi }
}

/// L^l R^r I^i of Eq. (82)
const fn lri(l: u8, r: u8, i: u8) -> OrderTerm {
    OrderTerm::PhaseParts { l, r, i }
}

const fn terms(card: PaperCard, exponent: i32, total: OrderTerm, parts: &'static [Part]) -> Subject {
    Subject::Conservation(Conservation { card, exponent, parts, total })
}

const H2: Part = part("ΔH²", RED, SOLID, &[powers(2, 0, 0)]);
const H_V: Part = part("ΔH ΔV_Re", BLUE, SOLID, &[powers(1, 1, 0)]);
const V2: Part = part("ΔV_Re²", GREEN, SOLID, &[powers(0, 2, 0)]);
const H3: Part = part("ΔH³", RED, SOLID, &[powers(3, 0, 0)]);
const H2_V: Part = part("ΔH² ΔV_Re", BLUE, SOLID, &[powers(2, 1, 0)]);
const H_V2: Part = part("ΔH ΔV_Re²", GREEN, SOLID, &[powers(1, 2, 0)]);
const V3: Part = part("ΔV_Re³", ORANGE, SOLID, &[powers(0, 3, 0)]);
const H4: Part = part("ΔH⁴", RED, SOLID, &[powers(4, 0, 0)]);
const H3_V: Part = part("ΔH³ ΔV_Re", BLUE, SOLID, &[powers(3, 1, 0)]);
const H2_V2: Part = part("ΔH² ΔV_Re²", GREEN, SOLID, &[powers(2, 2, 0)]);
const H_V3: Part = part("ΔH ΔV_Re³", ORANGE, SOLID, &[powers(1, 3, 0)]);
const V4: Part = part("ΔV_Re⁴", MAGENTA, SOLID, &[powers(0, 4, 0)]);

const JETS_TITLE: &str = "The jet cross section over NLO";
const K_RANGE: [f64; 2] = [0.3, 1.3];

pub static PAPER_FIGURES: [PaperFigure; 15] = [
    PaperFigure {
        number: 5,
        title: "LC+ alone",
        range: [0.9, 1.1],
        subject: terms(PaperCard::REAL, 0, Power(0), &[]),
        statement: "The LC+ shower conserves probability: the ratio is 1, up to a noise that can hardly be seen.",
    },
    PaperFigure {
        number: 6,
        title: "The terms with A + B = 1",
        range: [-4.0, 4.0],
        subject: terms(
            PaperCard::REAL,
            2,
            Power(1),
            &[part("ΔH", RED, SOLID, &[powers(1, 0, 0)]), part("ΔV_Re", BLUE, SOLID, &[powers(0, 1, 0)])],
        ),
        statement: "Each term has a size of 1 to 4%. The two cancel to about 0.2%.",
    },
    PaperFigure {
        number: 7,
        title: "The terms with A + B = 2",
        range: [-4.0, 4.8],
        subject: terms(PaperCard::REAL, 2, Power(2), &[H2, H_V, V2]),
        statement: "The terms are near 2% in size, and cancel to about 0.2%.",
    },
    PaperFigure {
        number: 8,
        title: "The terms with A + B = 3",
        range: [-2.5, 4.0],
        subject: terms(PaperCard::REAL, 3, Power(3), &[H3, H2_V, H_V2, V3]),
        statement: "The terms are of the order of 0.1%, which is little more than their noise. The total stays within about 0.1%.",
    },
    PaperFigure {
        number: 9,
        title: "The terms with A + B = 4",
        range: [-10.0, 15.0],
        subject: terms(PaperCard::REAL, 4, Power(4), &[H4, H3_V, H2_V2, H_V3, V4]),
        statement: "The terms are of the order of 0.05%, and those with many ΔH are mostly noise. The total is 0 within its noise.",
    },
    PaperFigure {
        number: 10,
        title: "The terms with C = 1",
        range: [-6.0, 7.0],
        subject: terms(
            PaperCard::PHASE,
            2,
            ImaginaryPower(1),
            &[
                part("L", RED, SOLID, &[lri(1, 0, 0)]),
                part("R", BLUE, SOLID, &[lri(0, 1, 0)]),
                part("I", ORANGE, SOLID, &[lri(0, 0, 1)]),
            ],
        ),
        statement: "The terms are imaginary, and of the order of 4%. They cancel to about 0.2%.",
    },
    PaperFigure {
        number: 11,
        title: "The terms with C = 2",
        range: [-1.1, 1.6],
        subject: terms(
            PaperCard::PHASE,
            0,
            Power(2),
            &[
                part("L² + R²", RED, SOLID, &[lri(2, 0, 0), lri(0, 2, 0)]),
                part("R L", BLUE, SOLID, &[lri(1, 1, 0)]),
                part("I²", GREEN, DASHED, &[lri(0, 0, 2)]),
                part("I (L + R)", MAGENTA, DASHED, &[lri(1, 0, 1), lri(0, 1, 1)]),
            ],
        ),
        statement: "Some terms are of the order of 100%, since α_s has a factor 4π in V_iπ. They still cancel to about 0.2%.",
    },
    PaperFigure {
        number: 12,
        title: "The terms with C = 3",
        range: [-0.41, 0.64],
        subject: terms(
            PaperCard::PHASE,
            0,
            ImaginaryPower(3),
            &[
                part("L³", RED, SOLID, &[lri(3, 0, 0)]),
                part("R³", BLUE, SOLID, &[lri(0, 3, 0)]),
                part("L² R", GREEN, SOLID, &[lri(2, 1, 0)]),
                part("L R²", ORANGE, SOLID, &[lri(1, 2, 0)]),
                part("I³", RED, DASHED, &[lri(0, 0, 3)]),
                part("I² L", BLUE, DASHED, &[lri(1, 0, 2)]),
                part("I² R", GREEN, DASHED, &[lri(0, 1, 2)]),
                part("I L²", ORANGE, DASHED, &[lri(2, 0, 1)]),
                part("I R²", MAGENTA, DASHED, &[lri(0, 2, 1)]),
                part("I L R", LIGHT_BLUE, DASHED, &[lri(1, 1, 1)]),
            ],
        ),
        statement: "The terms are imaginary, and some are of the order of 30%. They cancel to about 0.2%.",
    },
    PaperFigure {
        number: 13,
        title: "The terms with C = 4",
        range: [-0.58, 1.03],
        subject: terms(
            PaperCard::PHASE,
            0,
            Power(4),
            &[
                part("L⁴ + R⁴", RED, SOLID, &[lri(4, 0, 0), lri(0, 4, 0)]),
                part("L³ R + L R³", BLUE, SOLID, &[lri(3, 1, 0), lri(1, 3, 0)]),
                part("R² L²", GREEN, SOLID, &[lri(2, 2, 0)]),
                part("I⁴", ORANGE, DASHED, &[lri(0, 0, 4)]),
                part("I³ (L + R)", MAGENTA, DASHED, &[lri(1, 0, 3), lri(0, 1, 3)]),
                part("I² (L² + R²)", RED, DASHED, &[lri(2, 0, 2), lri(0, 2, 2)]),
                part("I² L R", BLUE, DASHED, &[lri(1, 1, 2)]),
                part("I (L³ + R³)", GREEN, DASH_DOTTED, &[lri(3, 0, 1), lri(0, 3, 1)]),
                part("I (L² R + L R²)", ORANGE, DASH_DOTTED, &[lri(2, 1, 1), lri(1, 2, 1)]),
            ],
        ),
        statement: "Some terms are of the order of 40%. They cancel to about 0.2%.",
    },
    PaperFigure {
        number: 14,
        title: "The terms with A + B + C = 2",
        range: [-4.0, 4.6],
        subject: terms(PaperCard::MIXED, 2, Power(2), &[H2, H_V, V2, part("V_iπ²", RED, DASHED, &[powers(0, 0, 2)])]),
        statement: "The total is 0 within a noise of about 1% or less, most of which is from V_iπ².",
    },
    PaperFigure {
        number: 15,
        title: "The terms with A + B + C = 3",
        range: [-2.0, 2.9],
        subject: terms(
            PaperCard::MIXED,
            2,
            Power(3),
            &[
                H3,
                H2_V,
                H_V2,
                V3,
                part("ΔH V_iπ²", RED, DASHED, &[powers(1, 0, 2)]),
                part("ΔV_Re V_iπ²", BLUE, DASHED, &[powers(0, 1, 2)]),
            ],
        ),
        statement: "The total is 0 within a noise of about 1% or less, most of which is from the terms with V_iπ².",
    },
    PaperFigure {
        number: 16,
        title: "The terms with A + B + C = 4",
        range: [-1.5, 3.8],
        subject: terms(
            PaperCard::MIXED,
            2,
            Power(4),
            &[
                H4,
                H3_V,
                H2_V2,
                H_V3,
                V4,
                part("ΔH² V_iπ²", RED, DASHED, &[powers(2, 0, 2)]),
                part("ΔH ΔV_Re V_iπ²", BLUE, DASHED, &[powers(1, 1, 2)]),
                part("ΔV_Re² V_iπ²", GREEN, DASHED, &[powers(0, 2, 2)]),
                part("V_iπ⁴", MAGENTA, DASHED, &[powers(0, 0, 4)]),
            ],
        ),
        statement: "The terms without V_iπ are small. The total is 0 within a noise of about 1% or less, most of which is from the others.",
    },
    PaperFigure {
        number: 17,
        title: JETS_TITLE,
        range: K_RANGE,
        subject: Subject::Jets(Jets { cards: PaperCard::TWO_INSERTIONS, label: "Δ", stated_effect: 3.0 }),
        statement: "The threshold factor matters much. Two insertions change K by about 3%, with that factor and without it.",
    },
    PaperFigure {
        number: 18,
        title: JETS_TITLE,
        range: K_RANGE,
        subject: Subject::Jets(Jets { cards: PaperCard::WITHOUT_PHASE, label: "Δ, no V_iπ", stated_effect: 0.0 }),
        statement: "Without V_iπ the insertions have no effect that can be seen. So the 3% of Fig. 17 is put down to V_iπ².",
    },
    PaperFigure {
        number: 19,
        title: JETS_TITLE,
        range: K_RANGE,
        subject: Subject::Jets(Jets { cards: PaperCard::FOUR_INSERTIONS, label: "Δ", stated_effect: 10.0 }),
        statement: "With four insertions, noise hides the 3%. An effect of 10% would be seen, and is not.",
    },
];
