//! Every input goes to every parser, so the samples in `tests/fixtures/samples` seed them all.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for (_, parse) in deductor::internals::fuzz::PARSERS {
        parse(bytes);
    }
});
