//! The page of the paper's figures, as HTML and as Markdown.

use super::contents::{Contents, Entry, METHOD, NOT_RUN, TITLE};
use crate::report::draw::for_html;
use crate::report::html;

fn paragraphs(contents: &Contents) -> Vec<String> {
    [contents.introduction()].into_iter().chain(METHOD.map(String::from)).collect()
}

fn what_we_find(entry: &Entry) -> String {
    entry.finding.as_ref().map_or(NOT_RUN.into(), |finding| finding.sentences.join(" "))
}

fn html_figure(entry: &Entry) -> String {
    let heading = || format!("<h3>{}</h3>\n", for_html(&entry.figure.heading()));
    format!(
        "<figure id=\"{}\">\n{}<figcaption><p><b>The paper:</b> {}</p>\n<p><b>We find:</b> {}</p></figcaption>\n</figure>\n",
        entry.figure.stem(),
        entry.finding.as_ref().map_or_else(heading, |finding| finding.plot.to_svg()),
        for_html(entry.figure.statement),
        for_html(&what_we_find(entry))
    )
}

pub fn to_html(contents: &Contents) -> String {
    let mut page = html::head(TITLE);
    page.extend(paragraphs(contents).iter().map(|text| format!("<p class=\"remark\">{}</p>\n", for_html(text))));
    page.extend(contents.warnings().iter().map(|text| format!("<p class=\"warning\">{}</p>\n", for_html(text))));
    page += "<div class=\"plots\">\n";
    page.extend(contents.entries.iter().map(html_figure));
    page += "</div>\n<h2>The runs</h2>\n";
    page += &html::table(&contents.table_of_runs());
    page += &html::symbols(&contents.symbols());
    page + &html::foot()
}

fn markdown_figure(entry: &Entry) -> String {
    let picture = format!("![Fig. {}](plots/{}.svg)\n\n", entry.figure.number, entry.figure.stem());
    format!(
        "## {}\n\n{}**The paper:** {}\n\n**We find:** {}\n\n",
        entry.figure.heading(),
        if entry.finding.is_some() { &picture } else { "" },
        for_html(entry.figure.statement),
        for_html(&what_we_find(entry))
    )
}

pub fn markdown_heading() -> String {
    format!("# {TITLE}\n\n`deductor paper` writes this page.\n\n")
}

/// It takes the markup of HTML for subscripts.
pub fn to_markdown(contents: &Contents) -> String {
    let mut page = markdown_heading();
    page.extend(paragraphs(contents).iter().map(|text| for_html(text) + "\n\n"));
    page.extend(contents.entries.iter().map(markdown_figure));
    page += "## The runs\n\n";
    for (row, cells) in contents.table_of_runs().iter().enumerate() {
        page += &format!("| {} |\n", cells.join(" | "));
        if row == 0 {
            page += &format!("{}|\n", "|---".repeat(cells.len()));
        }
    }
    page.extend(contents.warnings().iter().map(|text| format!("\n**Warning.** {}\n", for_html(text))));
    page += "\n## Symbols\n\n";
    page.extend(contents.symbols().iter().map(|meaning| format!("- {}\n", for_html(meaning))));
    page
}
