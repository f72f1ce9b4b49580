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
