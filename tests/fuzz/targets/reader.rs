//! Any bytes through the decoder, the grammar reader and the drawing of their errors.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Err(errors) = parlour::cli::read_in_memory(bytes) {
        assert!(errors.starts_with("error") || errors.starts_with("warning"));
    }
});
