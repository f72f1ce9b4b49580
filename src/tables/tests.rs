use super::*;

pub fn numbers(table: &Table) -> Vec<[f64; 4]> {
    table.bins.iter().map(|bin| [bin.edges[0], bin.edges[1], bin.estimate.value, bin.estimate.error]).collect()
}

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    for text in [
        "pt_low,pt_high,nlo,nlo_err\n300,400,1.5,0.25\n",
        "My NLO table, low statistics\n\nsep=;\nPT_LOW; PT_HIGH; NLO [pb/GeV]; NLO_err;\n300; 400; 1,5; 0,25;\n;;;\n",
        "# low high value error\n300.0 4e2  1.5D0 .25\n",
        "\"nlo_err\"\t\"nlo\"\t\"pt high\"\t\"pt low\"\n\"0.25\"\t\"1.5\"\t\"400\"\t\"300\"\n",
        "R,scale,pt_low,pt_high,nlo,nlo_err\n0.7,0.70711,300,400,9,9\n0.4,1,300,400,9,9\n0.4,0.70711,300,400,1.5,0.25\n",
    ] {
        assert_eq!(numbers(&csv::parse("t.csv", text, Some(0.4)).unwrap()), [[300.0, 400.0, 1.5, 0.25]], "{text}");
    }
}

