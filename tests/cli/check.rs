use super::*;

#[test]
fn what_init_and_check_print_are_cards() {
    let scratch = Scratch::new("");
    let defaults = scratch.ok("check card.toml").stdout;
    assert!(defaults.contains("[shower]\nordering = \"lambda\"\nmu_s = 1.5\nkt_min = 5.0\n"));
    for text in [scratch.ok("init").stdout, defaults.clone()] {
        scratch.write("card.toml", text);
        assert_eq!(scratch.ok("check card.toml").stdout, defaults);
    }
    scratch.fails("init nothing", 2, "quickstart");
}

#[test]
fn every_shipped_card_is_valid() {
    let scratch = Scratch::new("");
    let files = ["configs", "configs/paper", "configs/measured"]
        .into_iter()
        .flat_map(|directory| fs::read_dir(project(directory)).unwrap());
    for card in files
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "toml"))
    {
        fs::copy(&card, scratch.path("card.toml")).unwrap();
        write_factors_for(&scratch);
        scratch.ok("check card.toml");
    }
}

/// The user supplies the data file from which a card takes its correction factors. This stands in for it.
fn write_factors_for(scratch: &Scratch) {
    let card: toml::Table = scratch.read("card.toml").parse().unwrap();
    let card = serde_json::to_value(card).unwrap();
    let mut yoda = String::new();
    for analysis in card["analysis"].as_array().into_iter().flatten() {
        let Some(file) = analysis["factor_file"].as_str() else { continue };
        for name in analysis["factors"].as_array().unwrap() {
            yoda += &format!("BEGIN YODA_SCATTER2D_V2 /REF/DATA/{}\n---\n", name.as_str().unwrap());
            for bin in numbers(&analysis["edges"]).windows(2) {
                yoda += &format!("{} 0 {} 1.1 0 0\n", bin[0], bin[1] - bin[0]);
            }
            yoda += "END YODA_SCATTER2D_V2\n";
        }
        scratch.write(file, &yoda);
    }
}

#[test]
fn bad_cards_and_arguments_exit_with_2() {
    let scratch = Scratch::new("[run]\n\nevnts = 5\n");
    scratch.fails("run card.toml", 2, "card.toml, line 3: unknown key `evnts`");
    scratch.fails("run nothing.toml", 2, "cannot read nothing.toml");
    scratch.write("card.toml", "#".repeat(2 << 20));
    scratch.fails("check card.toml", 2, "limit of 1 MiB");
    scratch.write("card.toml", "");
    for (arguments, message) in [
        ("--shard 3/3", "0 to N-1"),
        ("--threads 0", "--threads"),
        ("--events -5", "run.events"),
        ("--set colour.i_max=1", "did you mean `color`"),
    ] {
        scratch.fails(&format!("run card.toml {arguments}"), 2, message);
    }
    assert!(!scratch.path("out").exists());
}

#[test]
fn a_run_says_why_it_has_no_k() {
    let scratch = Scratch::new("");
    assert_eq!(scratch.ok("check card.toml --set analysis.radius=0.7").stderr, "");
    for (key, reason) in [
        ("beams.sqrt_s=14000", "13 TeV"),
        ("analysis.y_max=2.5", "y_max"),
        ("analysis.algorithm=kt", "anti-kT"),
        ("coupling.fixed=0.1", "coupling"),
        ("analysis.edges=[300,400]", "edges"),
    ] {
        scratch.fails(&format!("check card.toml --set {key}"), 0, reason);
    }
}

#[test]
fn completions_and_the_manual_cover_the_options() {
    let scratch = Scratch::new("");
    assert!(scratch.ok("completions bash").stdout.contains("--max-seconds"));
    assert!(scratch.ok("man").stdout.contains(r"\-\-max\-seconds"));
}
