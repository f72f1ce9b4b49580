//! The colour density matrices, Eqs. (1) and (2), of the 2 → 2 QCD channels, with every parton taken as outgoing.

use crate::color::ColorMatrix;
use crate::kinematics::Partons;
use crate::qcd::{Flavor, N_C, Parton};

/// Whether QCD can take the first two flavours to the others.
pub fn is_qcd_channel(flavors: &[Flavor]) -> bool {
    let (incoming, outgoing) = flavors.split_at(2);
    let all = incoming.iter().map(|flavor| flavor.anti()).chain(outgoing.iter().copied());
    let count = |flavor: Flavor| all.clone().filter(|other| *other == flavor).count();
    all.clone().all(|flavor| count(flavor) == count(flavor.anti()))
}

/// Needs four partons, of a channel for which [`is_qcd_channel`] holds. With s_ij the signed invariants:
/// ```text
/// g g g g        |v⟩⟨v|,  v = Σ Tr(1 i j k)/(s_1i s_ij) over the six orders
/// q q̄ g g        |v⟩⟨v|,  v = [q 1 2 q̄]/s_q1 + [q 2 1 q̄]/s_q2
/// q₁ q̄₁ q₂ q̄₂    (c²+b²)/a² |D₁⟩⟨D₁| + (c²+a²)/b² |D₂⟩⟨D₂| + c²/(ab) (|D₁⟩⟨D₂| + |D₂⟩⟨D₁|)
/// ```
/// In the last, a = s(q₁,q̄₁), b = s(q₁,q̄₂), c = s(q₁,q₂), `D₁ = ½ [q₁q̄₂][q₂q̄₁] − 1/(2N) [q₁q̄₁][q₂q̄₂]`, and D₂ has
/// the antiquarks exchanged. Only the D that the flavours allow appear.
///
/// With s_ij = ±2 p_i·p_j it holds for a massive outgoing pair too: the two orders of g g → Q Q̄ still have the ratio
/// s_q2/s_q1 for all spins, and q q̄ → Q Q̄ has only one D.
pub fn fill(partons: &Partons, leading_color: bool, color: &mut ColorMatrix) {
    let flavor = |parton: Parton| partons.outgoing_flavor(parton);
    let unit = 1.0 / partons.momenta[0].dot(partons.momenta[1]);
    let s = |i: Parton, j: Parton| {
        partons.momenta[i].dot(partons.momenta[j])
            * if partons.is_incoming(i) == partons.is_incoming(j) { unit } else { -unit }
    };
    let sorted: [Parton; 4] = partons.sorted_by_kind();
    color.clear(4);
    match sorted.iter().filter(|&&parton| flavor(parton).is_gluon()).count() {
        4 => {
            let v = [[1, 2, 3], [1, 3, 2], [2, 1, 3], [2, 3, 1], [3, 1, 2], [3, 2, 1]].map(|order| {
                let [i, j, k] = order.map(Parton::at);
                color.add_flow([(Parton::A, i), (i, j), (j, k), (k, Parton::A)]);
                1.0 / (s(Parton::A, i) * s(i, j))
            });
            color.fill(leading_color, |ket, bra| v[ket] * v[bra]);
        }
        2 => {
            let [quark, antiquark, g1, g2] = sorted;
            let v = [(g1, g2), (g2, g1)].map(|(first, second)| {
                color.add_flow([(quark, first), (first, second), (second, antiquark)]);
                1.0 / s(quark, first)
            });
            color.fill(leading_color, |ket, bra| v[ket] * v[bra]);
        }
        _ => {
            let [q1, q2, anti1, anti2] = sorted;
            color.add_flow([(q1, anti2), (q2, anti1)]);
            color.add_flow([(q1, anti1), (q2, anti2)]);
            let has_diagram = [anti1, anti2].map(|antiquark| flavor(q1) == flavor(antiquark).anti());
            let elements = four_quark_elements([s(q1, anti1), s(q1, anti2), s(q1, q2)], has_diagram);
            color.fill(leading_color, |ket, bra| elements[ket][bra]);
        }
    }
}

/// The last row of [`fill`], over the flows `[q₁q̄₂][q₂q̄₁]` and `[q₁q̄₁][q₂q̄₂]`. The flags tell which of D₁ and D₂ appear.
pub fn four_quark_elements([a, b, c]: [f64; 3], has_diagram: [bool; 2]) -> [[f64; 2]; 2] {
    let d1 = if has_diagram[0] { [0.5, -0.5 / N_C] } else { [0.0; 2] };
    let d2 = if has_diagram[1] { [-0.5 / N_C, 0.5] } else { [0.0; 2] };
    let element = |i: usize, j: usize| {
        (c * c + b * b) / (a * a) * d1[i] * d1[j]
            + (c * c + a * a) / (b * b) * d2[i] * d2[j]
            + c * c / (a * b) * (d1[i] * d2[j] + d2[i] * d1[j])
    };
    [0, 1].map(|ket| [0, 1].map(|bra| element(ket, bra)))
}
