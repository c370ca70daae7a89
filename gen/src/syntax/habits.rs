//! Recognises the notation of yacc, LALRPOP and BNF where reading has failed.

use super::{Lexed, LexemeKind};
use crate::diagnostic::{Diagnostic, suggest};

const RULE_FORMS: &str =
    "write a rule as `Name: Type = a b;`, or with several arms as `Name: Type { a, b }`";
const BINDING: &str = "bind a symbol's value with `x:Symbol`, and use `x` in the action";

/// Adds a help to an error at lexeme `at`, if that looks like another tool's notation.
pub(super) fn explain(lexed: Lexed, at: usize, error: Diagnostic) -> Diagnostic {
    match in_notation(lexed, at) {
        Some(help) => error.help(help),
        None => error,
    }
}

fn in_notation(lexed: Lexed, at: usize) -> Option<String> {
    let text = lexed.text(at);
    if lexed.kind(at) == LexemeKind::Char {
        let inner = text.trim_start_matches('b').get(1..)?.strip_suffix('\'')?;
        let inner = match inner {
            "\"" => "\\\"",
            "\\'" => "'",
            other => other,
        };
        return Some(format!("a literal has double quotes: `\"{inner}\"`"));
    }
    let help = match (text, lexed.text(at + 1)) {
        ("%", directive) => yacc_directive(directive),
        ("::", "=") | ("->", _) | ("<", "-") | (":", "=") => RULE_FORMS,
        ("<", "mut") => "write `<mut x:Symbol>` as `mut x:Symbol`",
        ("<", _) if lexed.text(at + 2) == ":" => "write `<x:Symbol>` as `x:Symbol`",
        ("<", _) => {
            "no `<...>` is needed to select a value: literals and untyped rules are left out of it"
        }
        ("@", "L" | "R") => {
            "an action sees its alternative's place as `span`; see also `Spanned<X>`"
        }
        ("[", _) => "an optional part is `(...)?`, and a set of characters is `r\"[...]\"`",
        ("/", _) => "`|` separates alternatives, and a regular expression is `r\"...\"`",
        _ => return None,
    };
    Some(help.to_owned())
}

fn yacc_directive(directive: &str) -> &'static str {
    match directive {
        "token" => "declare a token with its pattern, as in `token Name = r\"[a-z]+\";`",
        "left" | "right" | "nonassoc" | "precedence" => {
            "list levels loosest first, as in `precedence { left \"+\" \"-\"; left \"*\"; }`"
        }
        "prec" => "write `#[prec(Name)]` before the arm",
        "start" => "write `start` before the rule's definition",
        "empty" => "the empty sequence is `()`",
        "type" | "union" => "give each rule its type, as in `Name: Type = ...;`",
        _ => "a grammar has no `%` sections; `parlour import FILE.y` converts one from yacc",
    }
}

/// A help for an item that starts as only another tool's would.
pub(super) fn at_item_start(lexed: Lexed, at: usize) -> Option<&'static str> {
    let next = lexed.text(at + 1);
    let names_something = lexed.is_word(at + 1);
    Some(match lexed.text(at) {
        "pub" if names_something || next == "(" => {
            "an entry point is marked `start`; importers see every item that is not `private`"
        }
        "grammar" if names_something || matches!(next, ";" | "(") => {
            "a file needs no header; pass a value to the actions with `context name: Type;`"
        }
        "extern" if next == "{" => {
            "declare your own lexer with `input Token;` and `token Plus = match Token::Plus;`"
        }
        "match" if next == "{" => {
            "declare tokens with `token Name = r\"...\";`, and what lies between with `skip r\"...\";`"
        }
        "fn" | "struct" | "enum" | "impl" | "const" | "static" | "type" | "mod" | "trait"
            if names_something =>
        {
            "define Rust items in your crate, and bring them in with `use`"
        }
        "left" | "right" | "nonassoc" if !matches!(next, ":" | "=" | "{" | "<") => {
            "levels go inside `precedence { ... }`"
        }
        "include" if lexed.kind(at + 1) == LexemeKind::String => "write `import \"file.plr\";`",
        _ => return None,
    })
}

/// The item word that was probably meant at `at`, where a name or a string follows a near miss.
pub(super) fn misspelt_item_word(lexed: Lexed, at: usize) -> Option<&'static str> {
    const WORDS: [&str; 11] = [
        "start",
        "token",
        "skip",
        "fragment",
        "import",
        "extend",
        "private",
        "context",
        "error",
        "input",
        "transform",
    ];
    let word = lexed.text(at);
    let is_followed = matches!(lexed.kind(at + 1), LexemeKind::Word | LexemeKind::String);
    if !lexed.is_word(at) || !is_followed || WORDS.contains(&word) || lexed.text(at + 1) == "where"
    {
        return None;
    }
    suggest(word, WORDS)
}

/// A help for `Name: a b | c ;`, where what follows the `:` at `at` was taken for a type.
pub(super) fn in_rule_type(lexed: Lexed, mut at: usize) -> Option<&'static str> {
    if lexed.text(at) != ":" {
        return None;
    }
    while !lexed.is_end(at) && lexed.text(at) != "=" {
        if matches!(lexed.text(at), ";" | "|") {
            return Some(RULE_FORMS);
        }
        if lexed.text(at) == "{" && !matches!(lexed.text(lexed.after(at)), ";" | "|") {
            break;
        }
        at = lexed.after(at);
    }
    None
}

/// The place and help for `<>`, `$1` or `$$` in an action.
pub(super) fn in_action(lexed: Lexed, start: usize, end: usize) -> Option<(usize, &'static str)> {
    let is_placeholder = |&at: &usize| match (lexed.text(at), lexed.text(at + 1)) {
        ("<", ">") => lexed.text_before(at) != "::",
        ("$", next) => next == "$" || lexed.kind(at + 1) == LexemeKind::Number,
        _ => false,
    };
    (start..end).find(is_placeholder).map(|at| (at, BINDING))
}
