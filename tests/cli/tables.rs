//! Downloads from HEPData and the files of Rivet, in `compare`, in `plot` and in cards.

use super::*;
use std::io::Write;

/// An object with the bins 0 to 2 and 2 to 4, without errors.
fn yoda(path: &str, [first, second]: [f64; 2]) -> String {
    format!("BEGIN YODA_SCATTER2D_V2 {path}\n---\n1 1 1 {first} 0 0\n3 1 1 {second} 0 0\nEND YODA_SCATTER2D_V2\n")
}

/// A table with those bins and an open one, and errors of 1.
fn yaml(quantities: &[[f64; 2]]) -> String {
    let mut text = String::from("independent_variables:\n- header: {name: PT}\n");
    text += "  values: [{low: 0, high: 2}, {low: 2, high: 4}, {low: 4, high: .inf}]\ndependent_variables:\n";
    for &[first, second] in quantities {
        text += "- header: {name: SIG}\n  values:\n";
        text.extend([first, second, 1.0].map(|value| format!("  - {{value: {value}, errors: [{{symerror: 1}}]}}\n")));
    }
    text
}

fn gzipped(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes.as_ref()).unwrap();
    packer.finish().unwrap()
}

fn tar_of(files: &[(String, String)]) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for (name, text) in files {
        let mut header = tar::Header::new_gnu();
        header.set_size(text.len() as u64);
        archive.append_data(&mut header, name, text.as_bytes()).unwrap();
    }
    archive.into_inner().unwrap()
}

