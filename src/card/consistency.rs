//! Contradictions between keys that are each in range, and settings that are legal but probably not meant.

use super::settings::{Estimator, Process, Scheme, Settings};
use super::source::CardText;
use crate::analysis::{AnalysisKind, GapAxis, Veto};
use crate::error::Result;
use crate::hard::is_qcd_channel;
use crate::output::EventFormat;
use crate::text::excerpt;

const MAX_NAME_BYTES: usize = 200;

pub fn check(settings: &Settings, source: &CardText, warnings: &mut Vec<String>) -> Result<()> {
    hard_process(settings, source)?;
    color(settings, source, warnings)?;
    analyses(settings, source, warnings)?;
    if settings.output.events == EventFormat::None && settings.output.file.is_some() {
        return Err(source.fault(
            "output.file",
            "output.file is set, but output.events is \"none\"",
            "remove one of the two",
        ));
    }
    Ok(())
}

fn hard_process(settings: &Settings, source: &CardText) -> Result<()> {
    let sqrt_s = settings.beams.sqrt_s.unwrap_or(f64::INFINITY);
    // The key to point at is the first of these that the user wrote.
    let blame = |keys: &[&str]| keys.iter().find(|key| source.given(key).is_some()).unwrap_or(&keys[0]).to_string();
    let range = |name: &str, [low, high]: [f64; 2], limit: f64| {
        let (min, max) = (format!("hard.{name}_min"), format!("hard.{name}_max"));
        if low >= limit * (1.0 - 1e-9) {
            let what = format!("{min} = {low} GeV is not below the kinematic limit of {limit} GeV");
            Err(source.fault(&blame(&[&min, "beams.sqrt_s"]), what, format!("lower {min}, or raise beams.sqrt_s")))
        } else if low >= high {
            let what = format!("{min} = {low} GeV is not below {max} = {high} GeV");
            Err(source.fault(&blame(&[&max, &min]), what, format!("lower {min}, or raise {max}")))
        } else {
            Ok(())
        }
    };
    match (&settings.hard.process, &settings.hard.point) {
        (Process::Dijet { .. }, Some(point)) => {
            if !is_qcd_channel(point.dijet().flavors) {
                let cure = "each quark flavour must be conserved, as in [2, 21, 2, 21] or [2, -2, 1, -1]";
                return Err(source.fault("hard.point.flavors", "no QCD process has these flavours", cure));
            }
            let eta = point.dijet().momentum_fractions(sqrt_s).into_iter().fold(0.0, f64::max);
            if eta >= 1.0 {
                let what = format!("this point needs {eta:.3} times the energy of a beam");
                return Err(source.fault(
                    "hard.point.pt",
                    what,
                    "lower pt, bring y1 and y2 closer to 0, or raise beams.sqrt_s",
                ));
            }
        }
        (_, Some(_)) => {
            return Err(source.fault(
                "hard.point",
                "[hard.point] needs the process \"dijet\"",
                "remove the table, or change hard.process",
            ));
        }
        (Process::Dijet { pt_min, pt_max }, None) => range("pt", [*pt_min, *pt_max], 0.5 * sqrt_s)?,
        (Process::DrellYan { mass_min, mass_max }, None) => range("mass", [*mass_min, *mass_max], sqrt_s)?,
        (Process::Ee | Process::Lhe { .. }, None) => {}
    }
    let own_born = matches!(settings.hard.process, Process::Dijet { .. } | Process::DrellYan { .. });
    let (threshold, uncertainty) = (&settings.threshold, &settings.uncertainty);
    for (key, on) in [
        ("threshold.enabled", threshold.enabled),
        ("uncertainty.scales", uncertainty.scales),
        ("uncertainty.pdf", uncertainty.pdf),
    ] {
        if on && !own_born {
            return Err(source.fault(
                key,
                format!("{key} needs the process \"dijet\" or \"drell-yan\""),
                "set it to false",
            ));
        }
        if on && settings.hard.point.is_some() && key != "threshold.enabled" {
            return Err(source.fault(
                key,
                "[hard.point] has weight 1, so there is no Born factor to vary",
                "set it to false",
            ));
        }
    }
    Ok(())
}

