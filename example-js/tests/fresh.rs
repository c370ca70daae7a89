//! The checked-in parsers are what today's grammar and generator give.

use std::fs;
use std::path::Path;

#[test]
fn the_checked_in_parsers_are_fresh() {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    let fresh = Path::new(env!("CARGO_TARGET_TMPDIR")).join("example-js-parsers");
    let built = parlour::Build::new()
        .grammar(package.join("grammar/es5.plr"))
        .grammar(package.join("grammar/extended.plr"))
        .out_dir(&fresh)
        .run();
    built.unwrap_or_else(|error| panic!("{error}"));

    for file in ["es5.rs", "extended.rs"] {
        let checked_in = fs::read(package.join("src/generated").join(file)).unwrap();
        assert!(
            checked_in == fs::read(fresh.join(file)).unwrap(),
            "example-js/src/generated/{file} is stale: run `example-js/refresh` and commit the result"
        );
    }
}
