//! CSV and YAML tables have no path. This decides which of them are meant, and which histograms they stand for.

use super::table::{Role, Table, same_edges};
use crate::console;
use crate::error::{Error, Result};
use crate::text::some_of;
use std::cmp::Reverse;

/// How well the bins of a table suit a histogram.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    None,
    /// Some of its points or bins meet bins of the histogram.
    Partly,
    /// One of the two has all the bins of the other.
    Fully,
}

fn fit(table: &Table, histogram: &Table) -> Fit {
    let has_all_of =
        |a: &Table, b: &Table| b.bins.iter().all(|bin| a.bins.iter().any(|own| same_edges(own.edges, bin.edges)));
    if histogram.bins.iter().all(|bin| table.matching(bin.edges).next().is_none()) {
        Fit::None
    } else if has_all_of(table, histogram) || has_all_of(histogram, table) {
        Fit::Fully
    } else {
        Fit::Partly
    }
}

fn best_fit(tables: &[&Table], histograms: &[&Table]) -> Fit {
    let fits = tables.iter().flat_map(|table| histograms.iter().map(|histogram| fit(table, histogram)));
    fits.max().unwrap_or(Fit::None)
}

fn paper_of(histogram: &Table) -> Option<u64> {
    super::names::inspire_number(histogram.name.split_once('/')?.0)
}

/// The histogram whose Rivet path ends in the number of this table. It must be of the same paper, or where that cannot be
/// told, it must not have quite other bins.
fn namesake<'a>(table: &Table, histograms: &[&'a Table]) -> Option<&'a Table> {
    let id = table.origin.rivet_id.as_ref().filter(|_| !table.origin.is_slice)?;
    let is_namesake = |histogram: &&&Table| {
        let Some((_, own_id)) = histogram.name.rsplit_once('/') else { return false };
        let papers = paper_of(histogram).zip(table.origin.inspire);
        let may_fit = || table.is_unread() || histogram.is_unread() || fit(table, histogram) > Fit::None;
        own_id == id && papers.map_or_else(may_fit, |(ours, theirs)| ours == theirs)
    };
    let mut found = histograms.iter().filter(is_namesake);
    found.next().filter(|_| found.next().is_none()).copied()
}

/// Of the histograms whose bins suit best: a K if the table's column says so, and the one closest in size.
fn closest<'a>(table: &Table, histograms: &[&'a Table]) -> Option<&'a Table> {
    let distance = |histogram: &Table| {
        let ratios = histogram.bins.iter().filter_map(|bin| {
            let theirs = table.matching(bin.edges).next()?;
            Some(theirs.estimate.value / bin.estimate.value)
        });
        ratios.map(|ratio| ratio.abs().ln().abs()).filter(|log| log.is_finite()).sum::<f64>()
    };
    let can_be_meant = histograms.iter().filter(|histogram| table.name != "K" || histogram.name.ends_with("/K"));
    let rated = can_be_meant.map(|histogram| (fit(table, histogram), distance(histogram), *histogram));
    let best = rated.filter(|(fit, ..)| *fit > Fit::None).min_by(|a, b| b.0.cmp(&a.0).then(a.1.total_cmp(&b.1)));
    best.map(|(.., histogram)| histogram)
}

/// The quantities and slices of one of HEPData's tables, along the variable that suits the histograms best.
fn along_best_axis<'a>(parts: &'a [Table], histograms: &[&Table]) -> Vec<&'a Table> {
    let last = parts.iter().map(|part| part.origin.axis).max().unwrap_or(0);
    let along = |axis| parts.iter().filter(|part| part.origin.axis == axis).collect::<Vec<_>>();
    let choices = (0..=last).map(along).filter(|parts| !parts.is_empty());
    choices.min_by_key(|parts| Reverse(best_fit(parts, histograms))).unwrap_or_default()
}

/// A table, and the number by which `--table` picks it: `N` in a file, and `TABLE.N` in a submission.
struct Entry<'a> {
    number: String,
    table: &'a Table,
}

