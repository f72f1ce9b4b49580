use super::*;
use crate::error::Result;
use serde_json::{Value, json};

fn read(text: &str, overrides: &[&str]) -> Result<Card> {
    let mut source = CardText::parse("card.toml", text.into(), "/cards".as_ref())?;
    overrides.iter().try_for_each(|item| source.set(&item.parse().unwrap()))?;
    Card::new(source)
}

fn resolved(text: &str) -> Value {
    read(text, &[]).unwrap().resolved
}

#[test]
fn defaults_follow_the_keys_they_depend_on() {
    let card = resolved(
        "shower.ordering = 'kt'\ncolor.i_max = 6\n[[color.interval]]\nsplittings = 3\nn_delta = 'all'\nn_re = 1",
    );
    assert_eq!(card["shower"]["mu_s"], 1.0);
    assert_eq!(
        card["color"]["interval"],
        json!([{"splittings": 3, "n_delta": "all", "n_re": 1, "n_ipi": "all", "i_max": 6}])
    );
    assert_eq!((&resolved("")["shower"]["mu_s"], &resolved("")["analysis"][0]["name"]), (&json!(1.5), &json!("jets")));
}

#[test]
fn other_spellings_give_the_same_card() {
    let clean = resolved(
        "run.events = 100000\nbeams.sqrt_s = 13000.0\ncolor = { scheme = 'lc+', i_max = 'all' }\n[[analysis]]\nalgorithm = 'anti-kt'",
    );
    assert_eq!(
        clean,
        resolved(
            "run.events = 1e5\nbeams.sqrt_s = 13000\ncolor = { scheme = 'LC+', i_max = 'ALL' }\n[[analysis]]\nalgorithm = 'AntiKt'"
        )
    );
}

#[test]
fn printed_cards_read_back_the_same() {
    let section = sections::SECTIONS.iter().find(|section| section.path == "analysis").unwrap();
    let table = |(kind, _)| format!("[[analysis]]\nkind = '{kind}'\nname = \"{kind} \\\"#\\\\\"\n");
    let kinds: String = section.variants().map(table).collect();
    assert_eq!(resolved(&kinds)["analysis"].as_array().unwrap().len(), crate::analysis::KindName::ALL.len());
    for text in PRESETS.iter().map(|preset| preset.1).chain([kinds.as_str()]) {
        let Card { resolved: card, given, .. } = read(text, &[]).unwrap();
        assert_eq!(card, resolved(&to_toml(&card)));
        assert_eq!(card, resolved(&print::to_commented_toml(&card, &given)));
    }
}

#[test]
fn overrides_reach_every_kind_of_table() {
    let overrides =
        ["color.scheme=LC+", "color.interval.n_delta=4", "color.interval.1.splittings=2", "analysis.b.nlo=t.csv"];
    let card = read("[[analysis]]\nnlo = 't.csv'\n[[analysis]]\nname = 'b'", &overrides).unwrap().resolved;
    assert_eq!(
        (&card["color"]["interval"][0]["n_re"], &card["color"]["interval"][1]["splittings"]),
        (&json!(4), &json!(2))
    );
    // A path in the card is relative to the card, and one on the command line to the working directory.
    assert_eq!(card["analysis"][0]["nlo"], "/cards/t.csv");
    assert_eq!(card["analysis"][1]["nlo"], json!(std::env::current_dir().unwrap().join("t.csv")));
    let error = read("[shower]\nkt_min = 2", &["shower.kt_min=-1"]).err().unwrap().to_string();
    assert!(error.starts_with("shower.kt_min, set on the command line"), "{error}");
}

#[test]
fn each_fault_names_its_line_and_a_cure() {
    let too_many_bins = format!("[[analysis]]\nedges = {:?}", (0..10_002).collect::<Vec<_>>());
    for (text, line, expected) in [
        ("[run]\nevnts = 5", 2, "did you mean `events`"),
        ("\n[colour]", 2, "did you mean `color`"),
        ("[run]\n\nkt_min = 5", 3, "belongs under [shower]"),
        ("[run]\nevents = '100'", 2, "without the quotes"),
        ("[run]\nevents = 10.5", 2, "whole number"),
        ("[run]\nevents = 1,000", 2, "a card is TOML"),
        ("[shower]\nkt_min = nan", 2, "a number from 0.5"),
        ("[shower]\nordering = 'lamda'", 2, "did you mean \"lambda\""),
        ("[color]\nmax_terms = 1e10", 2, "from 1 to 1e9"),
        ("[color.interval]\ntime = 1", 1, "two brackets"),
        ("[[color.interval]]\n[[color.interval]]\ntime = 1\nsplittings = 2", 4, "keep one"),
        ("color.scheme = 'lc'\n[[color.interval]]\nn_delta = 1", 3, "\"lc+\""),
        ("[hard]\npt_min = 7000", 2, "kinematic limit"),
        ("[hard]\npt_min = 500\npt_max = 400", 3, "raise hard.pt_max"),
        ("[hard]\nprocess = 'lhe'", 1, "hard.file is missing"),
        ("[hard.point]\nflavors = [2, 21, 1, 21]", 2, "conserved"),
        ("[hard.point]\npt = 3000\ny1 = 3", 2, "energy of a beam"),
        ("[[analysis]]\nedges = [300, 500, 400]", 2, "400 follows 500"),
        ("[[analysis]]\nkind = 'summary'\nradius = 1", 3, "unknown key"),
        ("[[analysis]]\n[[analysis]]", 2, "its own name"),
        ("[[analysis]]\nkind = 'unitarity'\n[output]\nestimator = 'telescoped'", 4, "\"plain\""),
        ("[[analysis]]\nkind = 'custom'\nvalue = 'ht'", 1, "edges is missing"),
        ("[[analysis]]\nkind = 'custom'\nmean = 'ht'\nnormalize = true", 4, "cannot be normalised"),
        ("hard.order = 'nlo-fixed'\n[[analysis]]\nkind = 'custom'\ncut = 'nbjets > 0'", 4, "not infrared safe"),
        (&too_many_bins, 2, "10000 bins"),
    ] {
        let error = read(text, &[]).err().unwrap_or_else(|| panic!("{text} was accepted"));
        let message = error.to_string();
        assert!(message.starts_with(&format!("card.toml, line {line}: ")) && message.contains(expected), "{message}");
        assert!(error.exit_status() == 2 && message.contains("help: "));
    }
}

