//! Files that a card names: PDF sets and tables.

use super::*;

/// A set whose members are the embedded grid times each of `factors`.
pub fn write_set(scratch: &Scratch, directory: &str, factors: &[f64]) {
    let name = directory.rsplit('/').next().unwrap();
    let [info, grid] = [".info", "_0000.dat"]
        .map(|end| fs::read_to_string(project(&format!("data/CT14qed_central/CT14qed_central{end}"))).unwrap());
    let info = info.replace("NumMembers: 1", &format!("NumMembers: {}", factors.len())).replace("replicas", "hessian");
    scratch.write(&format!("{directory}/{name}.info"), info);
    for (member, factor) in factors.iter().enumerate() {
        let scale =
            |line: &str| line.split(' ').map(|word| format!("{:e} ", word.parse::<f64>().unwrap() * factor)).collect();
        let lines = grid
            .lines()
            .enumerate()
            .map(|(index, line)| if index < 6 || line == "---" { line.into() } else { scale(line) });
        scratch.write(&format!("{directory}/{name}_{member:04}.dat"), lines.collect::<Vec<String>>().join("\n"));
    }
}

#[test]
fn sets_are_found_beside_the_card_or_on_the_path_and_never_downloaded() {
    let scratch = Scratch::new("pdf.set = 'Mine'");
    write_set(&scratch, "sets/Mine", &[1.0]);
    let with_path = |path: &str| Outcome::of(scratch.command("check card.toml").env("LHAPDF_DATA_PATH", path));
    assert_eq!(
        (with_path("nowhere:sets").status, with_path("nowhere:sets").stderr.as_str()),
        (0, ""),
        "the same numbers still have a K"
    );
    assert!(with_path("nowhere").stderr.contains("looked in nowhere/Mine"));
    scratch.fails("check card.toml", 2, "lhapdf install");
    scratch.write("sets/card.toml", "pdf.set = 'Mine'");
    scratch.ok("check sets/card.toml");
    scratch.fails("check sets/card.toml --set pdf.member=1", 2, "Mine_0001.dat");
}

#[test]
fn a_member_can_be_named_in_each_of_lhapdfs_ways() {
    let scratch = Scratch::new("");
    write_set(&scratch, "sets/Mine", &[1.0, 1.1, 0.9]);
    let check = |keys: &str| Outcome::of(scratch.command(&format!("check card.toml {keys}")).env("LHAPATH", "sets"));
    let expected = check("--set pdf.set=Mine --set pdf.member=2").stdout;
    assert!(expected.contains("set = \"Mine\"\nmember = 2\n"));
    assert_eq!(check("--set pdf.set=Mine/2").stdout, expected);
    assert!(check("--set pdf.set=sets/Mine/2").stdout.contains("sets/Mine\"\nmember = 2\n"));
    assert!(check("--set pdf.set=Mine/2 --set pdf.member=1").stderr.contains("names member 2"));
    assert!(check("--set pdf.set=702").stderr.contains("the LHAPDF ID 702"));
    scratch.write("sets/pdfsets.index", "# ID name\n100 Before 1\n700 Mine 1\n800 After 1\n");
    assert_eq!(check("--set pdf.set=702").stdout, expected);
    let keys = "SetIndex: 900\nInterpolator: linear\nThresholdCharm: 2\n";
    scratch.write("sets/Mine/Mine.info", scratch.read("sets/Mine/Mine.info") + keys);
    let by_own_index = check("--set pdf.set=902");
    assert_eq!(by_own_index.stdout, expected);
    assert!(
        by_own_index.stderr.contains("ignored: Interpolator (the grid is interpolated as logcubic), ThresholdCharm")
    );
}

/// Each member scales both densities, so it shifts the cross section by its factor squared.
#[test]
fn parameter_variations_enter_the_pdf_band() {
    let scratch = Scratch::new("run.events = 100\npdf.set = 'S'\nuncertainty.pdf = true\nshower.max_splittings = 0\n");
    write_set(&scratch, "S", &[1.0, 1.03f64.sqrt(), 1.04f64.sqrt()]);
    scratch.write("S/S.info", scratch.read("S/S.info").replace("hessian", "symmhessian+#mc"));
    scratch.ok("run card.toml");
    let jets = &scratch.results("out")["histograms"]["jets"];
    for (side, factor) in [("low", 0.97), ("high", 1.05)] {
        let expected = numbers(&jets["value"]).iter().map(|value| factor * value).collect();
        assert_same(&jets["bands"]["pdf"][side], &expected, 1e-6);
    }
}