impl Entry<'_> {
    fn describe(&self) -> String {
        let Table { name, origin, .. } = self.table;
        let qualifiers = if origin.qualifiers.is_empty() {
            String::new()
        } else {
            format!(" for {}", origin.qualifiers.join(" and "))
        };
        format!("{} \"{name}\"{qualifiers}", self.number)
    }

    /// Whether `choice` names it, or the table of HEPData that it is a part of.
    fn is_within(&self, choice: &str) -> bool {
        let plain = |text: &str| text.to_lowercase().replace([' ', '_'], "");
        let origin = &self.table.origin;
        let stem = origin.file.rsplit_once('.').map_or("", |(stem, _)| stem);
        let own_number = self.number.split('.').next().unwrap_or_default();
        let names = [own_number, &origin.title, &origin.file, stem, origin.rivet_id.as_deref().unwrap_or_default()];
        names.iter().any(|name| !name.is_empty() && plain(name) == plain(choice))
    }
}

/// One list for each table of HEPData.
fn catalogue<'a>(tables: &'a [Table], histograms: &[&Table]) -> Vec<Vec<Entry<'a>>> {
    let groups: Vec<&[Table]> =
        tables.chunk_by(|a, b| (a.origin.number, &a.origin.file) == (b.origin.number, &b.origin.file)).collect();
    let entry = |(part, table): (usize, &'a Table)| match table.origin.number.filter(|_| groups.len() > 1) {
        Some(number) => Entry { number: format!("{number}.{part}"), table },
        None => Entry { number: part.to_string(), table },
    };
    groups.iter().map(|parts| (1..).zip(along_best_axis(parts, histograms)).map(entry).collect()).collect()
}

fn list(entries: &[&Entry]) -> String {
    some_of(&entries.iter().map(|entry| entry.describe()).collect::<Vec<_>>())
}

/// The entries that `choice` can mean. A heading comes first, since it may be a number itself.
fn named<'a>(all: &[&'a Entry<'a>], choice: &str) -> Vec<&'a Entry<'a>> {
    let those =
        |is_meant: &dyn Fn(&Entry) -> bool| all.iter().copied().filter(|entry| is_meant(entry)).collect::<Vec<_>>();
    let readings = [
        those(&|entry| entry.table.name == choice),
        those(&|entry| entry.number == choice),
        those(&|entry| entry.is_within(choice)),
    ];
    readings.into_iter().find(|entries| !entries.is_empty()).unwrap_or_default()
}

/// The entries of those tables of HEPData that suit the histograms best.
fn suitable<'a>(catalogue: &'a [Vec<Entry<'a>>], histograms: &[&Table]) -> Vec<&'a Entry<'a>> {
    let rate = |entries: &[Entry]| {
        let tables: Vec<&Table> = entries.iter().map(|entry| entry.table).collect();
        (best_fit(&tables, histograms), tables.iter().any(|table| !table.bins.is_empty()))
    };
    let ratings: Vec<_> = catalogue.iter().map(|entries| rate(entries)).collect();
    let highest = ratings.iter().max();
    let best = catalogue.iter().zip(&ratings).filter(|(_, rating)| Some(*rating) == highest);
    best.flat_map(|(entries, _)| entries).collect()
}

/// The table that `choice` names, or else the first that suits the histograms.
fn choose<'a>(
    file: &str,
    catalogue: &'a [Vec<Entry<'a>>],
    histograms: &[&Table],
    choice: Option<&str>,
) -> Result<&'a Entry<'a>> {
    let all: Vec<&Entry> = catalogue.iter().flatten().collect();
    let candidates = choice.map_or_else(|| suitable(catalogue, histograms), |choice| named(&all, choice));
    let Some(&first) = candidates.first() else {
        return Err(Error::input(format!("{file} has no table `{}`", choice.unwrap_or_default()))
            .help(format!("choose from {}", list(&all))));
    };
    if first.table.bins.is_empty() {
        let why = first.table.left_out.join("; ");
        let error = Error::input(format!("table {} of {file} has no bin that can be used: {why}", first.number));
        return Err(if all.len() > 1 { error.help(format!("--table chooses from {}", list(&all))) } else { error });
    }
    if candidates.len() > 1 {
        console::warn(&format!("{file} has the tables {}; the first is used, and --table chooses", list(&candidates)));
    }
    Ok(first)
}

