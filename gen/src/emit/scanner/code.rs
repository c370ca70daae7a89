//! Lines and blocks of Rust, indented when they are printed.

/// A block of plain lines is put on one line if that is no longer than this.
const SHORT: usize = 96;
/// The most characters on a line of numbers.
const WIDE: usize = 100;

#[derive(Debug)]
pub(super) enum Code {
    Line(String),
    /// What comes before the braces, and what is inside them.
    Block(String, Vec<Code>),
}

pub(super) fn line(text: impl Into<String>) -> Code {
    Code::Line(text.into())
}

pub(super) fn block(head: impl Into<String>, body: Vec<Code>) -> Code {
    let head = head.into();
    let mut short = format!("{head} {{");
    for code in &body {
        match code {
            // On one line, this would look like an `else if` without its `else`.
            Code::Line(text) if short.ends_with('}') && text.starts_with("if ") => {
                return Code::Block(head, body);
            }
            Code::Line(text) if short.len() + text.len() < SHORT && !text.starts_with("//") => {
                short.push(' ');
                short.push_str(text);
            }
            _ => return Code::Block(head, body),
        }
    }
    Code::Line(short + " }")
}

pub(super) fn print(codes: &[Code], depth: usize, out: &mut String) {
    let indent = "\t".repeat(depth);
    for code in codes {
        out.push_str(&indent);
        match code {
            Code::Line(text) => out.push_str(text),
            Code::Block(head, body) => {
                out.push_str(head);
                out.push_str(" {\n");
                print(body, depth + 1, out);
                out.push_str(&indent);
                out.push_str(if head.starts_with("let ") { "};" } else { "}" });
            }
        }
        out.push('\n');
    }
}

/// A `static` array, followed by a blank line.
pub(super) fn array<T: std::fmt::Debug>(name: &str, ty: &str, items: &[T], out: &mut String) {
    use std::fmt::Write;
    let _ = writeln!(out, "static {name}: [{ty}; {}] = [", items.len());
    let mut line_start = out.len();
    for item in items {
        let space = if out.len() == line_start { "\t" } else { "" };
        let _ = write!(out, "{space}{item:?},");
        if out.len() - line_start > WIDE {
            out.push('\n');
            line_start = out.len();
        }
    }
    out.push_str(if out.len() == line_start {
        "];\n\n"
    } else {
        "\n];\n\n"
    });
}
