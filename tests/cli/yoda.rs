//! What Rivet's and YODA's tools need of `histograms.yoda`.

use super::*;

/// The `ScaledBy` of an object, and Σw and Σw² of each bin.
fn object(yoda: &str, path: &str) -> (f64, Vec<[f64; 2]>) {
    let text = yoda.split(&format!("BEGIN YODA_HISTO1D_V2 {path}\n")).nth(1).unwrap().split("END").next().unwrap();
    let scaled_by = text.lines().find_map(|line| line.strip_prefix("ScaledBy: ")).unwrap().parse().unwrap();
    let rows = text.split("# xlow").nth(1).unwrap().lines().skip(1);
    let sums = rows.map(|row| [2, 3].map(|column| row.split('\t').nth(column).unwrap().parse().unwrap()));
    (scaled_by, sums.collect())
}

/// yodamerge divides each input by its `ScaledBy`, adds, and multiplies by 1/Σ(1/`ScaledBy`).
#[test]
fn the_rule_of_yodamerge_gives_our_own_merge() {
    let scratch = Scratch::new(POINT);
    scratch.ok("run card.toml --output a");
    scratch.ok("run card.toml --output b --seed 2 --events 600");
    scratch.ok("merge a b --output both");
    let [(scale_a, a), (scale_b, b), (_, both)] =
        ["a", "b", "both"].map(|name| object(&scratch.read(&format!("{name}/histograms.yoda")), "/summary"));
    let [share_a, share_b] = [scale_a, scale_b].map(|scale| 1.0 / scale / (1.0 / scale_a + 1.0 / scale_b));
    for bin in 1..7 {
        assert_same(&(share_a * a[bin][0] + share_b * b[bin][0]).into(), &both[bin][0].into(), 1e-12);
    }
    assert_same(&(share_a.powi(2) * a[1][1] + share_b.powi(2) * b[1][1]).into(), &both[1][1].into(), 0.02);
}

#[test]
fn every_histogram_has_a_path_of_two_parts_and_can_be_given_any() {
    let scratch = Scratch::new(
        "run.events = 50\nhard.process = 'drell-yan'\nanalysis = [\
         { kind = 'drell-yan', paths = { pt = '/REF/A_1:MODE=MU/d27-x01-y01' } },\
         { kind = 'drell-yan', name = '/B_2/d01-x01-y01', y_edges = [0, 1] },\
         { kind = 'rapidity-slices', y_edges = [0, 1, 2], paths.y1 = 'C_3/d02-x01-y01' },\
         { kind = 'summary', name = '_own' }]",
    );
    scratch.ok("run card.toml");
    let yoda = scratch.read("out/histograms.yoda");
    for path in ["/A_1:MODE=MU/d27-x01-y01", "/B_2/d01-x01-y01", "/C_3/d02-x01-y01"] {
        assert!(
            scratch.results("out")["histograms"][&path[1..]].is_object() && yoda.contains(&format!("Path: {path}\n"))
        );
    }
    assert_eq!(scratch.results("out")["histograms"]["B_2/d01-x01-y01"]["edges"], serde_json::json!([0.0, 1.0]));
    assert_eq!(object(&yoda, "/DEDUCTOR/pair~mass"), object(&yoda, "/pair/mass"));
    assert_eq!(object(&yoda, "/DEDUCTOR/%5Fown"), object(&yoda, "/_own"));
    scratch.write("printed.toml", scratch.ok("check card.toml").stdout);
    scratch.ok("run printed.toml --output again");
    assert_eq!(scratch.read("again/histograms.yoda"), yoda);
    scratch.fails("check card.toml --set analysis.paths.pT=X", 2, "its parts are mass, rapidity, pt");

    scratch.write("card.toml", "run.events = 20\nanalysis = [{ paths.K = 'MC_X/k' }]");
    scratch.ok("run card.toml --force");
    assert!(scratch.results("out")["histograms"]["MC_X/k"]["statistical_error"].is_array());
}

#[test]
fn thrust_in_t_is_the_mirror_image_of_thrust_in_one_minus_t() {
    let scratch = Scratch::new(
        "run.events = 500\nhard.process = 'ee'\nanalysis = [{ kind = 'thrust' }, { kind = 'thrust', name = 'T', variable = 'T' }]",
    );
    scratch.ok("run card.toml");
    let histograms = &scratch.results("out")["histograms"];
    let mirrored: Value = numbers(&histograms["T"]["value"]).into_iter().rev().collect();
    assert!(numbers(&mirrored)[0] > 10.0, "events without a splitting have T = 1");
    assert_same(&mirrored, &histograms["thrust"]["value"], 1e-12);
}