fn standing_for(entry: &Entry, name: &str) -> Table {
    let mut table = Table { name: name.into(), ..entry.table.clone() };
    if table.role == Role::Data {
        table.origin.description = format!("table {}", entry.describe());
    }
    table
}

/// Warns if no histogram can be of the paper of the tables. A submission may misstate its paper, so the tables then count
/// as of an unknown one.
fn check_paper(file: &str, tables: &mut [Table], histograms: &[&Table]) {
    let Some(paper) = tables.iter().find_map(|table| table.origin.inspire) else { return };
    let is_of_another = |histogram: &&Table| paper_of(histogram).is_some_and(|own| own != paper);
    if let Some(first) = histograms.first().filter(|_| histograms.iter().all(is_of_another)) {
        let name = &first.name;
        console::warn(&format!("{file} is of the paper with the number {paper} in INSPIRE, and {name} is of another"));
        tables.iter_mut().for_each(|table| table.origin.inspire = None);
    }
}

/// Gives tables the names of the `histograms` that they stand for, and drops the others. Without a `choice`, HEPData's
/// tables meet the histograms that have their numbers in Rivet. Failing that, one table stands for the histogram `asked`
/// for, or else for the closest. Tables with paths stay as they are.
pub fn assign(
    file: &str,
    mut tables: Vec<Table>,
    histograms: &[&Table],
    choice: Option<&str>,
    asked: Option<&str>,
) -> Result<Vec<Table>> {
    if tables.iter().all(|table| table.has_path) {
        return Ok(tables);
    }
    check_paper(file, &mut tables, histograms);
    let by_number = |entry: &Entry| Some(standing_for(entry, &namesake(entry.table, histograms)?.name));
    let numbered: Vec<Table> = catalogue(&tables, histograms).iter().flatten().filter_map(by_number).collect();
    if choice.is_none() && !numbered.is_empty() {
        return Ok(numbered);
    }
    let mut histograms = histograms.to_vec();
    if let Some(index) =
        asked.and_then(|asked| super::names::position(histograms.iter().map(|own| own.name.as_str()), asked))
    {
        histograms = vec![histograms[index]];
    }
    let catalogue = catalogue(&tables, &histograms);
    let entry = choose(file, &catalogue, &histograms, choice)?;
    let meant = namesake(entry.table, &histograms).or_else(|| closest(entry.table, &histograms));
    let name = asked.or(meant.map(|histogram| histogram.name.as_str()));
    if name.is_none() && histograms.iter().any(|histogram| !histogram.bins.is_empty()) {
        let table = entry.describe();
        console::warn(&format!(
            "no histogram has the bins of table {table} of {file}; check its edges and their units"
        ));
    }
    Ok(vec![standing_for(entry, name.unwrap_or(&entry.table.name))])
}

/// With no histogram to suit, a plot shows the table of `choice`, or else all, each along its first axis.
pub fn for_display(file: &str, tables: Vec<Table>, choice: Option<&str>) -> Result<Vec<Table>> {
    if tables.iter().all(|table| table.has_path) {
        return Ok(tables);
    }
    let catalogue = catalogue(&tables, &[]);
    let shown = match choice {
        Some(_) => vec![choose(file, &catalogue, &[], choice)?],
        None => catalogue.iter().flatten().collect(),
    };
    let title = |Entry { number, table }: &Entry| match catalogue.len() {
        1 => table.name.clone(),
        _ => format!("{number} {}", table.name),
    };
    Ok(shown.into_iter().map(|entry| standing_for(entry, &title(entry))).collect())
}