#[test]
fn a_mistake_in_an_expression_is_shown_at_its_place() {
    let error = |cut: &str, overrides: &[&str]| {
        read(&format!("[[analysis]]\nkind = 'custom'\ncut = {cut}"), overrides).err().unwrap().to_string()
    };
    let marks = |text: &str, line: usize, column: usize| {
        text.contains(&format!("card.toml:{line}:{column}")) && text.contains(" ^^^\n") && text.contains("`mass`?")
    };
    assert!(marks(&error("'njets > 1 && mas(j1) > 5'", &[]), 3, 21));
    assert!(marks(&error("\"\"\"\nnjets > 1\n  && mas(j1) > 5\"\"\"", &[]), 5, 6));
    assert!(error("\"njets\\t> 1 && mas(j1) > 5\"", &[]).contains("line 3: in `cut`, at character 14: `mas`"));
    assert!(error("'true'", &["analysis.cut=1 > mas(j1)"]).contains("command line: in `cut`, at character 5"));
}

#[test]
fn a_custom_analysis_warns_of_a_veto_that_drops_events_and_of_a_high_born_cut() {
    let warnings = |keys: &str| read(&format!("[[analysis]]\nkind = 'custom'\n{keys}"), &[]).unwrap().warnings.concat();
    assert!(warnings("cut = 'pt(j2) > 300'\nmean = 'pt(j3) < 50'").contains("events that have no j3"));
    assert_eq!(warnings("cut = 'pt(j2) > 300'\nmean = 'njets < 3 || pt(j3) < 50'"), "");
    assert_eq!(warnings("cut = 'pt(j2) > 300 && njets > 2'\nmean = 'pt(j3) < 50'"), "");
    assert!(warnings("cut = 'pt(j2) > 100'").contains("starts at P_T = 100 GeV"));
    assert_eq!(warnings("value = 'pt(j1)'\nedges = [300, 400]"), "");
}

#[test]
fn event_shapes_warn_of_kt_ordering_unless_insertions_cure_it() {
    let warned = |overrides: &[&str]| {
        let text = "hard.process = 'ee'\nshower.ordering = 'kt'\nanalysis = [{ kind = 'thrust' }, { kind = 'y23' }]";
        let warnings = read(text, overrides).unwrap().warnings;
        ["\"thrust\"", "\"y23\""].map(|name| warnings.iter().any(|warning| warning.starts_with(name)))
    };
    assert_eq!(warned(&[]), [true, true]);
    // From the Z mass down to 5 GeV, the shower lasts 5.8.
    assert_eq!(warned(&["color.interval.time=5.7"]), [true, true]);
    assert_eq!(warned(&["color.interval.time=5.9"]), [false, true]);
    assert_eq!(warned(&["color.interval.time=5.9", "color.interval.n_re=0"]), [true, true]);
    for key in ["shower.ordering=lambda", "shower.max_splittings=1", "hard.order=nlo-fixed"] {
        assert_eq!(warned(&[key]), [false, false], "{key}");
    }
}

/// A kind that does not fit the type of its field would refuse every value.
#[test]
fn every_key_takes_its_own_example() {
    for section in sections::SECTIONS.iter() {
        let first = section.own.keys[0].name;
        let choices = section.variants().map(|(choice, _)| Some(choice));
        for choice in choices.chain([None]) {
            let line = |key: &crate::keys::Key| match choice.filter(|_| key.name == first) {
                Some(choice) => format!("{first} = '{choice}'\n"),
                None => format!("{} = {}\n", key.name, key.example),
            };
            let text = format!("{}\n{}", section.header(), section.keys_for(choice).map(line).collect::<String>());
            let outcome = CardText::parse("card", text.clone(), "".as_ref()).unwrap().with_keys(CardSettings::read);
            assert!(outcome.is_ok(), "{text}");
        }
    }
}

#[test]
fn the_card_reference_is_up_to_date() {
    assert!(
        include_str!("../../docs/card.md").ends_with(&reference()),
        "replace the tables of docs/card.md with the output of `deductor keys`"
    );
}
