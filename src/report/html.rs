//! The page itself: one file, with no script and nothing to fetch.

use super::content::figures::Contents;
use super::content::{Figure, Group, Listing, Shown, with_error};
use super::draw::for_html;
use crate::text::escape;
use crate::unweighting::Unweighting;
use crate::version::VERSION;
use std::fmt::Write;

pub const REPORT: &str = "Deductor report";
const STYLE: &str = "body{font:16px/1.45 Helvetica,Arial,sans-serif;color:#1a1a1a;background:#fff;max-width:1500px;margin:1.5em auto;\
padding:0 min(1.5em,2.5vw);overflow-wrap:break-word}\
h2{border-bottom:1px solid #ccc;margin-top:1.6em}h3{margin-bottom:0}sub{line-height:0}\
.wide{overflow-x:auto}table{border-collapse:collapse}\
th,td{padding:.3em min(1.6em,3vw) .3em 0;text-align:left;border-bottom:1px solid #e4e4e4}td{white-space:nowrap}\
tr>th:first-child{font-weight:normal;color:#444;min-width:9em}\
.plots{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(520px,100%),1fr));gap:2em}\
figure{margin:0;break-inside:avoid;min-width:0}svg{width:100%;height:auto}\
figcaption,footer,.remark{color:#333;font-size:14px;max-width:60em}figcaption{padding-left:2%}\
.symbols{columns:28em;list-style:none;padding:0;font-size:14px}.symbols li{break-inside:avoid;padding-bottom:.4em}\
.warning{background:#fff3dc;border-left:4px solid #e69f00;padding:.4em .8em}\
pre{background:#f5f5f5;padding:1em;columns:24em;white-space:pre-wrap;overflow-wrap:anywhere}";

const GROUPS: [(Group, &str); 5] = [
    (Group::Histograms, "Histograms"),
    (Group::Rivet, "Rivet"),
    (Group::Hadrons, "Hadrons over partons"),
    (Group::Orders, "Colour orders"),
    (Group::Weights, "Weight distribution"),
];

/// The first row and the first column are headings.
pub fn table(cells: &[Vec<String>]) -> String {
    let mut html = String::from("<div class=\"wide\"><table>\n");
    for (row, cells) in cells.iter().enumerate() {
        html.push_str("<tr>");
        for (column, cell) in cells.iter().enumerate() {
            let _ = write!(html, "<{}>{}", if row == 0 || column == 0 { "th" } else { "td" }, for_html(cell));
        }
        html.push('\n');
    }
    html + "</table></div>\n"
}

/// One column for each run.
fn overview(runs: &[Shown]) -> String {
    let row = |heading: &str, cell: &dyn Fn(&Shown) -> String| {
        [heading.into()].into_iter().chain(runs.iter().map(cell)).collect()
    };
    let entries = |run: &Shown| {
        run.entries_in(|_| true).map_or("no entries".into(), |[least, most]| format!("{least:.0} to {most:.0}"))
    };
    let negative = |run: &Shown| {
        let weighted = || run.record.sums.negative_shares().map(|shares| shares.showered);
        let share = run.record.unweighting.as_ref().map(Unweighting::negative_share).or_else(weighted);
        share.map_or("unknown".into(), |share| format!("{:.1}%", 100.0 * share))
    };
    let mut cells = vec![
        row("run", &|run| run.label.clone()),
        row("cross section [pb]", &|run| with_error(run.record.sums.cross_section(0))),
        row("events", &|run| {
            format!("{}{}", run.record.events(), if run.record.is_partial() { " (partial)" } else { "" })
        }),
        row("effective sample size of a bin", &entries),
        row("negative weights", &negative),
        row("CPU time [s]", &|run| format!("{:.1}", run.record.cpu_seconds)),
        row("PDF set", &|run| format!("{}/{}", run.record.pdf.set, run.record.pdf.member)),
        row("version", &|run| run.record.version.clone()),
    ];
    if runs.iter().any(|run| !run.record.trajectories.is_empty()) {
        let of_trajectories =
            |run: &Shown, cell: String| if run.record.trajectories.is_empty() { "–".into() } else { cell };
        let wide = |run: &Shown| of_trajectories(run, format!("{:.3}", run.record.trajectories.wide_per_event()));
        let moved = |run: &Shown| of_trajectories(run, format!("{:.2}%", 100.0 * run.record.trajectories.moved_rate()));
        cells.push(row("wide pairs measured an event", &wide));
        cells.push(row("soft rate moved between emitters", &moved));
    }
    if runs.iter().any(|run| run.record.unweighting.is_some()) {
        let of_unweighting =
            |run: &Shown, cell: fn(&Unweighting) -> String| run.record.unweighting.as_ref().map_or("–".into(), cell);
        cells.push(row("trials of the unweighting", &|run| of_unweighting(run, |own| own.trials().to_string())));
        let share = |own: &Unweighting| format!("{:.1}%", 100.0 * own.effective_share());
        cells.push(row("effective share of the events written", &|run| of_unweighting(run, share)));
    }
    if runs.iter().any(|run| run.record.hadronization.is_some()) {
        let version =
            |run: &Shown| run.record.hadronization.as_ref().map(|own| format!("Pythia {}", own.pythia_version));
        cells.push(row("hadrons", &|run| version(run).unwrap_or("–".into())));
    }
    table(&cells)
        + "<p class=\"remark\">The effective sample size, (Σw)²/Σw² over the weights w in a bin, is the number of events of equal \
           weight that would give its error. The range is over all filled bins. Events go where the bins need them, so their weights \
           differ by orders of magnitude, and one such number for a whole run would say little.</p>\n"
}

