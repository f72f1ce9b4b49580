use crate::tables::parse;
use crate::tables::tests::numbers;

/// The names and the bins of the tables along the variable with this rank.
fn along(axis: usize, text: &str) -> Vec<(String, Vec<[f64; 4]>)> {
    let tables = parse("t", text, None).unwrap();
    tables.iter().filter(|table| table.origin.axis == axis).map(|table| (table.name.clone(), numbers(table))).collect()
}

#[test]
fn csv_gives_a_table_for_each_block_quantity_and_slice() {
    let text = "#: name: Table 1\n#: RE,P P --> JET X\n\
        PT [GEV],PT [GEV] LOW,PT [GEV] HIGH,SIG [PB],stat +,stat -,\"sys,lumi +\",\"sys,lumi -\",Theory\n\
        350,300,400,50,3,-3,8%,-8%,48\n450,400,500,-,,,,,11\n\n\
        #: RE,other\nSQRT(S) [GEV],SIG [PB],error +,error -\n7000,25,3,-1\n\n\
        Y,Y LOW,Y HIGH,M,M LOW,M HIGH,N\n0.5,0,1,15,10,20,4\n1.5,1,2,15,10,20,2\n1.5,1,2,25,20,30,1\n";
    let expected = [
        ("SIG [PB]", vec![[300.0, 400.0, 50.0, 5.0]]),
        ("Theory", vec![[300.0, 400.0, 48.0, 0.0], [400.0, 500.0, 11.0, 0.0]]),
        ("SIG [PB] (2)", vec![[7000.0, 7000.0, 25.0, 2.0]]),
        ("N, Y = 0.5", vec![[10.0, 20.0, 4.0, 0.0]]),
        ("N, Y = 1.5", vec![[10.0, 20.0, 2.0, 0.0], [20.0, 30.0, 1.0, 0.0]]),
    ];
    assert_eq!(along(0, text), expected.map(|(name, bins)| (name.into(), bins)));
    let error = parse("t.csv", &text.replace("350,300,400,50", "350,300,400,5O"), None).unwrap_err().to_string();
    assert!(error.contains("t.csv, line 4: `5O` in the column SIG [PB]"), "{error}");
}

#[test]
fn csv_and_yaml_give_the_same_bins_and_name_those_that_are_open_or_only_limits() {
    let csv = "PT [GEV],PT [GEV] LOW,PT [GEV] HIGH,SIG [PB],stat +,stat -,sys +,sys -\n\
        -inf,-inf,0,1,1,-1,,\n5,0,10,50,3,-3,8%,-8%\n15,10,20,-,,,,\n25,20,30,2e1,4,-2,0,0\n35,30,40,<7,,,,\n\
        inf,40,inf,9,1,-1,,\n";
    let yaml = "\
independent_variables:
- header: {name: PT, units: GEV}
  values:
  - {low: -.inf, high: 0}
  - {low: 0, high: 10, value: 4.2}
  - {low: 10, high: 20}
  - low: '20'
    high: 3.0e+1
  - {low: 30, high: 40}
  - {low: 40, high: .inf}
dependent_variables:
- header: {name: SIG, units: PB}
  values:
  - {value: 1, errors: &usual [{symerror: 1}]}
  - {value: 50, errors: [{symerror: 3, label: stat}, {symerror: 8%, label: sys}]}
  - {value: '-'}
  - value: 2e1
    errors:
    - asymerror: {plus: 4, minus: -2}
    - asymerror: {plus: '', minus: 0}
  - {value: <7}
  - {value: 9, errors: *usual}
";
    for text in [csv, yaml] {
        assert_eq!(along(0, text), [("SIG [PB]".into(), vec![[0.0, 10.0, 50.0, 5.0], [20.0, 30.0, 20.0, 3.0]])]);
        let left_out = parse("t", text, None).unwrap()[0].left_out.join(" ");
        assert!(
            left_out.contains("`-inf to 0`, `40 to inf` are left out") && left_out.contains("`<7` is"),
            "{left_out}"
        );
    }
}

