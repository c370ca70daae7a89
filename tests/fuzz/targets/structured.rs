//! Grammars whose syntax and names are right, so that they reach the later stages.

#![no_main]

libfuzzer_sys::fuzz_target!(|choices: &[u8]| {
    let (main, library) = parlour_fuzz::draw(choices);
    if std::env::var_os("SHOW_GRAMMAR").is_some() {
        eprintln!("{main}\n// lib.plr\n{library}");
    }
    parlour_fuzz::generate(&main, &library);
});
