//! Checks a card against the schema, and fills in every default.

use super::schema::{ANALYSES, Fallback, Key, MAX_EVENTS, Presence, SECTIONS, Section};
use super::source::CardText;
use super::value::closest;
use crate::error::Result;
use crate::pdf::lookup;
use crate::text::excerpt;
use serde_json::{Map, Value, json};
use toml::Table;

struct Resolver<'a> {
    source: &'a CardText,
    process: String,
    /// The sections so far. Defaults depend only on what comes earlier in the schema.
    card: Value,
    warnings: Vec<String>,
}

/// The resolved card, and warnings.
pub fn resolve(source: &CardText) -> Result<(Value, Vec<String>)> {
    let mut resolver = Resolver { source, process: String::new(), card: json!({}), warnings: Vec::new() };
    resolver.refuse_unknown(&source.table, "", "", std::iter::empty())?;
    resolver.process = resolver.first_key("hard", "hard")?;
    for section in SECTIONS {
        if let Some(value) = resolver.section(section)? {
            *section.path.split('.').fold(&mut resolver.card, |inner, part| &mut inner[part]) = value;
        }
    }
    resolver.resolve_pdf_set()?;
    resolver.card["color"]["max_terms"] = resolver.max_terms();
    Ok((resolver.card, resolver.warnings))
}

