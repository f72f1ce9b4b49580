//! Micro-benchmarks: `cargo bench --features internals`.

use deductor::internals::timing;
use divan::Bencher;

#[divan::bench]
fn pdf_value(bencher: Bencher) {
    bencher.bench_local(timing::pdf_value());
}

#[divan::bench(args = [5, 12, 25, 100, 1000])]
fn clustering(bencher: Bencher, particles: usize) {
    bencher.bench_local(timing::clustering(particles));
}

#[divan::bench(args = [12, 100, 1000])]
fn thrust(bencher: Bencher, particles: usize) {
    bencher.bench_local(timing::thrust(particles));
}

#[divan::bench(args = [1, 6, 100])]
fn color_emissions(bencher: Bencher, max_terms: usize) {
    bencher.bench_local(timing::color_emissions(max_terms));
}

#[divan::bench(args = ["u g > u g l", "u u > u u l", "g g > g g h", "u g > u g g l", "u g > u g g g l", "g g > g g g g", "g g > g g g g h"])]
fn born_color(bencher: Bencher, process: &str) {
    bencher.bench_local(timing::born_color(process));
}

#[divan::bench(args = [3, 6, 12, 25], sample_size = 2000)]
fn jet_veto_from_card(bencher: Bencher, partons: usize) {
    bencher.bench_local(timing::jet_veto(partons, true));
}

#[divan::bench(args = [3, 6, 12, 25], sample_size = 2000)]
fn jet_veto_in_rust(bencher: Bencher, partons: usize) {
    bencher.bench_local(timing::jet_veto(partons, false));
}

fn main() {
    divan::main();
}
