use super::*;

#[test]
fn runs_and_data_are_overlaid_in_one_self_contained_page() {
    let scratch = Scratch::new(&SMALL.replace("[[analysis]]\n[[", "[[analysis]]\nname = 'A/flat'\n[["));
    scratch.ok("run card.toml");
    let report = scratch.read("out/report.html");
    assert!(
        ["truncation estimate", "effective sample size", "event weight / Born weight", "kt_min = 5.0"]
            .iter()
            .all(|part| report.contains(part))
    );
    scratch.ok("run card.toml --set color.interval.n_delta=0 --output lcplus");
    fs::copy(project("tests/fixtures/samples/data.yoda"), scratch.path("measured.yoda")).unwrap();
    scratch.ok("plot out lcplus measured.yoda --label first");
    let svg = scratch.read("report/plots/A_flat.svg");
    assert!([">first<", ">lcplus (LC+)<", ">measured<", "ratio to data"].iter().all(|part| svg.contains(part)));
    let page = scratch.read("report/report.html");
    assert!(page.contains(&svg) && ["src=", "href=", "<script", "NaN"].iter().all(|part| !page.contains(part)));
    scratch.fails("plot out lcplus --output out", 2, "report of a run");
}

#[test]
fn a_name_stays_text_everywhere() {
    let name = "../<script>alert('x')</script> & \"END YODA_HISTO1D_V2\" #";
    let scratch = Scratch::new(&format!("{POINT}name = {name:?}"));
    scratch.ok("run card.toml");
    assert!(scratch.results("out")["histograms"][name].is_object());
    assert!(!scratch.read("out/report.html").contains("<script"));
    assert_eq!(fs::read_dir(scratch.path("out/plots")).unwrap().count(), 2);
    assert!(scratch.ok("compare out out/histograms.yoda").stdout.contains("1 of 1 histograms agree"));
}
