//! Feeds arbitrary bytes to the parsers of this crate. Each must give a value or an error, and never panic or hang.

use crate::card::{self, Card};
use crate::hard::lhe::{Choices, Sample};
use crate::pdf::{NamedText, Pdf};
use crate::{tables, text};

/// Takes bytes, and tells whether they were accepted.
pub type Parser = fn(&[u8]) -> bool;

/// Each parser, by the name of its sample in `tests/fixtures/samples`.
pub const PARSERS: [(&str, Parser); 5] =
    [("card.toml", card), ("pdf.txt", pdf), ("events.lhe", lhe), ("data.yoda", yoda), ("table.csv", csv)];

fn with_text(bytes: &[u8], parse: impl FnOnce(String) -> bool) -> bool {
    text::decode(bytes, "input").is_ok_and(parse)
}

/// A run card. One that is accepted must also print and read back.
pub fn card(bytes: &[u8]) -> bool {
    let read = |text: String| card::CardText::parse("card", text, "".as_ref()).and_then(Card::new);
    with_text(bytes, |text| {
        read(text).is_ok_and(|card| read(card::to_toml(&card.resolved)).map(|_| true).expect("a printed card is valid"))
    })
}

/// An `.info` file, a line `===`, and a member file. A set that is accepted must also be usable.
pub fn pdf(bytes: &[u8]) -> bool {
    with_text(bytes, |text| {
        let (info, data) = text.split_once("===\n").unwrap_or_default();
        let evaluate =
            |pdf: Pdf| [-50.0, -1.0, 3.0, 50.0].map(|at| (pdf.at(at).all_xf(-at.abs()), pdf.coupling.at(at)));
        Pdf::parse(NamedText { name: "info", text: info }, NamedText { name: "data", text: data }, 0)
            .map(evaluate)
            .is_ok()
    })
}

/// A Les Houches file.
pub fn lhe(bytes: &[u8]) -> bool {
    Sample::of_bytes(bytes, &Choices::default(), Default::default()).is_ok()
}

/// A YODA file.
pub fn yoda(bytes: &[u8]) -> bool {
    with_text(bytes, |text| tables::yoda::parse("yoda", &text).is_ok())
}

/// A CSV table.
pub fn csv(bytes: &[u8]) -> bool {
    with_text(bytes, |text| tables::parse("csv", &text, Some(0.4)).is_ok())
}

#[cfg(test)]
mod tests {
    use crate::random::Random;

    const TOKENS: [&str; 14] =
        ["", "\n", " ", "-", "0", "1e308", "nan", "é", "[", "\"", "---\n", ".", "99999999999999999999", "="];

    #[test]
    fn damaged_samples_never_panic() {
        for (name, parse) in super::PARSERS {
            let sample =
                std::fs::read(format!("{}/tests/fixtures/samples/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
            assert!(parse(&sample), "{name}");
            let random = &mut Random::for_test(1);
            let mut damaged = |_: &u32| {
                let mut bytes = sample.clone();
                for _ in 0..1 + random.below(3) {
                    let at = random.below(bytes.len());
                    let from = random.below(sample.len());
                    let piece = if random.sign() > 0.0 {
                        TOKENS[random.below(TOKENS.len())].as_bytes()
                    } else {
                        &sample[from..sample.len().min(from + 30)]
                    };
                    bytes.splice(at..bytes.len().min(at + random.below(6)), piece.iter().copied());
                }
                parse(&bytes)
            };
            let accepted = (0..1500).filter(&mut damaged).count();
            assert!((1..1500).contains(&accepted), "{name}: the damage must reach both outcomes");
        }
    }
}
