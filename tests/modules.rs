//! The order of the modules, as the table in `docs/architecture.md` gives it.
//!
//! It reads the paths in the source, and follows each through any `pub use` to the file that defines the item.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The parts of a path, from the root of the crate.
type Item = Vec<String>;
/// For each file, by its module: the files that it uses.
type Imports = BTreeMap<Item, BTreeSet<Item>>;

fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn split(path: &str, separator: &str) -> Item {
    path.split(separator).map(|part| part.trim().to_string()).filter(|part| !part.is_empty()).collect()
}

/// Without its comments, and without the tests at its end.
fn code_of(text: &str) -> String {
    let ends = ["#[cfg(test)]\nmod tests {", "#[cfg(test)]\n#[test]", "#[cfg(test)]\nproptest"];
    let end = ends.iter().filter_map(|end| text.find(end)).min().unwrap_or(text.len());
    text[..end].lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

fn read_sources(directory: &Path, module: &[String], sources: &mut BTreeMap<Item, String>) {
    for entry in fs::read_dir(directory).expect("src/ can be read").flatten() {
        let path = entry.path();
        let stem = entry.file_name().to_string_lossy().trim_end_matches(".rs").to_string();
        let own = [module, std::slice::from_ref(&stem)].concat();
        match stem.as_str() {
            "tests" | "testing" | "main" => {}
            _ if path.is_dir() => read_sources(&path, &own, sources),
            _ if path.extension().is_some_and(|extension| extension == "rs") => {
                let name = if stem == "mod" || stem == "lib" { module.to_vec() } else { own };
                sources.insert(name, code_of(&fs::read_to_string(&path).expect("the source is text")));
            }
            _ => {}
        }
    }
}

/// The paths in a tree such as `a::{b, c::{d, e}}`.
fn expand(tree: &str) -> Vec<Item> {
    let Some((start, list)) = tree.split_once('{') else { return vec![split(tree, "::")] };
    let mut depth = 0;
    let is_separator = |c: char| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        c == ',' && depth == 0
    };
    let branches = list.trim_end().strip_suffix('}').unwrap_or(list).split(is_separator);
    let paths = branches.filter(|branch| !branch.trim().is_empty()).flat_map(expand);
    paths.map(|path| [split(start, "::"), path].concat()).collect()
}

/// The paths of one file: those that it passes on with `pub use`, and those that it uses itself.
fn paths_in(code: &str) -> [Vec<Item>; 2] {
    let [mut passed_on, mut used] = [Vec::new(), Vec::new()];
    for statement in code.split(';') {
        let statement = statement.trim_start();
        let line = statement.rsplit("]\n").next().unwrap_or_default();
        match line.split_once("use ") {
            Some(("", tree)) => used.extend(expand(tree)),
            Some(("pub " | "pub(super) " | "pub(crate) ", tree)) => passed_on.extend(expand(tree)),
            _ => {
                let words = statement.split(|c: char| !c.is_alphanumeric() && c != '_' && c != ':');
                used.extend(words.filter(|word| word.contains("::")).map(|word| split(word, "::")));
            }
        }
    }
    [passed_on, used]
}

struct Crate {
    files: BTreeMap<Item, [Vec<Item>; 2]>,
}

impl Crate {
    fn new(sources: &BTreeMap<Item, String>) -> Self {
        Self { files: sources.iter().map(|(module, code)| (module.clone(), paths_in(code))).collect() }
    }

    /// The file that a path leads to, as seen from `module`. `None` if it leads out of the crate.
    fn follow(&self, module: &[String], path: &[String]) -> Option<Item> {
        let child = [module, path.get(..1)?].concat();
        match path[0].as_str() {
            "crate" => Some(self.descend(&[], &path[1..])),
            "super" => self
                .follow(&module[..module.len() - 1], &path[1..])
                .or_else(|| Some(self.descend(&module[..module.len() - 1], &path[1..]))),
            _ if self.files.contains_key(&child) => Some(self.descend(module, path)),
            _ => None,
        }
    }

