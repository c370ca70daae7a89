//! What the fuzz targets share.

mod draw;

pub use draw::draw;

/// Generates a parser from `main.plr`, which may import `lib.plr`.
///
/// # Panics
///
/// If the result is neither a parser nor an error that says something.
pub fn generate(main: &str, library: &str) {
    match parlour::cli::generate_in_memory(&[("main.plr", main), ("lib.plr", library)]) {
        Ok(parser) => assert!(parser.text.contains("pub fn parse_")),
        Err(error) => assert!(error.to_string().contains("error")),
    }
}