fn zip_of(files: &[(String, String)]) -> Vec<u8> {
    let mut archive = rawzip::ZipArchiveWriter::new(Vec::new());
    for (name, text) in files {
        let file = archive.new_file(name.as_str()).compression_method(rawzip::CompressionMethod::DEFLATE);
        let (mut entry, config) = file.start().unwrap();
        let mut writer = config.wrap(flate2::write::DeflateEncoder::new(&mut entry, flate2::Compression::fast()));
        writer.write_all(text.as_bytes()).unwrap();
        let (packer, descriptor) = writer.finish().unwrap();
        packer.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap()
}

/// Its tables all have the same bins, and its files are not in their order.
fn submission() -> [(String, String); 3] {
    let index = "comment: none\n---\nname: Spectra\ndata_file: b.yaml\n---\nname: Table 2\ndata_file: a.yaml\n";
    [
        ("submission.yaml", index.into()),
        ("a.yaml", yaml(&[[50.0, 60.0]])),
        ("b.yaml", yaml(&[[10.0, 20.0], [30.0, 40.0]])),
    ]
    .map(|(name, text)| (format!("record/{name}"), text))
}

fn with_submission() -> Scratch {
    let scratch = Scratch::new("");
    submission().iter().for_each(|(name, text)| scratch.write(name, text));
    scratch
}

/// The pulls that `compare` has printed.
fn pulls(outcome: &Outcome) -> Vec<&str> {
    let rows = outcome.stdout.lines().filter(|line| line.matches('±').count() == 2);
    rows.filter_map(|row| row.split(' ').next_back()).collect()
}

#[test]
fn a_submission_meets_the_histograms_with_its_numbers_however_it_is_packed() {
    let scratch = with_submission();
    scratch.write("ours.yoda", yoda("/A_1_I7/d01-x01-y02", [31.0, 38.0]) + &yoda("/A_1_I7/d02-x01-y01", [50.5, 60.0]));
    scratch.write("record.tar.gz", gzipped(tar_of(&submission())));
    scratch.write("record.zip", zip_of(&submission()));
    submission().iter().for_each(|(name, text)| scratch.write(&format!("packed/{name}.gz"), gzipped(text)));
    for download in
        ["record", "record/submission.yaml", "record.tar.gz", "record.zip", "packed", "packed/record/submission.yaml"]
    {
        let outcome = scratch.ok(&format!("compare ours.yoda {download}"));
        assert_eq!(pulls(&outcome), ["+1.00", "-2.00", "+0.50", "+0.00"], "{download}");
        assert!(outcome.stdout.contains("is table 1.2") && outcome.stdout.contains("`4 to inf` is left out"));
    }
    scratch.ok("plot ours.yoda record.zip --label ours --label measured");
    assert!(scratch.read("report/plots/A_1_I7_d02-x01-y01.svg").contains("divided by measured"));

    let whole = zip_of(&submission());
    scratch.write("cut.zip", &whole[..whole.len() / 2]);
    scratch.fails("compare ours.yoda cut.zip", 2, "cannot read cut.zip");
    scratch.write("HEPData-ins8-v1-yaml.zip", whole);
    scratch.fails("compare ours.yoda HEPData-ins8-v1-yaml.zip", 0, "number 8 in INSPIRE");
}

#[test]
fn a_download_that_cannot_be_compared_is_told_why() {
    let scratch = Scratch::new("");
    scratch.write("ours.yoda", yoda("/pt", [51.0, 60.0]));
    scratch.write("Table1.json", r#"{"name": "Table 1", "headers": [], "values": []}"#);
    scratch.fails("compare ours.yoda Table1.json", 2, "download YAML, CSV or YODA");
    scratch.fails("plot ours.yoda Table1.json", 2, "download YAML, CSV or YODA");
    let in_tev = yaml(&[[50.0, 60.0]]).replace(": 2", ": 0.002").replace(": 4", ": 0.004");
    scratch.write("tev.yaml", in_tev);
    scratch.fails("compare ours.yoda tev.yaml", 1, "no histogram has the bins of table 1 \"SIG\" of tev.yaml");
}

#[test]
fn a_table_of_a_submission_is_chosen_by_its_number_name_or_file() {
    let scratch = with_submission();
    scratch.write("ours.yoda", yoda("/pt", [51.0, 60.0]));
    scratch.fails("compare ours.yoda record", 1, "the first is used");
    for choice in ["2", "2.1", "'Table 2'", "a.yaml", "d02-x01-y01"] {
        assert_eq!(pulls(&scratch.ok(&format!("compare ours.yoda record --table {choice}"))), ["+1.00", "+0.00"]);
    }
    assert_eq!(pulls(&scratch.fails("compare ours.yoda record --table 1.2", 1, "")), ["+21.00", "+20.00"]);
    scratch.write("one.yaml.gz", gzipped(yaml(&[[50.0, 60.0]])));
    assert_eq!(pulls(&scratch.ok("compare ours.yoda one.yaml.gz")), ["+1.00", "+0.00"]);
    fs::remove_file(scratch.path("record/b.yaml")).unwrap();
    scratch.fails("compare ours.yoda record --table 2", 0, "b.yaml is missing");
    scratch.fails("compare ours.yoda record --table Spectra", 2, "has no bin that can be used");
}

#[test]
fn the_axis_of_a_table_is_the_variable_that_has_the_bins_of_the_histogram() {
    let scratch = Scratch::new("");
    scratch.write("ours.yoda", yoda("/pt", [31.0, 40.0]));
    let rows = "1,0,2,15,10,20,10,1,-1\n1,0,2,25,20,30,30,1,-1\n3,2,4,15,10,20,20,1,-1\n3,2,4,25,20,30,40,1,-1\n";
    scratch.write("t.csv", format!("PT,PT LOW,PT HIGH,M,M LOW,M HIGH,SIG,stat +,stat -\n{rows}"));
    assert_eq!(pulls(&scratch.ok("compare ours.yoda t.csv --table 2")), ["+1.00", "+0.00"]);
}

#[test]
fn a_plot_divides_by_the_data_wherever_they_stand() {
    let scratch = Scratch::new("");
    let [prediction, data] =
        [yoda("/ALEPH_2004_S5765862/h", [2.0, 6.0]), yoda("/REF/ALEPH_2004_I636645/h", [8.0, 8.0])];
    scratch.write("both.yoda", format!("{prediction}{data}"));
    scratch.write("mc.yoda", prediction);
    scratch.write("data.yoda", data);
    scratch.write("data.yaml", yaml(&[[8.0, 8.0]]));
    scratch.write("data.csv", "low,high,value,error\n0,2,8,1\n2,4,8,1\n");
    for inputs in ["mc.yoda data.yoda", "data.yoda mc.yoda", "mc.yoda data.yaml", "mc.yoda data.csv", "both.yoda"] {
        let _ = fs::remove_dir_all(scratch.path("report"));
        scratch.ok(&format!("plot {inputs}"));
        let files = fs::read_dir(scratch.path("report/plots")).unwrap().map(|entry| entry.unwrap().path());
        let tables: Vec<PathBuf> = files.filter(|path| path.extension().unwrap() == "csv").collect();
        assert_eq!(tables.len(), 1, "{inputs}");
        let rows = fs::read_to_string(&tables[0]).unwrap();
        let ratios = rows.lines().skip(5).map(|row| row.split(',').nth(5).unwrap().parse().unwrap());
        assert_eq!(ratios.collect::<Vec<f64>>(), [1.0, 1.0, 0.25, 0.75], "{inputs}");
    }
    assert!(scratch.fails("compare both.yoda both.yoda", 1, "").stdout.contains("DISAGREES: chi2"));
}

#[test]
fn an_object_that_cannot_be_compared_is_named() {
    let scratch = Scratch::new("");
    scratch.write("ours.yoda", yoda("/A/words", [7.0, 8.0]) + &yoda("/A/numbers", [7.0, 8.0]));
    let object = |name: &str, labels: &str| {
        format!(
            "BEGIN YODA_BINNEDESTIMATE<S>_V3 /REF/A/{name}\n---\nEdges(A1): [{labels}]\nnan\n6 -1 1\n8 -1 1\nEND YODA_\n"
        )
    };
    scratch.write("data.yoda", object("words", r#""ee", "mm""#) + &object("numbers", r#""0 - 2", "3""#));
    let outcome = scratch.ok("compare ours.yoda data.yoda");
    assert_eq!(pulls(&outcome), ["+1.00", "+0.00"]);
    assert!(outcome.stdout.contains("A/words\n  NOT COMPARED") && outcome.stdout.contains("`ee`, `mm` are left out"));
    scratch.fails("compare ours.yoda data.yoda --histogram A/words --histogram A/numbers", 1, "");
    scratch.fails("plot ours.yoda data.yoda", 0, "in A/words, `ee`, `mm` are left out");
}

#[test]
fn factors_come_from_a_gzipped_file_from_rivet_s_directory_or_from_a_submission() {
    let scratch = with_submission();
    let card = "run.events = 50\nhard.process = 'ee'\noutput.events = 'none'\n[[analysis]]\nkind = 'rapidity-slices'\n\
        edges = [0, 2, 4]\ny_edges = [0, 1]\nfactors = ['d01-x01-y02']\n";
    let factors_from = |file: &str| {
        scratch.write("card.toml", format!("{card}factor_file = '{file}'\n"));
        let outcome =
            Outcome::of(scratch.command("run card.toml --force").env("RIVET_DATA_PATH", scratch.path("rivet")));
        assert_eq!(outcome.status, 0, "{}", outcome.stderr);
        numbers(&scratch.results("out")["layout"]["histograms"][0]["factors"])
    };
    scratch.write("rivet/A.yoda.gz", gzipped(yoda("/REF/A/d01-x01-y02", [1.1, 1.2])));
    assert_eq!(factors_from("A.yoda"), [1.1, 1.2]);
    scratch.write("A.yoda.gz", gzipped(yoda("/REF/A/d01-x01-y02", [1.3, 1.4])));
    assert_eq!(factors_from("A.yoda"), [1.3, 1.4]);
    assert_eq!(factors_from("record"), [30.0, 40.0]);
}
