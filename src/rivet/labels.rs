//! Rivet's `.plot` files: blocks of `KEY=VALUE`, each for the paths that begin like a regular expression.

use super::tex::plain_text;
use regex_lite::Regex;

#[derive(Default)]
pub struct Labels {
    blocks: Vec<(Regex, Vec<(String, String)>)>,
}

impl Labels {
    pub(super) fn add(&mut self, file: &str) {
        let mut is_in_block = false;
        for line in file.lines().map(str::trim) {
            let bare = line.trim_start_matches(['#', ' ']);
            if let Some(pattern) = bare.strip_prefix("BEGIN PLOT") {
                let paths = Regex::new(&format!("^(?:{})", pattern.trim()));
                is_in_block = paths.map(|paths| self.blocks.push((paths, Vec::new()))).is_ok();
            } else if bare.starts_with("END PLOT") {
                is_in_block = false;
            } else if let Some(((key, value), (_, entries))) = line.split_once('=').zip(self.blocks.last_mut()) {
                entries.extend(is_in_block.then(|| (key.trim().into(), value.trim().into())));
            }
        }
    }

    /// The last value of `key` for the histogram with this name, as plain text.
    pub fn get(&self, name: &str, key: &str) -> Option<String> {
        let (analysis, histogram) = name.split_once('/')?;
        let path = format!("/{}/{histogram}", analysis.split(':').next()?);
        let mut entries =
            self.blocks.iter().filter(|(paths, _)| paths.is_match(&path)).flat_map(|(_, entries)| entries);
        entries.rfind(|entry| entry.0 == key).map(|(_, value)| plain_text(value)).filter(|text| !text.is_empty())
    }
}

#[cfg(test)]
#[test]
fn a_later_block_overrides_an_earlier_one() {
    let mut labels = Labels::default();
    labels.add(
        "## BEGIN PLOT /A_1/d0[12]\nXLabel=$r$\nTitle=all\n#Title=no\n## END PLOT\nTitle=outside\n\
         BEGIN PLOT /A_1/d02-x..\nTitle = second\nEND PLOT\nBEGIN PLOT /A_1/(\nTitle=broken\nEND PLOT",
    );
    let titles = ["A_1/d01-x01", "A_1:MODE=EL/d02-x01", "A_1/d03-x01"].map(|name| labels.get(name, "Title"));
    assert_eq!(titles, [Some("all".into()), Some("second".into()), None]);
    assert_eq!(labels.get("A_1/d02-x01", "XLabel").unwrap(), "r");
}
