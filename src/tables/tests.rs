use super::*;

fn numbers(table: &Table) -> Vec<[f64; 4]> {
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
        object("PROFILE1D_V2", "1 3 2 2 0 0 8 32.5 2") + &object("COUNTER_V2", "1 1 1"),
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
fn hepdata_gives_a_table_for_each_block_quantity_and_slice() {
    let text = "#: name: Table 1\n#: RE,P P --> JET X\n\
        PT [GEV],PT [GEV] LOW,PT [GEV] HIGH,SIG [PB],stat +,stat -,\"sys,lumi +\",\"sys,lumi -\",Theory\n\
        350,300,400,50,3,-3,8%,-8%,48\n450,400,500,-,,,,,11\n\n\
        #: RE,other\nSQRT(S) [GEV],SIG [PB],error +,error -\n7000,25,3,-1\n\n\
        Y,Y LOW,Y HIGH,M,M LOW,M HIGH,N\n0.5,0,1,15,10,20,4\n1.5,1,2,15,10,20,2\n";
    let tables = parse("t.csv", text, None).unwrap();
    let found: Vec<_> = tables.iter().map(|table| (table.name.as_str(), numbers(table))).collect();
    let expected = [
        ("SIG [PB]", vec![[300.0, 400.0, 50.0, 5.0]]),
        ("Theory", vec![[300.0, 400.0, 48.0, 0.0], [400.0, 500.0, 11.0, 0.0]]),
        ("SIG [PB] (2)", vec![[7000.0, 7000.0, 25.0, 2.0]]),
        ("N, Y = 0.5", vec![[10.0, 20.0, 4.0, 0.0]]),
        ("N, Y = 1.5", vec![[10.0, 20.0, 2.0, 0.0]]),
    ];
    assert_eq!(found, expected);
    let error = parse("t.csv", &text.replace("350,300,400,50", "350,300,400,<50"), None).unwrap_err().to_string();
    assert!(error.contains("t.csv, line 4: `<50` in the column SIG [PB]"), "{error}");
}

#[test]
fn rivet_options_are_left_out_of_a_path_unless_that_is_ambiguous() {
    let position = |names: &[&str], name: &str| names::position(names.iter().copied(), name);
    assert_eq!(position(&["B/d01", "A/d01"], "A:MODE=EL/d01"), Some(1));
    assert_eq!(position(&["A:MODE=EL/d01"], "A/d01"), Some(0));
    assert_eq!(position(&["A:MODE=EL/d01", "A:MODE=MU/d01"], "A/d01"), None);
    assert_eq!(position(&["A:MODE=EL/d01"], "A:MODE=MU/d01"), None);
}