fn color(settings: &Settings, source: &CardText, warnings: &mut Vec<String>) -> Result<()> {
    let (leading, use_lc_plus) = (settings.color.scheme == Scheme::Lc, "set color.scheme = \"lc+\", or n_delta = 0");
    for (index, interval) in settings.color.interval.iter().enumerate() {
        let (path, limits) = (format!("color.interval.{index}"), interval.limits());
        if interval.time.is_some() && interval.splittings.is_some() {
            return Err(source.fault(
                &format!("{path}.splittings"),
                "an interval has both time and splittings",
                "keep one of the two",
            ));
        }
        if leading && (limits.has_real() || limits.has_phase()) {
            return Err(source.fault(
                &format!("{path}.n_delta"),
                "insertions correct LC+, but the scheme is \"lc\"",
                use_lc_plus,
            ));
        }
        if limits.n_delta != Some(0) && !limits.has_real() && !limits.has_phase() {
            warnings.push(format!("{path}: with n_re = 0 and n_ipi = 0 nothing is inserted, so this is LC+"));
        }
        for (name, limit) in [("n_re", limits.n_re), ("n_ipi", limits.n_ipi)] {
            if let Some(n_delta) = limits.n_delta.filter(|n_delta| limit.is_none_or(|limit| limit > *n_delta)) {
                warnings.push(format!(
                    "{path}: n_delta = {n_delta} also limits {name}; for more, set n_delta = \"all\" and give n_re and n_ipi"
                ));
            }
        }
    }
    let shower = settings.for_shower();
    let unfrozen = shower.intervals.iter().any(|interval| interval.i_max > 12 && interval.limits.n_delta.is_none());
    if unfrozen && shower.max_splittings > 12 {
        warnings.push("with neither n_delta nor i_max to limit it, the cost grows exponentially with the number of partons; an event with many gluons can take minutes".into());
    }
    if settings.threshold.n_delta.order() != Some(0) {
        if !settings.threshold.enabled {
            warnings.push("threshold.n_delta has no effect without threshold.enabled = true".into());
        } else if leading {
            return Err(source.fault(
                "threshold.n_delta",
                "threshold.n_delta corrects LC+, but the scheme is \"lc\"",
                use_lc_plus,
            ));
        }
    }
    Ok(())
}

fn analyses(settings: &Settings, source: &CardText, warnings: &mut Vec<String>) -> Result<()> {
    for (index, analysis) in settings.analysis.iter().enumerate() {
        let fault =
            |key: &str, what: &str, cure: &str| Err(source.fault(&format!("analysis.{index}.{key}"), what, cure));
        if analysis.name.len() > MAX_NAME_BYTES || analysis.paths.values().any(|name| name.len() > MAX_NAME_BYTES) {
            return fault("name", &format!("a name has at most {MAX_NAME_BYTES} bytes"), "shorten it");
        }
        let parts = analysis.parts();
        if let Some(unknown) = analysis.paths.keys().find(|part| !parts.contains(part)) {
            let cure = match &parts[..] {
                [] => "it has a single histogram, so give that its path as `name`".into(),
                parts => format!("its parts are {}", parts.join(", ")),
            };
            return fault("paths", &format!("this analysis has no histogram `{}`", excerpt(unknown)), &cure);
        }
        if settings.analysis[..index].iter().any(|other| other.name == analysis.name) {
            return fault("name", &format!("two analyses are named \"{}\"", analysis.name), "give each its own name");
        }
        match &analysis.kind {
            AnalysisKind::Unitarity(_) if settings.output.estimator != Estimator::Plain => {
                let what =
                    "the telescoped estimator conserves probability by construction, so `unitarity` would test nothing";
                return Err(source.fault("output.estimator", what, "set estimator = \"plain\""));
            }
            AnalysisKind::RapiditySlices(slices) if slices.y_edges[0] < 0.0 => {
                return fault("y_edges", "the slices are in absolute rapidity", "start y_edges at 0 or above");
            }
            AnalysisKind::RapiditySlices(slices) if slices.factor_file.is_some() == slices.factors.is_empty() => {
                return fault("factors", "factor_file and factors go together", "give both, or neither");
            }
            AnalysisKind::RapiditySlices(slices) if slices.factor_file.is_some() && slices.y_edges.len() > 2 => {
                return fault("factors", "factors belong to a single slice", "give each slice its own [[analysis]]");
            }
            AnalysisKind::GapFraction(gap) => {
                let (key, lowest) = match (gap.against, gap.veto) {
                    (GapAxis::Veto, _) => ("edges", 0.5 * (gap.edges[0] + gap.edges[1])),
                    (_, Veto::Fixed(scale)) => ("veto", scale),
                    (_, Veto::MeanPt) => continue,
                };
                if lowest < gap.pt_min {
                    let what = format!("the veto scale {lowest} GeV is below pt_min, so softer jets would be missed");
                    return fault(key, &what, "lower the analysis's pt_min");
                }
            }
            _ => {}
        }
    }
    // Recoil lifts jets above the Born P_T, so a cut that is too high loses some of them.
    if let (Process::Dijet { pt_min, .. }, None) = (&settings.hard.process, &settings.hard.point) {
        let margin = if settings.shower.max_splittings == Some(0) { 1.0 } else { 1.5 };
        let lowest =
            settings.analysis.iter().filter_map(|analysis| Some((analysis.kind.hardest_jet_cut()?, &analysis.name)));
        if let Some((cut, name)) = lowest.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|lowest| lowest.0 < margin * pt_min)
        {
            warnings.push(format!(
                "\"{name}\" starts at P_T = {cut} GeV, so hard.pt_min = {pt_min} GeV cuts into its first bins; lower pt_min to half of that"
            ));
        }
    }
    Ok(())
}
