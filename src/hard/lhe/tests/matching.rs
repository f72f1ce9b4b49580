//! Samples that are made for matching or merging, and plain ones that look like them.

use super::*;

fn with_header(header: &str) -> String {
    document(header, INIT, &[event(6.0, "")])
}

fn run_card(lines: &str) -> String {
    with_header(&format!("<MGRunCard>\n<![CDATA[\n{lines}\n]]>\n</MGRunCard>"))
}

#[test]
fn each_scheme_is_refused_by_name_unless_it_is_allowed() {
    let bare = |extra: &str| document("", INIT, &[event(6.0, extra)]);
    for (text, scheme) in [
        (run_card(" PYTHIA8 = parton_shower\n 0 = ickkw"), "MC@NLO matching"),
        (run_card("  1\t= ickkw ! 0 or 1"), "MLM merging"),
        (run_card(" PYTHIA8 = parton_shower\n 3 = ickkw"), "FxFx merging"),
        (run_card(" 4 = ickkw"), "UNLOPS merging"),
        (run_card(" 0 = ickkw\n 30.0 = ktdurham"), "CKKW-L"),
        (run_card(" 2d1 = ptlund"), "CKKW-L"),
        (with_header("- 93 93 -> 11 -11 93{2}:\n    CKKW: 20"), "CKKW merging"),
        (with_header("Order (*,2); CKKW sqr(30/E_CMS);"), "CKKW merging"),
        (with_header("2->2: {NLO_Mode: MC@NLO, NLO_Order: {QCD: 1}}"), "MC@NLO matching"),
        (with_header(" 7 1.0 ! ickkw"), "MLM merging"),
        (with_header("<mergeinfo mergingscale='20'/>"), "multi-jet merging"),
        (with_header("<MGRunCard><![CDATA[ 1 = ickkw ]]></MGRunCard>"), "MLM merging"),
        (with_header("ickkw = 1"), "MLM merging"),
        (with_header("JetMatching:merge = on"), "multi-jet merging"),
        (with_header("Merging:doKTMerging = on"), "CKKW-L"),
        (with_header("NLO_QCD_Mode 3 {2};"), "MC@NLO matching"),
        (with_header("<!-- Generated with MC@NLO 4.10 -->"), "MC@NLO matching"),
        (bare("#aMCatNLO 1 6 1\n"), "MC@NLO matching"),
        (bare("<scales pt_clust_3='25'/>"), "MLM merging"),
        (bare("").replace("<event>", "<event npLO=' -1 ' npNLO=' 1 '>"), "FxFx or UNLOPS merging"),
        (with_header("") + &run_card("1 = ickkw"), "MLM merging"),
    ] {
        assert_refused(&text, &format!("made for {scheme}"));
        assert_refused(&text, "hard.allow_matched = true");
    }
    let allowed = scan_with(&run_card("1 = ickkw"), json!({ "allow_matched": true })).unwrap();
    assert_noted(&allowed, "made for MLM merging (`1 = ickkw`)");
    assert_eq!(weights(allowed), [6.0]);
}

#[test]
fn plain_samples_are_not_taken_for_matched_ones() {
    for text in [
        run_card("# MadGraph5_aMC@NLO\n 0 = ickkw ! 1 = ickkw is MLM\n -1.0 = ktdurham\n# 1 = ickkw"),
        run_card("generate p p > j j [LOonly=QCD]\n HERWIG6 = parton_shower"),
        with_header("# Order (*,2); CKKW sqr(30/E_CMS);\nckkwscalup 1"),
        with_header("<generator name='MadGraph5_aMC@NLO'/>\nJetMatching:merge = off\nickkw = 0 ! unlike MC@NLO"),
        with_header("<!-- POWHEG BOX, with the masses of MC@NLO -->"),
    ] {
        assert!(scan(&text).notes.iter().all(|note| !note.contains("twice")));
    }
}

#[test]
fn several_numbers_of_partons_are_a_hint_where_the_file_says_nothing() {
    let three = "2 -1 0 0 501 0 0 0 700 700 0 0 9\n1 -1 0 0 502 0 0 0 -700 700 0 0 9\n2 1 1 2 502 0 300 200 346.41016151 500 0 0 9\n\
                 1 1 1 2 503 0 -300 200 -346.41016151 500 0 0 9\n21 1 1 2 501 503 0 -400 0 400 0 0 9";
    let has_hint = |header: &str, scale: f64| {
        let events = [event_with(6.0, scale, QUARKS, ""), event_with(6.0, 200.0, three, "")];
        scan(&document(header, INIT, &events)).notes.iter().any(|note| note.contains("with 2 and with 3 partons"))
    };
    assert!(has_hint("", 300.0));
    assert!(!has_hint("POWHEG BOX", 300.0));
    assert!(!has_hint("", 1.0), "an event that has no room to radiate");
}
