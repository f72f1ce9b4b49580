//! Micro-benchmarks: `cargo bench --features internals`.

use deductor::internals::timing;
use divan::Bencher;

#[divan::bench]
fn pdf_value(bencher: Bencher) {
    bencher.bench_local(timing::pdf_value());
}

#[divan::bench(args = [5, 12, 25])]
fn clustering(bencher: Bencher, partons: usize) {
    bencher.bench_local(timing::clustering(partons));
}

#[divan::bench(args = [1, 6, 100])]
fn color_emissions(bencher: Bencher, max_terms: usize) {
    bencher.bench_local(timing::color_emissions(max_terms));
}

fn main() {
    divan::main();
}
