//! A build script that takes its settings as arguments, so that tests can see all that one prints.
//!
//! `out=DIR` is an output directory, `include=DIR` an include directory, and the rest are grammars.

fn main() -> Result<(), parlour::Error> {
    let mut build = parlour::Build::new();
    for argument in std::env::args().skip(1) {
        build = match argument.split_once('=') {
            Some(("out", directory)) => build.out_dir(directory),
            Some(("include", directory)) => build.include_dir(directory),
            _ => build.grammar(argument),
        };
    }
    build.run()
}
