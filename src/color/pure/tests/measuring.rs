//! A measurement against the projector that it stands for.

use super::*;

/// What is left of a state when two of its `ends` are no singlet. Every other eigenvalue of 1 − Π P Π is at most 2/9.
fn without_singlet(tensor: &Tensor, ends: [usize; 2]) -> Tensor {
    (0..20).fold(tensor.clone(), |rest, _| rest.plus(-C::ONE, &rest.singlet_part(ends).octet_part()))
}

/// A colour end and an anticolour end of two different partons.
fn some_ends(state: &PureState, random: &mut Random) -> [usize; 2] {
    let mut draw = || [(); 2].map(|_| random.below(state.quantum_links()));
    std::iter::repeat_with(&mut draw).find(|ends| state.owners[0][ends[0]] != state.owners[1][ends[1]]).unwrap()
}

/// The state after one outcome, with its squared norm. `None` if a thousand tries do not give it.
fn outcome(state: &PureState, ends: [usize; 2], is_singlet: bool, random: &mut Random) -> Option<(PureState, f64)> {
    (0..1000).find_map(|_| {
        let (mut state, mut norm2) = (state.clone(), 1.0);
        (state.measure(ends, &mut norm2, random) == is_singlet).then_some((state, norm2))
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, ..crate::testing::seeded() })]

    #[test]
    fn a_failed_measurement_leaves_the_projected_state(seed: u64) {
        let random = &mut Random::for_test(seed);
        let state = some_state(random);
        let ends = some_ends(&state, random);
        let expected = without_singlet(&Tensor::of(&state), [ends[0], state.quantum_links() + ends[1]]);
        prop_assume!(expected.norm2() > 0.02);
        let (failed, norm2) = outcome(&state, ends, false, random).unwrap();
        prop_assert!(Tensor::of(&failed).distance_to(&expected) < ROUNDING);
        prop_assert!((norm2 - expected.norm2()).abs() < ROUNDING);
    }

    /// So a later gluon that cannot tell the two partons apart has the same rate, in the mean over the outcomes.
    #[test]
    fn a_measurement_keeps_each_correlator_that_treats_its_pair_as_one(seed: u64) {
        let random = &mut Random::for_test(seed);
        let state = some_state(random);
        let ends = some_ends(&state, random);
        let failure = without_singlet(&Tensor::of(&state), [ends[0], state.quantum_links() + ends[1]]).norm2();
        prop_assume!((0.02..0.98).contains(&failure));
        let mut currents: Vec<f64> = (0..state.partons()).map(|_| random.uniform()).collect();
        currents[state.owners[0][ends[0]]] = currents[state.owners[1][ends[1]]];
        let rate = |state: &PureState| -> f64 {
            let color = evolving(state);
            let of = |l: Parton| color.shares(l, 0.0, |k| 0.5 * (currents[l] - currents[k]).powi(2));
            Parton::first(state.partons()).flat_map(of).sum()
        };
        let [failed, found] = [false, true].map(|is_singlet| outcome(&state, ends, is_singlet, random).unwrap().0);
        let mean = failure * rate(&failed) + (1.0 - failure) * rate(&found);
        prop_assert!((mean - Tensor::of(&state).emission_norm2(|parton| currents[parton])).abs() < ROUNDING);
    }

    #[test]
    fn measuring_every_link_gives_a_colour_flow(links in 2..=6usize, gluons in 0..=6usize, seed: u64) {
        let random = &mut Random::for_test(seed);
        let gluons = gluons.min(links);
        let mut state = random_state(links, gluons, random);
        let places: Vec<f64> = (0..state.partons()).map(|_| random.uniform()).collect();
        let mut measurements = 0;
        state.measure_down_to(0, |i, j| (places[i] - places[j]).abs(), random, |_| measurements += 1);
        prop_assert_eq!(measurements, links);
        let flow = state.flow();
        prop_assert_eq!(flow.iter().filter(|node| node.is_gluon()).count(), gluons);
        prop_assert_eq!(flow.iter().filter(|node| node.has_next()).count(), links);
        for (parton, node) in Parton::with(flow.iter()).filter(|(_, node)| node.has_next()) {
            prop_assert!(node.next(Side::Ket) != parton);
            prop_assert!(flow[node.next(Side::Ket)].prev(Side::Ket) == parton);
        }
    }
}

#[test]
fn a_singlet_is_found_as_often_as_the_projector_says() {
    const TRIES: usize = 20_000;
    let random = &mut Random::for_test(3);
    for gluons in 0..=2 {
        let state = random_state(3, gluons, random);
        let expected = 1.0 - without_singlet(&Tensor::of(&state), [0, 4]).norm2();
        let found = (0..TRIES).map(|_| f64::from(state.clone().measure([0, 1], &mut 1.0, random)));
        let (mean, error) = crate::testing::mean_and_error(found);
        // The error is 0.0035 at most. Leaving out the eigenvalue would take a ninth of the mean for each gluon.
        assert!((mean - expected).abs() < 4.0 * error, "{mean} ± {error} is not {expected}");
    }
}
