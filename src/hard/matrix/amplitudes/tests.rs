use super::*;
use crate::color::{Density, Limits, Orders, Roulette, Truncation};
use crate::hard::matrix::{dijet_color, trijet_color};
use crate::kinematics::Momentum;
use crate::qcd::{Flavor, GLUONS, N_C, N_F};
use crate::testing::assert_near;
use std::collections::HashMap;

const QCD: QcdAmplitudes = QcdAmplitudes { pt_range: [0.0; 2] };

type Row = HashMap<&'static str, f64>;

/// The numbers in each row of a table, by the name of their column.
fn rows(table: &'static str) -> Vec<Row> {
    let mut lines = table.lines().filter(|line| !line.starts_with('#'));
    let names: Vec<&str> = lines.next().unwrap().split(',').collect();
    let cell = |(name, text): (&&'static str, &str)| Some((*name, text.parse().ok()?));
    lines.map(|line| names.iter().zip(line.split(',')).filter_map(cell).collect()).collect()
}

fn partons(row: &Row, momenta: &[Momentum]) -> Partons {
    let flavor = |parton: usize| Flavor::from_pdg(row[&*format!("id{}", parton + 1)] as i64).unwrap();
    let mut partons = Partons::default();
    partons.start_hadronic([flavor(0), flavor(1)], momenta[0] + momenta[1], crate::kinematics::Beams::protons(6500.0));
    for (parton, momentum) in momenta.iter().enumerate().skip(2) {
        partons.push(flavor(parton), *momentum);
    }
    partons
}

fn born_points() -> Vec<(Row, Partons)> {
    let with_partons = |row: Row| {
        let cos = 1.0 + 2.0 * row["t"] / row["s"];
        let beam = Momentum::new(1.0, 0.0, 0.0, 1.0);
        let out = Momentum::new(1.0, (1.0 - cos * cos).sqrt(), 0.0, cos);
        let momenta = [beam, beam.mirrored(), out, out.mirrored()].map(|p| p * (0.5 * row["s"].sqrt()));
        let partons = partons(&row, &momenta);
        (row, partons)
    };
    rows(include_str!("../../../../tests/reference/virtual_points.csv")).into_iter().map(with_partons).collect()
}

fn real_points() -> Vec<(f64, Partons)> {
    let point = |row: Row| {
        let momentum = |parton: usize| {
            let [e, x, y, z] = ["E", "px", "py", "pz"].map(|name| row[&*format!("{name}{parton}")]);
            Momentum::new(e, x, y, z)
        };
        (row["me2"], partons(&row, &[1, 2, 3, 4, 5].map(momentum)))
    };
    rows(include_str!("../../../../tests/reference/real_points.csv")).into_iter().map(point).collect()
}

/// The table is good to 10⁻⁸ of the Born term. Its V₀ is taken to μ² = ŝ by dV₀/d ln μ² = V₁ + 2βB and dV₁/d ln μ² = V₂.
#[test]
fn tree_colour_correlations_and_loop_agree_with_powheg() {
    let points = born_points();
    assert!(points.len() >= 27);
    for (row, partons) in points {
        let born = row["born"];
        let tree = QCD.tree(&partons, ColorLevel::Exact);
        assert_near(tree.squared, born, 1e-8);
        for (l, k) in [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)] {
            let expected = -row[&*format!("T{}{}", l + 1, k + 1)] / born;
            assert!((tree.dipoles[l][k] - expected).abs() < 1e-8, "{row:?}");
            assert_eq!(tree.dipoles[l][k], tree.dipoles[k][l]);
        }
        let step = (row["s"] / row["mu"].powi(2)).ln();
        let beta = (11.0 * N_C - 2.0 * N_F as f64) / 6.0;
        let slope = row["single_pole"] + 2.0 * beta * born;
        let expected = (row["finite"] + slope * step + 0.5 * row["double_pole"] * step * step) / born;
        assert!((QCD.one_loop(&partons) - expected).abs() < 1e-7, "{row:?}");
    }
}

#[test]
fn five_partons_agree_with_powheg() {
    let points = real_points();
    assert!(points.len() >= 22);
    for (expected, partons) in points {
        assert_near(QCD.real(&partons, &Invariants::of(&partons)), expected, 1e-9);
    }
}

/// The trace holds every interference between flows, so a wrong sign or phase of any of them would show.
#[test]
fn the_trace_of_the_five_parton_density_matrix_agrees_with_powheg() {
    for (expected, partons) in real_points() {
        let s_hat = partons.total.dot(partons.total);
        let invariants = Invariants::of(&partons);
        let s = |i: Parton, j: Parton| (invariants.at(i, j) / s_hat).abs();
        let [quark, antiquark, others @ ..]: [Parton; 5] = partons.sorted_by_kind();
        let gluons = partons.flavors.iter().filter(|flavor| flavor.is_gluon()).count();
        let for_gluon = |gluon: &Parton| {
            let [a, b] = [s(quark, *gluon), s(antiquark, *gluon)];
            a * b * (a * a + b * b) / s(quark, antiquark)
        };
        let helicities = match gluons {
            5 => partons.all().flat_map(|i| partons.all().map(move |j| 0.5 * s(i, j).powi(4))).sum(),
            3 => others.iter().map(for_gluon).sum(),
            _ => 4.0,
        };
        // Overlaps are in units of N for a quark and C_F for a gluon, and the amplitudes have Tr(tᵃtᵇ) = δᵃᵇ.
        let units = N_C.powi((5 - gluons as i32) / 2) * (GLUONS / N_C).powi(gluons as i32);
        let trace = trijet_color::fill(&partons, false, &mut ColorMatrix::default());
        assert_near(2.0 * helicities * units * trace * four_partons::average(&partons) / s_hat, expected, 1e-9);
    }
}

/// The trace after the shower's own emission of a gluon from l, with the rate 1 for the partner k alone.
fn shower_dipole(partons: &Partons, level: ColorLevel, l: Parton, k: Parton) -> f64 {
    let mut matrix = ColorMatrix::default();
    dijet_color::fill(partons, level == ColorLevel::Leading, &mut matrix);
    let order = Some(u8::from(level == ColorLevel::Exact));
    let orders = Orders::new(&[Limits { n_delta: order, n_re: order, n_ipi: Some(0) }], false).unwrap();
    let truncation = Truncation { i_max: if level == ColorLevel::Leading { 0 } else { 4 }, orders: &orders };
    let mut density = Density::default();
    density.load(&matrix, truncation);
    let w: Vec<f64> = partons.all().map(|parton| f64::from(parton == k)).collect();
    density.emit_gluon(l, &w, None, truncation);
    density.add_delta_h(l, &w, truncation, Roulette::none());
    density.trace()
}

#[test]
fn each_level_of_colour_has_the_dipoles_of_the_showers_first_splitting() {
    for (_, partons) in born_points() {
        for level in [ColorLevel::Leading, ColorLevel::LcPlus, ColorLevel::Exact] {
            let dipoles = QCD.tree(&partons, level).dipoles;
            for (l, k) in partons.all().flat_map(|l| partons.all().map(move |k| (l, k))).filter(|(l, k)| l != k) {
                let difference = dipoles[l.index()][k.index()] - shower_dipole(&partons, level, l, k);
                assert!(difference.abs() < 1e-12, "{level:?} {:?} {l:?} {k:?}: {difference}", partons.flavors);
            }
        }
    }
}
