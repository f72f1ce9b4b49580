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

fn main() {
    divan::main();
}