fn listing(listing: &Listing) -> String {
    let [title, setting, caption] =
        [&listing.title, &listing.setting.join("; "), &listing.caption].map(|text| for_html(text));
    format!("<h2>{title}</h2>\n<p>{setting}</p>\n{}<p class=\"remark\">{caption}</p>\n", table(&listing.cells))
}

fn figure(figure: &Figure) -> String {
    format!(
        "<figure>\n{}<figcaption><b>{}</b>. {}</figcaption>\n</figure>\n",
        figure.plot.to_svg(),
        escape(&figure.name),
        for_html(&figure.caption)
    )
}

fn section(contents: &Contents, (group, heading): (Group, &str)) -> String {
    let plots: String = contents.figures.iter().filter(|own| own.group == group).map(figure).collect();
    if plots.is_empty() { plots } else { format!("<h2>{heading}</h2>\n<div class=\"plots\">\n{plots}</div>\n") }
}

/// The page explains each symbol once, and not under every plot.
pub fn symbols(meanings: &[&str]) -> String {
    let items: String = meanings.iter().map(|meaning| format!("<li>{}\n", for_html(meaning))).collect();
    if items.is_empty() { items } else { format!("<h2>Symbols</h2>\n<ul class=\"symbols\">\n{items}</ul>\n") }
}

/// A page is known as ours by this.
pub fn title(name: &str) -> String {
    format!("<title>{name}</title>")
}

pub fn head(name: &str) -> String {
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">\n\
         {}\n<style>{STYLE}</style>\n</head>\n<body>\n<h1>{name}</h1>\n",
        title(name)
    )
}

pub fn page(runs: &[Shown], contents: &Contents) -> String {
    let mut html = head(REPORT);
    if !runs.is_empty() {
        html += &overview(runs);
    }
    for run in runs {
        for warning in run.record.notes.iter().chain(&run.record.warnings()) {
            let _ = writeln!(html, "<p class=\"warning\"><b>{}:</b> {}</p>", for_html(&run.label), for_html(warning));
        }
    }
    html += &section(contents, (Group::Schemes, "How much colour changes"));
    html.extend(contents.differences.iter().chain(&contents.listings).map(listing));
    html.extend(GROUPS.map(|group| section(contents, group)));
    html += &symbols(&contents.symbols());
    for run in runs {
        let card = crate::card::to_toml(&run.record.card);
        let _ = writeln!(html, "<h2>Card: {}</h2>\n<pre>{}</pre>", for_html(&run.label), escape(&card));
    }
    html + &foot()
}

pub fn foot() -> String {
    format!(
        "<footer>Made by deductor {VERSION}, an independent implementation of the method of Z. Nagy and D. E. Soper, \
         arXiv:1902.02105. Each plot is also a file of its own, with its numbers as CSV and a matplotlib script that redraws \
         it.</footer>\n</body>\n</html>\n"
    )
}
