//! The TeX of Rivet's labels, as plain text.

/// Each command, a space, and what stands for it.
const SYMBOLS: &str = "alpha α,beta β,gamma γ,delta δ,epsilon ε,eta η,theta θ,lambda λ,mu μ,nu ν,xi ξ,pi π,rho ρ,sigma σ,tau τ,\
    phi φ,varphi φ,chi χ,psi ψ,omega ω,Gamma Γ,Delta Δ,Theta Θ,Lambda Λ,Sigma Σ,Phi Φ,Psi Ψ,Omega Ω,ell ℓ,perp T,\
    pT P_T,pt P_T,leq ≤,le ≤,geq ≥,ge ≥,lt <,gt >,in ∈,pm ±,times ×,cdot ·,to →,rightarrow →,langle ⟨,rangle ⟩,sqrt √,sum Σ,\
    infty ∞,circ °,ast *,star *,prime ′,vert |,lvert |,rvert |,mid |";
/// Commands that only choose a typeface or a size, or put on an accent.
const SILENT: [&str; 17] = [
    "mathrm",
    "text",
    "textrm",
    "mathbf",
    "textbf",
    "mathit",
    "mathcal",
    "mbox",
    "rm",
    "bf",
    "left",
    "right",
    "big",
    "bar",
    "overline",
    "hat",
    "ensuremath",
];

fn meaning(command: &str) -> &str {
    let symbol = SYMBOLS.split(',').find_map(|entry| entry.strip_prefix(command)?.strip_prefix(' '));
    symbol.unwrap_or(if SILENT.contains(&command) { "" } else { command })
}

/// A command that is not known stays as its name.
pub fn plain_text(tex: &str) -> String {
    let mut text = String::new();
    let mut rest = tex;
    while let Some((before, after)) = rest.split_once('\\') {
        text.push_str(before);
        let letters = after.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(after.len());
        let (command, after) = after.split_at(letters);
        rest = after;
        match command {
            "" => {
                rest = after.trim_start_matches([',', ';', ':', '!', '\\']);
                text.push_str(if rest.len() < after.len() { " " } else { "" });
            }
            "frac" => {
                let (numerator, denominator) = after.split_once("}{").unwrap_or((after, ""));
                text += &format!("{}/", plain_text(numerator));
                rest = denominator;
            }
            _ => text.push_str(meaning(command)),
        }
    }
    text.push_str(rest);
    let text = text.replace(['$', '{', '}'], "").replace('~', " ").replace("--", "–").replace("p_T", "P_T");
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
#[test]
fn the_usual_labels_become_readable() {
    for (tex, text) in [
        (r"Jet shape $\rho$ for $p_\perp \in 30$--40$\,$GeV", "Jet shape ρ for P_T ∈ 30–40 GeV"),
        (r"$\frac{1}{\sigma} \mathrm{d}\sigma/\text{d}|\Delta y|$ [\%]", "1/σ dσ/d|Δ y| [%]"),
        ("$\\ln(1/z)$ é\\", "ln(1/z) é"),
    ] {
        assert_eq!(plain_text(tex), text);
    }
}