#[test]
fn every_other_variable_selects_a_slice() {
    let mut text = String::from("M,M LOW,M HIGH,CHANNEL,Y,Y LOW,Y HIGH,PT,PT LOW,PT HIGH,SIG,stat +,stat -\n");
    let places = ["ee", "mm"]
        .into_iter()
        .flat_map(|channel| [(channel, 0, 0), (channel, 0, 10), (channel, 2, 0), (channel, 2, 10)]);
    for (value, (channel, y, pt)) in (1..).zip(places) {
        text += &format!("91,66,116,{channel},{},{y},{},{},{pt},{},{value},1,-1\n", y + 1, y + 2, pt + 5, pt + 10);
    }
    let in_pt = along(0, &text);
    assert_eq!(in_pt.len(), 4);
    assert_eq!(in_pt[2].0, "SIG, M = 91, CHANNEL = mm, Y = 1");
    assert_eq!(in_pt[2].1, [[0.0, 10.0, 5.0, 1.0], [10.0, 20.0, 6.0, 1.0]]);
    let in_y = along(1, &text);
    assert_eq!(in_y[1].0, "SIG, M = 91, CHANNEL = ee, PT = 15");
    assert_eq!(in_y[1].1, [[0.0, 2.0, 2.0, 1.0], [2.0, 4.0, 4.0, 1.0]]);
}

#[test]
fn a_variable_without_bins_is_not_taken_for_the_values() {
    let bins = vec![[0.0, 10.0, 7.0, 1.0], [10.0, 20.0, 3.0, 1.0]];
    let constant = "PT,PT LOW,PT HIGH,SQRT(S),SIG,stat +,stat -\n5,0,10,7000,7,1,-1\n15,10,20,7000,3,1,-1\n";
    assert_eq!(along(0, constant), [("SIG, SQRT(S) = 7000".into(), bins.clone())]);
    let mean = "#: table_doi: 10.17182/hepdata.0.v1/t2\nPT,PT LOW,PT HIGH,MEAN,SIG,stat +,stat -\n\
        5,0,10,4.1,7,1,-1\n15,10,20,13.9,3,1,-1\n";
    assert_eq!(along(0, mean), [("SIG".into(), bins)]);
}

#[test]
fn a_total_error_is_not_added_to_its_parts() {
    let text = "X,X LOW,X HIGH,SIG,stat +,stat -,total sys +,total sys -,Total +,Total -\n1,0,2,9,3,-3,4,-4,6,-6\n3,2,4,9,3,-3,4,-4,,\n";
    assert_eq!(along(0, text)[0].1, [[0.0, 2.0, 9.0, 6.0], [2.0, 4.0, 9.0, 5.0]]);
}

#[test]
fn damaged_yaml_is_refused_with_its_line() {
    let good = "independent_variables:\n- values:\n  - {low: 0, high: 1}\ndependent_variables:\n- values:\n  - {value: 1, errors: [{symerror: 2}]}\n";
    assert_eq!(along(0, good)[0].1, [[0.0, 1.0, 1.0, 2.0]]);
    let doubled: String = (0..40).map(|level| format!("k{level}: &a{} [*a{level}, *a{level}]\n", level + 1)).collect();
    for (text, expected) in [
        (good.replace("high: 1", "high: one"), "t, line 3: the edge `one`"),
        (good.replace("high: 1", "high: -1"), "t, line 3: the edges do not ascend"),
        (good.replace("symerror: 2", "symerror: 2 pb"), "t, line 6: `2 pb` is neither"),
        (good.replace("symerror", "error"), "t, line 6: there is neither a `symerror`"),
        (good.replace("}]}", "}"), "this is not valid YAML"),
        (format!("{good}  - {{value: 2}}\n"), "has 1 values, but \"\" has 2"),
        (format!("{good}deep:\n{}x\n", "- ".repeat(10_000)), "t, line 8: this is nested too deeply"),
        (format!("{good}k: &a0 x\n{doubled}"), "repeated too often"),
    ] {
        let error = parse("t", &text, None).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn an_empty_heading_is_told_from_the_padding_of_a_spreadsheet() {
    assert_eq!(along(0, "X,X LOW,X HIGH,,,\n1,0,2,9,,\n"), [(String::new(), vec![[0.0, 2.0, 9.0, 0.0]])]);
}
