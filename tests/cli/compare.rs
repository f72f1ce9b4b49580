use super::*;

#[test]
fn a_shift_of_three_percent_in_k_is_caught_and_half_of_one_per_mille_is_not() {
    let scratch = Scratch::new("");
    let stored = fs::read_to_string(project("tests/reference/k-std-lcplus.json")).unwrap();
    scratch.write("stored.json", &stored);
    for (factor, status) in [(1.0005, 0), (1.03, 1), (0.97, 1)] {
        let mut shifted: Value = serde_json::from_str(&stored).unwrap();
        let k = &mut shifted["histograms"]["jets/K"]["value"];
        *k = numbers(k).iter().map(|value| value * factor).collect();
        scratch.write("shifted.json", shifted.to_string());
        assert!(scratch.fails("compare shifted.json stored.json", status, "").stdout.contains("chi2"));
    }
}

#[test]
fn results_yoda_files_and_tables_all_serve_as_the_reference() {
    let scratch = Scratch::new(POINT);
    scratch.ok("run card.toml");
    scratch.ok("run card.toml --seed 2 --output same");
    scratch.ok("run card.toml --set shower.kt_min=20 --output other");
    scratch.ok("compare out same");
    assert!(scratch.ok("compare out out/histograms.yoda").stdout.contains("largest pull 0.0"));
    assert!(scratch.fails("compare out/results.json other/histograms.yoda", 1, "").stdout.contains("DISAGREES"));
    for (splittings, status) in [(9.84, 0), (5.0, 1)] {
        scratch.write("table.csv", format!("low,high,value,error\n1,2,{splittings},0.02\n"));
        scratch.fails("compare out table.csv", status, "");
    }
}

#[test]
fn comparing_nothing_is_not_agreement() {
    let scratch = Scratch::new(POINT);
    scratch.ok("run card.toml");
    scratch.ok("run card.toml --set analysis.name=renamed --output renamed");
    assert!(scratch.fails("compare out renamed", 1, "").stdout.contains("nothing was compared"));
    scratch.fails("compare out out --histogram misspelt", 1, "");
    scratch.fails("compare out missing.yoda", 2, "cannot read");
}
