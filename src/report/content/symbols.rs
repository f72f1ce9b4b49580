//! What the symbols in a report mean. `docs/glossary.md` says more.

/// Each symbol, and the sentence that explains it.
const MEANINGS: [(&str, &str); 34] = [
    ("LC", "LC is leading colour, as in most showers."),
    ("LC+", "LC+ keeps the interference of colours, and is exact for collinear splittings."),
    ("trajectories", "Trajectories follow one pure colour state in each event, and so have every order of colour."),
    ("N_Δ", "N_Δ is the greatest number of insertions of the colour that LC+ misses."),
    ("N_Re", "N_Re limits those of soft gluons, real or virtual."),
    ("N_iπ", "N_iπ limits those of the Coulomb phase."),
    ("ΔH", "ΔH is the real soft emission that LC+ misses."),
    ("V_Re", "ΔV_Re is the virtual soft exchange that LC+ misses."),
    ("V_iπ", "V_iπ is the Coulomb phase of virtual exchanges."),
    (
        "L, R and I",
        "The parts L and R of V_iπ change the colour of the amplitude and of its conjugate; I changes neither.",
    ),
    ("Full", "“Full” includes the threshold factor, and “Std.” does not."),
    ("LO", "LO is the leading order in the strong coupling."),
    ("NLO", "NLO is the next-to-leading order in the strong coupling."),
    ("scale band", "The scale band varies μ_R and μ_F, the renormalisation and factorisation scales, by 2."),
    ("shower band", "The shower band varies the shower's coupling, its starting scale and its ordering."),
    ("pdf band", "The pdf band is the uncertainty of the parton densities."),
    ("Order", "Order n is the sum of all terms with n insertions of ΔH, ΔV_Re and V_iπ."),
    ("K", "K is the run's cross section over a reference of NLO at fixed order."),
    ("σ", "σ is a cross section."),
    ("√s", "√s is the collision energy."),
    ("ŝ", "ŝ is the squared energy of the colliding partons."),
    ("P_T", "P_T is the momentum transverse to the beams."),
    ("R =", "R is the radius of a jet."),
    ("y", "y is a rapidity."),
    ("η", "η is a pseudorapidity."),
    ("M", "M is an invariant mass."),
    ("Δy", "Δy is the distance of two jets in rapidity."),
    ("Δφ", "Δφ is the azimuthal angle between two jets."),
    ("φ*", "φ* is tan((π − Δφ)/2)/cosh(Δη/2) of the two leptons."),
    ("Q_0", "Q_0 is the P_T above which a jet vetoes the event."),
    ("Q_sum", "Q_sum is the limit on the summed P_T of the jets."),
    ("T", "T is the thrust, which is 1 for two narrow jets."),
    ("y_23", "y_23 is the squared transverse momentum between the closest two of three jets, over s."),
    ("t_0", "t_0 is the shower time at the start."),
];

/// Whether `symbol` stands in `text` by itself, or after the d of a differential.
fn has(text: &str, symbol: &str) -> bool {
    let is_word = |c: char| c.is_ascii_alphanumeric() || "_+Δ".contains(c);
    text.match_indices(symbol).any(|(start, _)| {
        let before = &text[..start];
        let before =
            before.strip_suffix('d').or(before.strip_suffix('Δ').filter(|_| symbol.contains('_'))).unwrap_or(before);
        !before.ends_with(is_word) && !text[start + symbol.len()..].starts_with(is_word)
    })
}

/// One sentence for each symbol in `text`, and for each that those sentences bring in.
pub fn explain(text: &str) -> Vec<&'static str> {
    let sentences = |text: &str| -> Vec<&'static str> {
        let used = MEANINGS.iter().filter(|(symbol, _)| has(text, symbol));
        used.map(|(_, meaning)| *meaning).collect()
    };
    sentences(&format!("{text}\n{}", sentences(text).join("\n")))
}

#[cfg(test)]
#[test]
fn a_symbol_is_explained_only_where_it_stands_by_itself() {
    let explained = explain("dσ/dP_T with N_Δ = 2 and ΔV_Re, by NLO").join(" ");
    assert!(
        ["σ is", "P_T is", "N_Δ is", "LC+ keeps", "ΔV_Re is", "NLO is"].iter().all(|start| explained.contains(start))
    );
    assert!(["LC is", " LO is", "y is", " T is"].iter().all(|start| !explained.contains(start)), "{explained}");
}
