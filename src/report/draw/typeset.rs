//! Sets the subscripts of the usual symbols, in SVG, in HTML and for matplotlib. All else stays text.

use crate::text::escape;

const SYMBOLS: [&str; 17] = [
    "P_T", "k_T", "H_T", "N_Δ", "N_Re", "N_iπ", "V_iπ", "V_Re", "Q_0", "Q_sum", "t_0", "I_max", "y_23", "α_s", "μ_R",
    "μ_F", "μ_s",
];

enum Span<'a> {
    Plain(&'a str),
    Lowered(&'a str),
}

/// The subscript at the `_` that stands at this place, if that is in a symbol and not in some longer name.
fn subscript_at(text: &str, place: usize) -> Option<&'static str> {
    let (before, after) = (&text[..place], &text[place + 1..]);
    SYMBOLS.iter().find_map(|symbol| {
        let (base, index) = symbol.split_once('_')?;
        let continues_before =
            before.strip_suffix(base)?.ends_with(|c: char| c != 'd' && (c.is_ascii_alphanumeric() || c == '_'));
        let continues_after = after.strip_prefix(index)?.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_');
        (!continues_before && !continues_after).then_some(index)
    })
}

/// They alternate, and the first and the last are plain.
fn spans(text: &str) -> Vec<Span<'_>> {
    let mut spans = Vec::new();
    let mut start = 0;
    for (place, _) in text.match_indices('_') {
        if let Some(index) = subscript_at(text, place) {
            spans.extend([Span::Plain(&text[start..place]), Span::Lowered(index)]);
            start = place + 1 + index.len();
        }
    }
    spans.push(Span::Plain(&text[start..]));
    spans
}

pub fn for_html(text: &str) -> String {
    let markup = |span: &Span| match span {
        Span::Plain(text) => escape(text),
        Span::Lowered(index) => format!("<sub>{index}</sub>"),
    };
    spans(text).iter().map(markup).collect()
}

/// With `dy`, since not every viewer knows `baseline-shift`.
pub fn for_svg(text: &str) -> String {
    let markup = |(position, span): (usize, &Span)| match span {
        Span::Plain(text) if position == 0 => escape(text),
        Span::Plain(text) => format!("<tspan dy=\"-0.21em\">{}</tspan>", escape(text)),
        Span::Lowered(index) => format!("<tspan dy=\"0.3em\" font-size=\"70%\">{index}</tspan>"),
    };
    spans(text).iter().enumerate().map(markup).collect()
}

/// matplotlib reads what stands between two `$` as a formula, and passes over a label that starts with `_`.
pub fn for_matplotlib(text: &str) -> String {
    let plain = |c: char| match c {
        '$' => r"\$".into(),
        '\\' => r"$\backslash$".into(),
        _ if c.is_control() => " ".into(),
        _ => c.to_string(),
    };
    let markup = |span: &Span| match span {
        Span::Plain(text) => text.chars().map(plain).collect(),
        Span::Lowered(index) => format!(r"$_\mathregular{{{index}}}$"),
    };
    let start = if text.starts_with('_') { " " } else { "" };
    spans(text).iter().map(markup).fold(start.into(), |all: String, part: String| all + &part)
}

#[cfg(test)]
#[test]
fn only_whole_symbols_are_typeset() {
    assert_eq!(
        for_html("dσ/dP_T, ΔV_Re² <MAP_T> P_Total a_b"),
        "dσ/dP<sub>T</sub>, ΔV<sub>Re</sub>² &lt;MAP_T&gt; P_Total a_b"
    );
    assert_eq!(for_matplotlib(r"_$x$\ Q_0"), r" _\$x\$$\backslash$ Q$_\mathregular{0}$");
}
