//! The errors for scanners that grow too large.

use super::nfa::STATE_LIMIT;
use crate::diagnostic::{Diagnostic, Kind, Span};

/// The most classes of characters that a parser's patterns may tell apart.
pub(super) const CLASS_LIMIT: usize = 10_000;

const HELP: &str = "states multiply where a pattern must count or remember characters, as in \
                    `.*a.{20}`; match more loosely and check the text in an action, or use a \
                    `scan` token";

pub(super) fn one_pattern(name: &str, span: Span) -> Box<Diagnostic> {
    let message = format!(
        "the pattern of {name} is too large for the scanner's limit of {STATE_LIMIT} states"
    );
    let diagnostic = Diagnostic::new(Kind::Limit, message).label(span, "");
    Box::new(diagnostic.help(HELP))
}

/// `largest` holds the names and places of the patterns that are most to blame.
pub(super) fn all_patterns(largest: &[(String, Span)]) -> Box<Diagnostic> {
    let names: Vec<_> = largest.iter().map(|(name, _)| name.as_str()).collect();
    let message = format!(
        "the patterns are together too large for the scanner's limit of {STATE_LIMIT} states, \
         above all {}",
        names.join(", ")
    );
    let mut diagnostic = Diagnostic::new(Kind::Limit, message);
    for &(_, span) in largest {
        diagnostic = diagnostic.label(span, "");
    }
    Box::new(diagnostic.help(HELP))
}

pub(super) fn classes(last: Option<Span>) -> Box<Diagnostic> {
    let message =
        format!("the patterns tell apart more than the limit of {CLASS_LIMIT} kinds of character");
    let mut diagnostic = Diagnostic::new(Kind::Limit, message);
    if let Some(span) = last {
        diagnostic = diagnostic.label(span, "this pattern names the most");
    }
    Box::new(diagnostic.help("put characters that mean the same in one class, as in `[abc]`"))
}
