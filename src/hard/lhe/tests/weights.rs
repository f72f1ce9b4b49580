//! The unit of the weights, and the further weights.

use super::*;

/// The weights in pb of events with these weights in the file.
fn in_pb(header: &str, strategy: i32, cross_section: &str, given: &[f64]) -> Vec<f64> {
    let init = format!("2212 2212 6500 6500 0 0 0 0 {strategy} 1\n{cross_section} 1 1");
    weights(scan(&document(header, &init, &given.iter().map(|weight| event(*weight, "")).collect::<Vec<_>>())))
}

#[test]
fn weights_keep_their_sign_and_average_to_the_cross_section() {
    assert_eq!(in_pb("", -4, "6 0.1", &[13.0, -2.0]), [13.0, -2.0]);
    assert_eq!(in_pb("", -3, "6 0.1", &[3.0, -1.0]), [18.0, -6.0]);
    assert_eq!(in_pb("", -4, "6 0.1", &[1.0, 1.0, 1.0, -1.0]), [12.0, 12.0, 12.0, -12.0]);
    assert_eq!(in_pb("", 4, "6 0.1", &[1.0, 2.0, 3.0]), [3.0, 6.0, 9.0], "weights that add up to the header");
    assert_eq!(in_pb("", 4, "6 0.1", &[100.0, 200.0]), [100.0, 200.0], "the accord decides");
}

#[test]
fn madgraphs_event_norm_is_followed() {
    let norm = |word: &str| format!("<MGRunCard>\n<![CDATA[\n {word} = event_norm ! average or sum\n]]>\n</MGRunCard>");
    assert_eq!(in_pb(&norm("sum"), -4, "6 0.1", &[0.5, 0.25]), [8.0, 4.0], "part of a larger sample");
    assert_eq!(in_pb(&norm("'unity'"), -4, "6 0.1", &[1.0, 1.0]), [6.0, 6.0]);
    assert_eq!(in_pb(&norm("average"), -4, "6 0.1", &[5.0, 6.0]), [5.0, 6.0]);
    assert_eq!(in_pb(&norm("sum"), -4, "0 0", &[2.0, 4.0]), [4.0, 8.0]);
    let header = scan(&document(&norm("sum"), INIT, &[event(6.0, "")])).head().header.clone();
    assert!(header.contains(" average = event_norm"), "our own weights are averaged");
}

#[test]
fn a_placeholder_is_not_taken_for_a_cross_section() {
    for placeholder in ["-1 -1", "0 0", "1 1"] {
        assert_eq!(in_pb("", 3, placeholder, &[4.0, 4.0]), [4.0, 4.0]);
        assert_eq!(in_pb("<xsecinfo neve='2' totxsec='7'/>", 3, placeholder, &[1.0, 1.0]), [7.0, 7.0]);
    }
    let init = INIT.replace("-4 1\n6.0 0.1", "3 1\n-1 -1");
    let unknown = document("", &init, &[event(1.0, ""), event(3.0, "")]);
    assert_noted(&scan(&unknown), "give the right value as hard.cross_section");
    assert_eq!(weights(scan_with(&unknown, json!({ "cross_section": 10.0 })).unwrap()), [5.0, 15.0]);
    assert_eq!(weights(scan(&unknown.replace("<event>", "<event trials='4'>"))), [0.25, 0.75]);
}

#[test]
fn processes_are_scaled_one_by_one_where_the_accord_says_so() {
    let second = |weight| event(weight, "").replace("4 1 ", "4 2 ");
    let with = |strategy: i32| {
        let init = format!("2212 2212 6500 6500 0 0 0 0 {strategy} 2\n6 0.1 1 1\n2 0.1 1 2");
        scan(&document("", &init, &[event(5.0, ""), event(7.0, ""), second(1.0), second(3.0)]))
    };
    for strategy in [1, 2] {
        let sample = with(strategy);
        assert_near(sample.cross_sections()[&1], 6.0, 1e-14);
        assert_near(sample.cross_sections()[&2], 2.0, 1e-14);
    }
}

const DECLARED: &str = "<initrwgt><weightgroup name='scale'><weight id='up'> muR = 2 &amp; more </weight></weightgroup>\n\
                        <weight id=\"down\" MUR=\"0.5\"/></initrwgt>";

fn further(header: &str, extras: &[&str]) -> Sample {
    scan(&document(header, INIT, &extras.iter().map(|extra| event(6.0, extra)).collect::<Vec<_>>()))
}

fn variations(sample: Sample) -> Vec<Vec<f64>> {
    borns(sample).into_iter().map(|born| born.weights.by_variation).collect()
}

#[test]
fn further_weights_are_found_by_id_in_any_order_and_form() {
    let extras = [
        "<rwgt><wgt id='up'>1</wgt><wgt id='down'>2</wgt></rwgt>",
        "<rwgt>\n<wgt id = \"down\" >\n0.4D+01\n</wgt>\n<wgt id=up>3</wgt></rwgt>",
        "<weights> 5\n6 </weights>",
    ];
    let sample = further(DECLARED, &extras);
    let described: Vec<_> =
        sample.declarations().iter().map(|weight| (weight.id.clone(), weight.description())).collect();
    assert_eq!(described, [("up".into(), "muR = 2 & more".into()), ("down".into(), "MUR=0.5".into())]);
    assert_eq!(variations(sample), [[1.0, 2.0], [3.0, 4.0], [5.0, 6.0]]);
    assert_eq!(variations(further("", &extras[2..])), [[5.0, 6.0]]);

    let text = document(DECLARED, INIT, &extras.map(|extra| event(6.0, extra)));
    assert_eq!(weights(scan_with(&text, json!({ "weight": "down" })).unwrap()), [2.0, 4.0, 6.0]);
    assert!(
        scan_with(&text, json!({ "weight": "dawn" })).err().unwrap().to_string().contains("its ids are [up, down]")
    );
}

#[test]
fn a_weight_that_is_not_finite_spoils_no_other() {
    let [whole, broken] = ["<weights>1 2</weights>", "<weights>NaN 2</weights>"];
    let once = further(DECLARED, &[whole, broken, whole]);
    assert_noted(&once, "\"up\" (1 of 3 events); there the nominal weight stands in");
    assert_eq!(variations(once), [[1.0, 2.0], [6.0, 2.0], [1.0, 2.0]]);
    let often = further(DECLARED, &[whole, broken, broken]);
    assert_noted(&often, "\"up\" (2 of 3 events); that is too often");
    assert_eq!(variations(often), [[2.0]; 3]);
}

#[test]
fn weights_that_are_always_zero_are_refused_or_left_out() {
    let text = |weight: f64| document(DECLARED, INIT, &vec![event(weight, "<weights>0 2</weights>"); 3]);
    assert_refused(&text(0.0), "every event of a.lhe has the weight zero");
    assert_refused(&text(0.0), "set hard.weight to one of [down]");
    assert_eq!(weights(scan_with(&text(0.0), json!({ "weight": "down" })).unwrap()), [2.0; 3]);
    let error = scan_with(&text(6.0), json!({ "weight": "up" })).err().unwrap().to_string();
    assert!(error.contains("\"up\" of hard.weight is zero in every event"), "{error}");
    let sample = scan(&text(6.0));
    assert_noted(&sample, "zero in every event of a file: \"up\"");
    assert_eq!(variations(sample), [[2.0]; 3]);
}
