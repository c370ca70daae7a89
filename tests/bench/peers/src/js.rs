//! JavaScript by `oxc_parser`.

pub use oxc_allocator::Allocator;
use oxc_parser::Parser;
use oxc_span::SourceType;

/// Builds the tree in `arena`, and returns how many statements the script has at its top level.
pub fn oxc(arena: &Allocator, input: &str) -> Option<usize> {
    let parsed = Parser::new(arena, input, SourceType::script()).parse();
    let statements = parsed.program.directives.len() + parsed.program.body.len();
    parsed.diagnostics.is_empty().then_some(statements)
}