#[test]
fn member_weights_agree_with_separate_runs() {
    let scratch = Scratch::new("run.events = 500\npdf.set = 'Three'\ncolor.scheme = 'lc'\nshower.max_splittings = 0\n");
    write_set(&scratch, "Three", &[1.0, 1.1, 0.8]);
    scratch.ok("run card.toml --set uncertainty.pdf=true");
    let jets = &scratch.results("out")["histograms"]["jets"];
    // A common factor does not change the sampling, so the separate runs have the same events.
    for (member, side) in [(1, "high"), (2, "low")] {
        scratch.ok(&format!("run card.toml --set pdf.member={member} --output separate --force"));
        let separate = &scratch.results("separate")["histograms"]["jets"]["value"];
        assert_same(&jets["variations"][format!("PDF_MEMBER{member}")]["value"], separate, 1e-6);
        assert_same(&jets["bands"]["pdf"][side], separate, 1e-6);
    }
    assert!(
        scratch.read("out/events.hepmc").contains("PDF_MEMBER2")
            && scratch.read("out/report.html").contains("pdf band")
    );
}

#[test]
fn factors_multiply_and_a_copied_one_counts_once() {
    let scratch = Scratch::new(
        "run.events = 500\ncolor.scheme = 'lc'\n[[analysis]]\nkind = 'rapidity-slices'\ny_edges = [0, 1]\nedges = [300, 400, 500]",
    );
    fs::copy(project("tests/fixtures/samples/data.yoda"), scratch.path("f.yoda")).unwrap();
    scratch.ok("run card.toml");
    let factors = r#"--set analysis.factor_file=f.yoda --set 'analysis.factors=["flat", "rising", "rising+again"]'"#;
    scratch.fails(&format!("run card.toml --output scaled {factors}"), 0, "exact copy");
    let [bare, scaled] = ["out", "scaled"].map(|name| numbers(&scratch.results(name)["histograms"]["slices"]["value"]));
    assert_same(&scaled.into(), &vec![3.0 * bare[0], 6.0 * bare[1]].into(), 1e-12);
}

/// The embedded set with other PDG codes on its columns, and without the key `Particle`.
fn write_relabelled_set(scratch: &Scratch, relabel: impl Fn(i32) -> i32) {
    write_set(scratch, "S", &[1.0]);
    let mut lines: Vec<String> = scratch.read("S/S_0000.dat").lines().map(String::from).collect();
    lines[5] = lines[5].split_whitespace().map(|code| format!("{} ", relabel(code.parse().unwrap()))).collect();
    scratch.write("S/S_0000.dat", lines.join("\n"));
    scratch.write("S/S.info", scratch.read("S/S.info").replace("Particle:", "Other:"));
}

#[test]
fn a_set_is_known_for_a_protons_by_its_valence_quarks() {
    let scratch = Scratch::new("pdf.set = 'S'");
    write_relabelled_set(&scratch, |code| code);
    assert!(!scratch.ok("check card.toml").stderr.contains("valence"));
    write_relabelled_set(&scratch, |code| if code == 21 { code } else { -code });
    scratch.fails("check card.toml", 2, "it looks like an antiproton");
    write_relabelled_set(&scratch, |code| if code.abs() <= 2 { 3 * code.signum() - code } else { code });
    scratch.fails("check card.toml", 2, "1.0 u and 2.0 d valence quarks");
    let info = scratch.read("S/S.info");
    scratch.write("S/S.info", format!("{info}Particle: 2212\n"));
    scratch.fails("check card.toml", 0, "used as a proton's all the same");
    scratch.write("S/S.info", format!("{info}SetType: fragfn\n"));
    scratch.fails("check card.toml", 2, "fragmentation functions, not the parton densities");
}

#[test]
fn a_flavour_without_a_density_is_named() {
    let scratch = Scratch::new("pdf.set = 'S'");
    write_relabelled_set(&scratch, |code| if code.abs() == 5 { 6 * code.signum() } else { code });
    scratch.fails("check card.toml", 0, "those incoming flavours are missing");
    let point = "--set 'hard.point={ flavors = [21, 5, 21, 5], pt = 300.0, y1 = 0.0, y2 = 0.0 }'";
    scratch.fails(&format!("check card.toml {point}"), 2, "no density for the incoming b");
    let quarks = lhe_input::quark_pairs(0, 3, 1.0);
    let of_file = "check card.toml --set hard.process=lhe --set hard.file=in.lhe";
    scratch.write("in.lhe", &quarks);
    assert!(!scratch.ok(of_file).stderr.contains("no density"));
    scratch.write("in.lhe", quarks.replace("\n1 ", "\n5 ").replace("\n5 0.1", "\n1 0.1"));
    scratch.fails(of_file, 2, "have an incoming b, but the PDF set has no density for it");
}
