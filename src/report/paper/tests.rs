use super::catalogue::{PAPER_FIGURES, Subject};
use crate::card::PaperCard;
use crate::weights::OrderTerm;

/// The real terms of a power that a card's limits allow, or the parts of its V_iπ.
fn terms_of(card: PaperCard, power: u8) -> Vec<OrderTerm> {
    let is_allowed = |term: &OrderTerm| match *term {
        OrderTerm::PhaseParts { .. } => card == PaperCard::PHASE,
        OrderTerm::Single { ipi, .. } => {
            (card == PaperCard::REAL && ipi == 0) || (card == PaperCard::MIXED && ipi % 2 == 0)
        }
        _ => false,
    };
    OrderTerm::all_with_power(power).filter(is_allowed).collect()
}

#[test]
fn the_curves_of_a_figure_have_each_term_of_its_order_once() {
    let mut checked = 0;
    for figure in &PAPER_FIGURES[1..] {
        let Subject::Conservation(own) = &figure.subject else { continue };
        let mut drawn: Vec<OrderTerm> = own.parts.iter().flat_map(|part| part.terms).copied().collect();
        drawn.sort();
        assert_eq!(drawn, terms_of(own.card, own.total.power()), "Fig. {}", figure.number);
        checked += 1;
    }
    assert_eq!(checked, 11);
}