    fn descend(&self, module: &[String], path: &[String]) -> Item {
        let Some((name, rest)) = path.split_first() else { return module.to_vec() };
        let child = [module, std::slice::from_ref(name)].concat();
        if self.files.contains_key(&child) {
            return self.descend(&child, rest);
        }
        let passed_on = self.files[module][0].iter().find(|path| path.last() == Some(name));
        passed_on.and_then(|path| self.follow(module, path)).unwrap_or(module.to_vec())
    }

    fn imports(&self) -> Imports {
        let of_file = |(module, [_, used]): (&Item, &[Vec<Item>; 2])| {
            let files = used.iter().filter_map(|path| self.follow(module, path));
            (module.clone(), files.filter(|file| file != module && !file.is_empty()).collect())
        };
        self.files.iter().map(of_file).collect()
    }
}

fn imports_of_the_source() -> Imports {
    let mut sources = BTreeMap::new();
    read_sources(&project().join("src"), &[], &mut sources);
    Crate::new(&sources).imports()
}

/// The names in the first column of the first table.
fn documented_order() -> Vec<Item> {
    let page = fs::read_to_string(project().join("docs/architecture.md")).expect("the page can be read");
    let rows = page.lines().skip_while(|line| !line.starts_with('|')).take_while(|line| line.starts_with('|'));
    let names = rows.filter_map(|row| row.split('|').nth(1)).flat_map(|cell| cell.split('`').skip(1).step_by(2));
    names.map(|name| split(name, "/")).collect()
}

/// That of the longest name which holds the file.
fn place_of(file: &Item, order: &[Item]) -> usize {
    let holders = order.iter().enumerate().filter(|(_, name)| file.starts_with(name));
    holders.max_by_key(|(_, name)| name.len()).unwrap_or_else(|| panic!("the table lacks {}", file.join("/"))).0
}

fn upward_imports(imports: &Imports, order: &[Item]) -> Vec<String> {
    let pairs = imports.iter().flat_map(|(file, used)| used.iter().map(move |other| (file, other)));
    let upward = pairs.filter(|(file, other)| place_of(other, order) > place_of(file, order));
    upward.map(|(file, other)| format!("{} uses {}", file.join("/"), other.join("/"))).collect()
}

fn files_in_circles(imports: &Imports) -> Vec<String> {
    let reaches_itself = |file: &&Item| {
        let mut reached = BTreeSet::new();
        let mut waiting: Vec<&Item> = imports[*file].iter().collect();
        while let Some(next) = waiting.pop() {
            if reached.insert(next) {
                waiting.extend(&imports[next]);
            }
        }
        reached.contains(file)
    };
    imports.keys().filter(reaches_itself).map(|file| file.join("/")).collect()
}

#[test]
fn a_module_uses_only_those_before_it() {
    let imports = imports_of_the_source();
    assert!(imports[&split("shower/evolve/cascade", "/")].contains(&split("hard/state/born", "/")));
    assert_eq!(upward_imports(&imports, &documented_order()), [""; 0]);
}

#[test]
fn the_order_keeps_the_physics_apart() {
    let order = documented_order();
    let place = |name| place_of(&split(name, "/"), &order);
    assert!(place("shower/physics") < place("shower/sampling"));
    assert!(place("event") < place("analysis").min(place("card")));
    assert!(place("lhef") < place("qcd").min(place("kinematics")));
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    assert_eq!(files_in_circles(&imports_of_the_source()), [""; 0]);
}

#[test]
fn an_import_is_seen_through_a_facade_and_within_an_expression() {
    let sources = [
        ("", "mod a;\nmod b;"),
        ("a", "mod inner;\npub use inner::{One, Two};"),
        ("a/inner", "fn f() { crate::b::g(); }"),
        ("b", "use crate::{a::Two, std::fmt};"),
    ];
    let imports = Crate::new(&sources.map(|(name, code)| (split(name, "/"), code.to_string())).into()).imports();
    assert_eq!(files_in_circles(&imports), ["a/inner", "b"]);
    assert_eq!(upward_imports(&imports, &[split("a", "/"), split("b", "/")]), ["a/inner uses b"]);
}
