//! The tokens of real languages.

use super::Random;

fn literals(prefix: &str, texts: &str) -> String {
    let items = texts.split_whitespace().enumerate();
    let items = items.map(|(index, text)| format!("token {prefix}{index} = {text:?};\n"));
    items.collect()
}

pub(crate) fn json() -> String {
    let rest = r##"
        token Str = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
        token Num = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
        skip r"[ \t\r\n]+";
    "##;
    literals("P", "{ } [ ] , : true false null") + rest
}

pub(crate) const JSON_PIECES: &str =
    "{|}|[|]|,|:|true|fals|null|\"|\"|\\|\\u12|ab|é|變|0|17|-|.|e|+| |\n|\t";

pub(crate) fn javascript() -> String {
    let keywords = "break case catch continue debugger default delete do else finally for function \
        if in instanceof new return switch this throw try typeof var void while with class const \
        enum export extends import super null true false";
    let operators = "{ } ( ) [ ] . ; , < > <= >= == != === !== + - * % ++ -- << >> >>> & | ^ ! ~ \
        && || ? : = += -= *= %= <<= >>= >>>= &= |= ^= / /=";
    let rest = r##"
        fragment Escape = r"\\u[0-9a-fA-F]{4}";
        fragment Start = r"[\p{ID_Start}$_]" | Escape;
        fragment Part = r"[\p{ID_Continue}$\u200C\u200D]" | Escape;
        token Name = Start Part*;
        token Ident = Name except keywords;
        token Num = r"0[xX][0-9a-fA-F]+|([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?"
            if !next(r"[\p{ID_Continue}$\\]");
        token Str = r#""([^"\\\n\r\u2028\u2029]|\\(?s:.)|\\\r\n)*""#
            | r"'([^'\\\n\r\u2028\u2029]|\\(?s:.)|\\\r\n)*'";
        fragment InClass = r"\[([^\]\\\n\r]|\\[^\n\r])*\]" | r"\\[^\n\r]";
        token Regex = "/" (r"[^*/\\\[\n\r]" | InClass) (r"[^/\\\[\n\r]" | InClass)* "/" Part*;
        token PostIncrement = "++" if !line_break;
        token AutoSemi = inserted if line_break || next("}") || end;
        skip r"[\t\v\f\uFEFF\p{Zs}\n\r\u2028\u2029]+";
        skip r"//[^\n\r\u2028\u2029]*";
        skip "/*" .. "*/";
        skip r"#![^\n]*" if start;
    "##;
    literals("K", keywords) + &literals("P", operators) + rest
}

pub(crate) const JAVASCRIPT_PIECES: &str = "if|in|stanceof|func|tion|do|x|$|_|é|變|\\u0061|\\u00|\\|\
    0|0x|1|.|e|+|++|>|>>|=|/|/|*|/*|*/|//|[|]|}|\"|'| | |\n|\r|\u{2028}|\u{2003}|—|#!";

/// Made-up words, the same on each call.
pub(crate) fn words(count: usize) -> Vec<String> {
    let mut random = Random::new(7);
    let mut words = std::collections::BTreeSet::new();
    while words.len() < count {
        let letters =
            (0..3 + random.below(9)).map(|_| random.pick(b"aabcdeefghiijklmnooprrsstuvw_"));
        words.insert(letters.map(char::from).collect());
    }
    words.into_iter().collect()
}

pub(crate) fn sql(keywords: usize) -> String {
    let keyword = |(index, word)| format!("token K{index} = r\"(?i){word}\";\n");
    let keywords: String = words(keywords).iter().enumerate().map(keyword).collect();
    let rest = r#"
        token Name = r"[A-Za-z_\x80-\x{10FFFF}][A-Za-z_0-9$\x80-\x{10FFFF}]*";
        token Ident = Name except keywords;
        token Num = r"[0-9]+(\.[0-9]+)?";
        token Str = r"'([^']|'')*'";
        skip r"[ \t\n]+" | r"--[^\n]*";
    "#;
    keywords + &literals("P", "( ) , ; . * + - < > <= >= <> =") + rest
}
