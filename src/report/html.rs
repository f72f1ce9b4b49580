//! The page itself: one file, with no script and nothing to fetch.

use super::Shown;
use super::figure::{Figure, Group};
use super::terminal::with_error;
use crate::output::VERSION;
use crate::text::escape;
use std::fmt::Write;

/// A page is known as ours by this.
pub const TITLE: &str = "<title>Deductor report</title>";
const STYLE: &str = "body{font:16px/1.45 Helvetica,Arial,sans-serif;color:#1a1a1a;max-width:1500px;margin:2em auto;padding:0 1.5em}\
h2{border-bottom:1px solid #ccc;margin-top:1.6em}table{border-collapse:collapse}\
th,td{padding:.3em 1.6em .3em 0;text-align:left;border-bottom:1px solid #e4e4e4}\
.plots{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(520px,100%),1fr));gap:1.5em}\
figure{margin:0;break-inside:avoid}svg{width:100%;height:auto}figcaption,footer{color:#555;font-size:14px}\
figcaption{padding-left:13%}.warning{background:#fff3dc;border-left:4px solid #e69f00;padding:.4em .8em}\
pre{background:#f5f5f5;padding:1em;overflow-x:auto;columns:24em;white-space:pre-wrap;overflow-wrap:anywhere}";

pub fn page(runs: &[Shown], figures: &[Figure]) -> String {
    let mut html = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">\n\
         {TITLE}\n<style>{STYLE}</style>\n</head>\n<body>\n<h1>Deductor report</h1>\n<table>\n\
         <tr><th>run<th>cross section [pb]<th>events<th>effective sample size<th>negative weights<th>CPU time [s]<th>PDF set<th>version\n"
    );
    for Shown { label, record, .. } in runs {
        let cells = [
            label.clone(),
            with_error(record.sums.cross_section(0)),
            format!("{}{}", record.sums.events, if record.is_partial() { " (partial)" } else { "" }),
            format!("{:.0}", record.sums.effective_events()),
            record.sums.negative_shares().map_or("unknown".into(), |shares| format!("{:.1}%", 100.0 * shares.showered)),
            format!("{:.1}", record.cpu_seconds),
            format!("{}/{}", record.pdf.set, record.pdf.member),
            record.version.clone(),
        ];
        let _ = writeln!(html, "<tr><td>{}", cells.map(|cell| escape(&cell)).join("<td>"));
    }
    html.push_str("</table>\n");
    for run in runs {
        for warning in run.record.notes.iter().chain(&run.record.warnings()) {
            let _ = writeln!(html, "<p class=\"warning\"><b>{}:</b> {}</p>", escape(&run.label), escape(warning));
        }
    }
    for (group, heading) in
        [(Group::Histograms, "Histograms"), (Group::Orders, "Colour orders"), (Group::Weights, "Weight distribution")]
    {
        let markup = |figure: &Figure| {
            format!("<figure>\n{}<figcaption>{}</figcaption>\n</figure>\n", figure.svg, escape(&figure.caption))
        };
        let plots: String = figures.iter().filter(|figure| figure.group == group).map(markup).collect();
        if !plots.is_empty() {
            let _ = writeln!(html, "<h2>{heading}</h2>\n<div class=\"plots\">\n{plots}</div>");
        }
    }
    for run in runs {
        let card = crate::card::to_toml(&run.record.card, false);
        let _ = writeln!(html, "<h2>Card: {}</h2>\n<pre>{}</pre>", escape(&run.label), escape(&card));
    }
    html + &format!(
        "<footer>Made by deductor {VERSION}, an independent implementation of the method of Z. Nagy and D. E. Soper, \
         arXiv:1902.02105. The effective sample size is (Σw)²/Σw².</footer>\n</body>\n</html>\n"
    )
}