impl Resolver<'_> {
    /// The first key of a section, which is the choice that decides what the others mean.
    fn first_key(&self, section: &str, path: &str) -> Result<String> {
        let key = SECTIONS.iter().find(|s| s.path == section).map(|section| &section.keys[0]);
        let value = key.map(|key| self.value(key, section, path, &Map::new())).transpose()?.flatten();
        Ok(value.as_ref().and_then(Value::as_str).unwrap_or_default().into())
    }

    fn section(&mut self, section: &Section) -> Result<Option<Value>> {
        let (path, given) = (section.path, self.source.given(section.path));
        let Presence::Repeated(most) = section.presence else {
            let present = given.is_some() || section.presence == Presence::Always;
            return present.then(|| self.table(section, path, None)).transpose();
        };
        let tables = match given {
            Some(toml::Value::Array(tables)) if tables.len() <= most => (0..tables.len()).map(|_| None).collect(),
            Some(toml::Value::Array(tables)) => {
                let what = format!("there are {} tables [[{path}]], and the limit is {most}", tables.len());
                return Err(self.source.fault(
                    &format!("{path}.{most}"),
                    what,
                    "use fewer, or share them between runs",
                ));
            }
            Some(_) => {
                return Err(self.source.fault(
                    path,
                    format!("`{path}` is a list of tables"),
                    format!("write [[{path}]], with two brackets"),
                ));
            }
            None if path != "analysis" => vec![],
            None => match self.process.as_str() {
                "drell-yan" => vec![Some("drell-yan")],
                "ee" => vec![Some("thrust")],
                "lhe" => vec![None, Some("summary")],
                _ => vec![None],
            },
        };
        let resolved =
            tables.into_iter().enumerate().map(|(index, kind)| self.table(section, &format!("{path}.{index}"), kind));
        resolved.collect::<Result<_>>().map(|tables| Some(Value::Array(tables)))
    }

    /// `kind` is that of an analysis which the card leaves to the default.
    fn table(&mut self, section: &Section, path: &str, kind: Option<&str>) -> Result<Value> {
        let mut table = Map::new();
        if section.path == "analysis" {
            table.insert(
                "kind".into(),
                json!(kind.map_or_else(|| self.first_key("analysis", path), |kind| Ok(kind.into()))?),
            );
        }
        let keys = section.keys_for(table.get("kind").and_then(Value::as_str));
        match self.source.given(path) {
            Some(toml::Value::Table(given)) => self.refuse_unknown(given, section.path, path, keys.clone())?,
            Some(_) => {
                let header = if path == section.path { format!("[{path}]") } else { format!("[[{}]]", section.path) };
                return Err(self.source.fault(
                    path,
                    format!("`{path}` must be a table"),
                    format!("write {header} on a line above its keys"),
                ));
            }
            None => {}
        }
        for key in keys.skip(table.len()) {
            if key.only.is_empty() || key.only.contains(&self.process.as_str()) {
                table.extend(self.value(key, section.path, path, &table)?.map(|value| (key.name.into(), value)));
            } else if self.source.given(&format!("{path}.{}", key.name)).is_some() {
                let (name, process) = (key.name, &self.process);
                if matches!(key.fallback, Fallback::Required(_)) {
                    let (what, cure) = (
                        format!("{path}.{name} is not read by the process \"{process}\""),
                        format!("set process = \"{}\"", key.only[0]),
                    );
                    return Err(self.source.fault(&format!("{path}.{name}"), what, cure));
                }
                self.warnings.push(format!("{path}.{name} has no effect on the process \"{process}\""));
            }
        }
        Ok(Value::Object(table))
    }

    fn refuse_unknown(
        &self,
        given: &Table,
        section: &str,
        path: &str,
        keys: impl Iterator<Item = &'static Key>,
    ) -> Result<()> {
        let inner = SECTIONS
            .iter()
            .map(|s| s.path.rsplit_once('.').unwrap_or(("", s.path)))
            .filter(|(outer, _)| *outer == section);
        let known: Vec<&str> = keys.map(|key| key.name).chain(inner.map(|(_, name)| name)).collect();
        let Some(unknown) = given.keys().find(|name| !known.contains(&name.as_str())) else { return Ok(()) };
        let homes =
            SECTIONS.iter().filter(|s| s.keys.iter().any(|key| key.name == unknown)).map(|s| format!("[{}]", s.path));
        let (homes, near) = (homes.collect::<Vec<_>>().join(" or "), closest(unknown, known.iter().copied()));
        let cure = match near {
            Some(near) if homes.is_empty() => format!("did you mean `{near}`?"),
            Some(near) => format!("did you mean `{near}`? `{unknown}` belongs under {homes}"),
            None if homes.is_empty() => format!("the keys here are {}", known.join(", ")),
            None => format!("`{unknown}` belongs under {homes}"),
        };
        let (key, place) = if path.is_empty() {
            (unknown.clone(), String::new())
        } else {
            (format!("{path}.{unknown}"), format!(" in [{section}]"))
        };
        Err(self.source.fault(&key, format!("unknown key `{}`{place}", excerpt(unknown)), cure))
    }

    /// The value of one key of the table at `path`, of which `table` is the part resolved so far.
    fn value(&self, key: &Key, section: &str, path: &str, table: &Map<String, Value>) -> Result<Option<Value>> {
        let full = format!("{path}.{}", key.name);
        let (Fallback::Is(usual) | Fallback::Depends(usual, _) | Fallback::Optional(usual) | Fallback::Required(usual)) =
            key.fallback;
        let (example, base) = (format!("{} = {usual}", key.name), self.source.base_of(&full));
        if let Some(given) = self.source.given(&full) {
            return key.kind.normalize(given, base).map(Some).ok_or_else(|| {
                let what = format!("{full} must be {}, not {}", key.kind.describe(), excerpt(&given.to_string()));
                self.source.fault(&full, what, key.kind.hint(given, &example))
            });
        }
        let missing = |example: &str| {
            self.source.fault(&full, format!("{full} is missing"), format!("add it, for example {example}"))
        };
        let (process, card) = (self.process.as_str(), &self.card);
        let is_given = |name: &str| self.source.given(&format!("{path}.{name}")).is_some();
        Ok(match (key.fallback, section, key.name) {
            (_, "analysis", "paths") if table["kind"] == "drell-yan" => single_rivet_path(&table["name"], is_given),
            (Fallback::Optional(_), ..) => None,
            (Fallback::Required(_), ..) => return Err(missing(&example)),
            (_, "run", "events") if process == "lhe" || is_given("precision") => Some(json!(MAX_EVENTS)),
            (_, "beams", _) if process == "lhe" => None,
            (_, "beams", _) if process == "ee" => Some(json!(crate::hard::Z_MASS)),
            (_, "hard", "mu_r" | "mu_f") if process == "drell-yan" => Some(json!(1.0)),
            (_, "shower", "mu_s") if table["ordering"] == "kt" || matches!(process, "drell-yan" | "ee") => {
                Some(json!(1.0))
            }
            (_, "color.interval", "time") if is_given("splittings") => None,
            (_, "color.interval", "n_re" | "n_ipi") => Some(table["n_delta"].clone()),
            (_, "color.interval", "i_max") => Some(card["color"]["i_max"].clone()),
            (_, "analysis", "name") => {
                ANALYSES.iter().find(|kind| table["kind"] == kind.name).map(|kind| json!(kind.histogram))
            }
            (_, "analysis", "edges") if table.get("against").is_some_and(|axis| axis != "dy") => {
                return Err(missing("edges = [300, 400, 500]"));
            }
            (_, "analysis", "edges") if table.get("variable").is_some_and(|variable| variable == "T") => {
                Some(json!([0.65, 0.7, 0.74, 0.78, 0.82, 0.86, 0.9, 0.92, 0.94, 0.96, 0.98, 1.0]))
            }
            (_, "output", "gzip") => {
                Some(json!(table.get("file").and_then(Value::as_str).is_some_and(|file| file.ends_with(".gz"))))
            }
            (_, "output", "estimator")
                if card["analysis"].as_array().into_iter().flatten().any(|a| a["kind"] == "unitarity") =>
            {
                Some(json!("plain"))
            }
            _ => usual.parse().ok().and_then(|usual| key.kind.normalize(&usual, base)),
        })
    }

    /// Moves the member that `NAME/MEMBER` or an ID names to `pdf.member`. What is left is a directory if it has a slash
    /// or if there is one of that name, and otherwise a name to look up.
    fn resolve_pdf_set(&mut self) -> Result<()> {
        let Some(mut set) = self.card["pdf"]["set"].as_str().map(String::from) else { return Ok(()) };
        let base = self.source.base_of("pdf.set");
        if !base.join(&set).is_dir()
            && let Some((name, member)) = self.named_member(&set)?
        {
            if self.source.given("pdf.member").is_some()
                && ![0, member].map(Value::from).contains(&self.card["pdf"]["member"])
            {
                let what = format!("pdf.set names member {member}, but pdf.member is {}", self.card["pdf"]["member"]);
                return Err(self.source.fault("pdf.member", what, "give the member in one of the two"));
            }
            set = name;
            self.card["pdf"]["member"] = json!(member);
        }
        let directory = base.join(&set);
        let is_path = directory.is_dir() || set.contains(std::path::is_separator);
        let path = std::path::absolute(&directory).ok().filter(|_| is_path);
        self.card["pdf"]["set"] = json!(path.map_or(set, |path| path.to_string_lossy().into()));
        Ok(())
    }

    fn named_member(&self, set: &str) -> Result<Option<(String, u64)>> {
        let Ok(id) = set.parse() else {
            return Ok(lookup::split_member(set).map(|(name, member)| (name.into(), member)));
        };
        lookup::by_id(id).map(Some).ok_or_else(|| {
            let what = format!("no set on LHAPDF_DATA_PATH or LHAPATH has the LHAPDF ID {id}");
            self.source.fault("pdf.set", what, "install that set, or give its name or directory")
        })
    }

    /// The caps that gave the least CPU time for a given error; see docs/performance.md.
    fn max_terms(&self) -> Value {
        let color = &self.card["color"];
        let real_order = |interval: &Value| {
            ["n_delta", "n_re"].map(|key| interval[key].as_u64().unwrap_or(u64::MAX)).into_iter().min()
        };
        // Otherwise the noise of the Born sampling is the larger, and the telescoped sum leaves out most of the weight's.
        let weight_noise_matters = self.card["output"]["estimator"] == "plain"
            || self.card["shower"]["kt_min"].as_f64() < Some(3.0)
            || self.card["hard"]["point"].is_object();
        let intervals = color["interval"].as_array().into_iter().flatten().filter(|interval| interval["n_delta"] != 0);
        match intervals.filter_map(real_order).max() {
            _ if self.source.given("color.max_terms").is_some() => color["max_terms"].clone(),
            _ if color["scheme"] == "lc" => json!(1),
            None if weight_noise_matters => json!(160),
            None => color["max_terms"].clone(),
            Some(0..=2) => json!(300),
            Some(_) => json!(1000),
        }
    }
}

/// The `paths` of a `drell-yan` analysis whose name can only be that of one histogram, since it ends like `d01-x01-y01`,
/// and whose card gives the edges of just one.
fn single_rivet_path(name: &Value, is_given: impl Fn(&str) -> bool) -> Option<Value> {
    let last = name.as_str()?.rsplit('/').next()?;
    let is_rivet_path = last.replace(|c: char| c.is_ascii_digit(), "") == "d-x-y";
    let parts = [("mass", "mass_edges"), ("rapidity", "y_edges"), ("pt", "pt_edges")];
    let given: Vec<&str> = parts.into_iter().filter(|(_, edges)| is_given(edges)).map(|(part, _)| part).collect();
    (is_rivet_path && given.len() == 1).then(|| json!({ given[0]: name }))
}