#[test]
fn an_ambiguous_table_is_refused_with_its_line() {
    for (rows, expected) in [
        ("1,000;1,250;7;1\n", "line 2: `1,000`"),
        ("1.000;1.250;7,5;1\n", "line 2: `7,5`"),
        ("300;400;;1\n", "line 2: `` in the column value"),
        ("300;400;7;1\n300;400;8;1\n", "also on line 2"),
    ] {
        let error = csv::parse("t.csv", &format!("low;high;value;error\n{rows}"), None).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn every_kind_of_yoda_object_gives_its_heights() {
    let object = |kind: &str, body: &str| {
        format!("BEGIN YODA_{kind} /REF/A/d01\nTitle: 1 2\n---\n# heading\n{body}\nEND YODA_{kind}\n")
    };
    for text in [
        object("SCATTER2D_V2", "2 1 1 4 0.4 0.6"),
        object("HISTO1D_V2", "Total Total 8 1 0 0 9\n1 3 8 1 0 0 9"),
        object("HISTO1D_V3", "Edges(A1): [1.0, 3.0]\n0 0 0 0 0\n8 1 0 0 9\n5 5 0 0 1"),
        object(
            "ESTIMATE1D_V3",
            "Edges(A1): [1, 3, 4]\nErrorLabels: [\"a\", \"b\"]\nnan --- --- --- ---\n4 -0.3 0.3 -0.4 0.4\nnan\nnan",
        ),
        object("PROFILE1D_V2", "1 3 2 2 0 0 8 32.5 2") + &yoda_object("COUNTER_V2", "/_EVTCOUNT", "1 1 1"),
    ] {
        let tables = yoda::parse("a.yoda", &text).unwrap();
        assert_eq!(
            (tables.len(), tables[0].name.as_str(), numbers(&tables[0])),
            (1, "A/d01", vec![[1.0, 3.0, 4.0, 0.5]]),
            "{text}"
        );
        assert!(yoda::parse("a.yoda", &text[..60]).unwrap_err().to_string().contains("a.yoda, line"));
    }
}

fn yoda_object(kind: &str, path: &str, body: &str) -> String {
    format!("BEGIN YODA_{kind} {path}\nPath: {path}\n---\n{body}\nEND YODA_{kind}\n")
}

fn only_table(text: &str) -> Table {
    let mut tables = parse("file", text, None).unwrap();
    assert_eq!(tables.len(), 1, "{text}");
    tables.remove(0)
}

#[test]
fn error_sources_add_up_and_down_apart() {
    for (labels, shifts, expected) in [
        (r#""a", "b""#, "-10 0 0 10", 10.0),
        (r#""a", "b""#, "3 -3 -4 4", 5.0),
        // A source that only raises the value, by 8 at most, gives nothing down.
        (r#""a", "b""#, "2 8 -6 6", 8.0),
        (r#""a", "b""#, "--- --- -4 4", 4.0),
        (r#""stat, #1", """#, "-3 3 -7 7", 7.0),
        (r#""stat", """#, "-3 3 --- ---", 3.0),
    ] {
        let body = format!("Edges(A1): [0, 1]\nErrorLabels: [{labels}]\nnan\n100 {shifts}\nnan");
        assert_eq!(numbers(&only_table(&yoda_object("ESTIMATE1D_V3", "/A/h", &body))), [[0.0, 1.0, 100.0, expected]]);
    }
}

#[test]
fn raw_copies_masked_bins_and_remarks_are_passed_over() {
    let raw = yoda_object("HISTO1D_V2", "/RAW/A/h", "0 1 5000 1 0 0 9");
    let scaled = yoda_object("HISTO1D_V2", "/A/h", "0 1 2 1 0 0 9 # note: x = 1\n1 2 3 1 0 0 9#typed");
    assert_eq!(numbers(&only_table(&(raw + &scaled))), [[0.0, 1.0, 2.0, 1.0], [1.0, 2.0, 3.0, 1.0]]);
    let masked = "Edges(A1): [0, 1, 2]\nMaskedBins: [1]\nnan\n7 -1 1\n8 -1 1\nnan";
    assert_eq!(numbers(&only_table(&yoda_object("ESTIMATE1D_V3", "/A/h", masked))), [[1.0, 2.0, 8.0, 1.0]]);
}

#[test]
fn points_and_repeated_bins_are_kept_but_serve_as_no_denominator() {
    let discrete = only_table(&yoda_object("BINNEDESTIMATE<I>_V3", "/A/n", "Edges(A1): [2, 3]\nnan\n7 -1 1\n8 -1 1"));
    assert_eq!(numbers(&discrete), [[2.0, 2.0, 7.0, 1.0], [3.0, 3.0, 8.0, 1.0]]);
    assert_eq!(discrete.matching([2.5, 3.5]).map(|bin| bin.estimate.value).collect::<Vec<_>>(), [8.0]);
    assert_eq!(discrete.all_bins(&[2.5, 3.5]).unwrap_err(), "has no bin from 2.5 to 3.5");
    let repeated =
        only_table(&yoda_object("SCATTER2D_V2", "/A/h", "1 1 1 7 1 1\n1 1 1 8 1 1\n3 1 1 9 1 1\n3 1 1 9 1 1"));
    assert_eq!(repeated.all_bins(&[0.0, 2.0]).unwrap_err(), "has several different values from 0 to 2");
    assert_eq!(repeated.all_bins(&[2.0, 4.0]).unwrap()[0].value, 9.0);
}

#[test]
fn a_text_axis_gives_its_numbers_and_ranges_and_names_its_words() {
    let body =
        "Edges(A1): [\"2\", \"$\\\\geq 3$\", \"10 - 30\", \"a, \\\"b\\\"\"]\nnan\n7 -1 1\n8 -1 1\n9 -2 2\n6 -1 1";
    let table = only_table(&yoda_object("BINNEDESTIMATE<S>_V3", "/REF/A/n", body));
    assert_eq!(numbers(&table), [[2.0, 2.0, 7.0, 1.0], [10.0, 30.0, 9.0, 2.0]]);
    assert!(table.left_out[0].starts_with(r#"`$\geq 3$`, `a, "b"` are left out"#), "{:?}", table.left_out);
    // YODA gives a bin of a text axis the width 1, whatever its label says.
    let counts = yoda_object("BINNEDHISTO<S>_V3", "/A/n", "Edges(A1): [\"10 - 30\"]\n0 0 0 0 0\n8 4 0 0 9");
    assert_eq!(numbers(&only_table(&counts)), [[10.0, 30.0, 8.0, 2.0]]);
    let matrix = only_table(&yoda_object("BINNEDESTIMATE<S,D>_V3", "/A/m", "Edges(A1): [\"2\"]"));
    assert!(matrix.all_bins(&[0.0, 1.0]).unwrap_err().contains("only objects with one axis"));
}

#[test]
fn either_name_of_a_renamed_analysis_finds_the_other() {
    let [old, new] = ["ATLAS_2011_S9126244/d06-x01-y01", "ATLAS_2011_I917526/d06-x01-y01"];
    let position = |names: &[&str], name: &str| names::position(names.iter().copied(), name);
    assert_eq!(position(&["ATLAS_2011_I917526/d06-x01-y02", new], old), Some(1));
    assert_eq!(position(&["ATLAS_2011_I917527/d06-x01-y01", old], new), Some(1));
    assert_eq!(position(&[new, old], old), Some(1));
    assert_eq!(position(&["ALEPH_2004_I636645/d54-x01-y01"], "ALEPH_2004_S5765862:E=91/d54-x01-y01"), Some(0));
}

#[test]
fn rivet_options_are_left_out_of_a_path_unless_that_is_ambiguous() {
    let position = |names: &[&str], name: &str| names::position(names.iter().copied(), name);
    assert_eq!(position(&["B/d01", "A/d01"], "A:MODE=EL/d01"), Some(1));
    assert_eq!(position(&["A:MODE=EL/d01"], "A/d01"), Some(0));
    assert_eq!(position(&["A:MODE=EL/d01", "A:MODE=MU/d01"], "A/d01"), None);
    assert_eq!(position(&["A:MODE=EL/d01"], "A:MODE=MU/d01"), None);
}

#[test]
fn rounded_edges_match_but_an_inclusive_bin_is_not_the_last_one() {
    assert!(bins_match([1.65806, 1.74533], [95f64.to_radians(), 100f64.to_radians()]));
    assert!(bins_match([5e-7, 0.083333], [0.0, 1.0 / 12.0]));
    assert!(!bins_match([0.0, 9999.0], [0.75, 9999.0]) && !bins_match([0.75, 9999.0], [0.0, 9999.0]));
}
