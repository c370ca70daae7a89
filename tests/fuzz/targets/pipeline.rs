//! Any text through every stage. A form feed ends `main.plr` and starts `lib.plr`.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (main, library) = text.split_once('\x0c').unwrap_or((text, ""));
    parlour_fuzz::generate(main, library);
});
