//! Syntax errors in a JavaScript programmer's words.
//!
//! The parser lists every token that could have come, which may be forty.

/// A long list of tokens that goes by one name.
struct Summary {
    name: &'static str,
    /// A token that is expected exactly when the whole list is.
    sign: &'static str,
    /// The tokens outside the list that can be expected together with it.
    others: &'static [&'static str],
}

/// The first that fits is used.
const SUMMARIES: [Summary; 3] = [
    Summary {
        name: "a statement",
        sign: "`debugger`",
        others: &[
            "`case`",
            "`default`",
            "`else`",
            "`finally`",
            "`}`",
            "end of input",
        ],
    },
    Summary {
        name: "an expression",
        sign: "`typeof`",
        others: &["`)`", "`,`", "`;`", "`]`", "`var`"],
    },
    Summary {
        name: "an operator",
        sign: "`*`",
        others: &["`)`", "`,`", "`:`", "`;`", "`]`", "`}`"],
    },
];

/// Rewords the parser's `message`. `rest` is the source from the start of `found`.
pub(crate) fn reword(message: &str, expected: &[&str], found: &str, rest: &str) -> String {
    if let Some(fault) = malformed_token(expected, found, rest) {
        return fault.to_owned();
    }
    let summary = SUMMARIES.iter().find(|each| expected.contains(&each.sign));
    let (Some(summary), Some((_, found))) = (summary, message.split_once(", found ")) else {
        return message.to_owned();
    };
    let others = summary.others.iter().filter(|one| expected.contains(one));
    let others: Vec<&str> = others.copied().collect();
    let name = summary.name;
    match others.split_last() {
        None => format!("expected {name}, found {found}"),
        Some((only, [])) => format!("expected {name} or {only}, found {found}"),
        Some((last, middle)) => {
            format!(
                "expected {name}, {} or {last}, found {found}",
                middle.join(", ")
            )
        }
    }
}

/// If the source starts like a token that would fit, and yet was refused, that token is at fault.
fn malformed_token(expected: &[&str], found: &str, rest: &str) -> Option<&'static str> {
    let fits = |token| expected.contains(&token);
    match rest.as_bytes() {
        [b'/', b'*', ..] => Some("this comment is never closed"),
        [b'/', ..] if fits("a regular expression") => {
            Some("this regular expression is not closed on its line")
        }
        [b'"' | b'\'', ..] if fits("a string") => {
            Some("this string is not closed on its line, or has a bad `\\x` or `\\u` escape")
        }
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] if fits("a number") => {
            Some("this number is malformed, or runs into a name")
        }
        [b'\\', ..] if found == "\\" => {
            Some("a backslash in a name must be followed by `u` and four hexadecimal digits")
        }
        _ => None,
    }
}
