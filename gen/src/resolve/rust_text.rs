//! Prepares the user's expressions, bounds and patterns for the output.

use super::rust_scope::RustScope;
use super::{Action, Code, CodePiece, Type, WrittenType, WrittenTypeId};
use crate::diagnostic::{Diagnostic, Sources};
use crate::syntax::{self, Lexed, LexemeKind, ParameterKind, Rust, block_comment_length};
use crate::util::{IdVec, Map, Sorting};

/// The parameters that are in scope.
pub(super) struct Generics<'a> {
    pub parameters: &'a [syntax::Parameter],
    /// What they are called here. An extension may have its own names for them.
    pub names: Vec<&'a str>,
    /// The `where` clause, if it is in the same file.
    pub bounds: Option<Rust>,
}

impl<'a> Generics<'a> {
    pub(super) const NONE: &'static Generics<'static> = &Generics {
        parameters: &[],
        names: Vec::new(),
        bounds: None,
    };

    pub(super) fn of(parameters: &'a [syntax::Parameter], bounds: Option<Rust>) -> Self {
        let mut generics = Self {
            parameters,
            names: Vec::new(),
            bounds,
        };
        generics.rename(parameters);
        generics
    }

    pub(super) fn rename(&mut self, parameters: &'a [syntax::Parameter]) {
        self.names = parameters
            .iter()
            .map(|parameter| parameter.name.text.as_str())
            .collect();
    }

    pub(super) fn position(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|known| *known == name)
    }

    pub(super) fn code_parameter(&self, name: &str) -> Option<usize> {
        let is_code =
            |&index: &usize| matches!(self.parameters[index].kind, ParameterKind::Code { .. });
        self.position(name).filter(is_code)
    }
}

pub(super) struct RustWriter<'a> {
    pub lexed: Lexed<'a>,
    pub sources: &'a Sources,
    pub scope: &'a RustScope<'a>,
    pub generics: &'a Generics<'a>,
    pub types: &'a mut IdVec<WrittenTypeId, WrittenType>,
    pub errors: &'a mut Vec<Diagnostic>,
}

/// The pieces of a `Code` so far.
struct Pieces {
    done: Vec<CodePiece>,
    text: String,
}

impl Pieces {
    fn push(&mut self, piece: Option<CodePiece>) {
        if !self.text.is_empty() {
            self.done
                .push(CodePiece::Text(std::mem::take(&mut self.text)));
        }
        self.done.extend(piece);
    }
}

impl<'a> RustWriter<'a> {
    /// `bound` are the variables of the arm, which hide parameters of the same name.
    pub(super) fn action(&mut self, action: &syntax::Action, bound: &[&str]) -> Action {
        let mut code = self.write(action.code, bound, false, &action.exits);
        if action.needs_parentheses {
            code.pieces.insert(0, CodePiece::Text("(".to_owned()));
            code.pieces.push(CodePiece::Text(")".to_owned()));
        }
        Action {
            code,
            is_block: action.is_block,
            is_fallible: action.is_fallible,
        }
    }

    pub(super) fn code(&mut self, code: Rust, bound: &[&str]) -> Code {
        self.write(code, bound, false, &[])
    }

    /// Bounds that mean the same in another file.
    pub(super) fn portable_code(&mut self, code: Rust) -> Code {
        self.write(code, &[], true, &[])
    }

    /// A pattern without its comments and line breaks.
    pub(super) fn one_line(&self, code: Rust) -> String {
        let mut text = String::new();
        for at in code.start..code.end {
            if at > code.start && self.has_space_before(at) {
                text.push(' ');
            }
            text.push_str(self.moved_down(at));
        }
        text
    }

    /// Whether a space goes before a lexeme when Rust is put on one line.
    pub(super) fn has_space_before(&self, at: usize) -> bool {
        !self.lexed.gap_before(at).is_empty()
            && !matches!(self.lexed.text_before(at), "<" | "(" | "[")
            && !matches!(self.lexed.text(at), ">" | ")" | "]" | ",")
    }

    /// A lexeme's text, as it has to be one module further down.
    pub(super) fn moved_down(&self, at: usize) -> &'a str {
        let lexed = self.lexed;
        let text = lexed.text(at);
        let starts_path = text == "super"
            && matches!(lexed.text(at + 1), "::" | "as")
            && (lexed.text_before(at) != "::" || lexed.text_before(at - 1) == "self");
        if starts_path { "super::super" } else { text }
    }

    /// The parameter whose type the word at `at` names, if any.
    pub(super) fn type_parameter(&self, at: usize) -> Option<usize> {
        let lexed = self.lexed;
        if self.generics.names.is_empty() || !lexed.is_word(at) {
            return None;
        }
        let index = self.generics.position(lexed.text(at))?;
        let is_other = matches!(
            self.generics.parameters[index].kind,
            ParameterKind::Code { .. }
        ) || matches!(
            (lexed.text_before(at), lexed.text(at + 1)),
            ("::" | ".", _) | (_, "!") | ("<" | ",", "=") | ("<", ":")
        );
        (!is_other).then_some(index)
    }

    /// The segments of the path that starts at `at`, and the index after them.
    pub(super) fn path(&self, mut at: usize) -> Option<(Vec<&'a str>, usize)> {
        let lexed = self.lexed;
        let is_path = lexed.is_word(at)
            && !matches!(
                (lexed.text_before(at), lexed.text(at + 1)),
                ("::" | ".", _) | ("<" | ",", "=") | ("<", ":")
            )
            && (!syntax::is_keyword(lexed.text(at))
                || matches!(lexed.text(at), "self" | "super" | "crate"));
        if !is_path {
            return None;
        }
        let mut segments = vec![lexed.text(at)];
        while lexed.text(at + 1) == "::" && lexed.is_word(at + 2) {
            at += 2;
            segments.push(lexed.text(at));
        }
        Some((segments, at + 1))
    }

    fn write(
        &mut self,
        code: Rust,
        bound: &[&str],
        is_portable: bool,
        exits: &[std::ops::Range<u32>],
    ) -> Code {
        let lexed = self.lexed;
        let mut ends: Map<_, _> = exits.iter().map(|exit| (exit.start, exit.end)).collect();
        let mut open_exits = Vec::new();
        let mut pieces = Pieces {
            done: Vec::new(),
            text: String::new(),
        };
        let mut at = code.start;
        while at < code.end {
            if at > code.start {
                self.write_gap(at, &mut pieces);
            }
            if let Some(end) = ends.remove(&lexed.span(at).start) {
                pieces.push(Some(CodePiece::ExitStart));
                open_exits.push(end);
            }
            if let Some(index) = self
                .type_parameter(at)
                .filter(|_| !bound.contains(&lexed.text(at)))
            {
                at = self.write_parameter(at, index, &mut pieces);
            } else if is_portable && let Some((path, end)) = self.path(at) {
                let path = self.scope.spelled(path);
                if path[0] == "super" {
                    pieces.text.push_str("super::");
                }
                pieces.text.push_str(&path.join("::"));
                at = end;
            } else {
                pieces.text.push_str(self.moved_down(at));
                at += 1;
            }
            while open_exits
                .pop_if(|end| *end <= lexed.span(at - 1).end)
                .is_some()
            {
                pieces.push(Some(CodePiece::ExitEnd));
            }
        }
        pieces.push(None);
        Code {
            span: lexed.rust_span(code),
            pieces: pieces.done,
            mentions: mentions(lexed, code),
        }
    }

    /// Writes the mention of a parameter at `at`, and returns the index after it.
    fn write_parameter(&mut self, at: usize, index: usize, pieces: &mut Pieces) -> usize {
        let parameter = &self.generics.parameters[index];
        let (ty, end) = match parameter.kind {
            ParameterKind::Symbol { pinned: Some(_) } => (Type::Parameter(index), at + 1),
            ParameterKind::Macro { .. } if self.has_type_arguments(at) => {
                self.applied_in_code(at, index)
            }
            ParameterKind::Macro { .. } => {
                pieces.text.push_str(self.lexed.text(at));
                return at + 1;
            }
            _ => {
                pieces.text.push_str(&parameter.name.text);
                return at + 1;
            }
        };
        let is_qualifier = self.lexed.text(end) == "::";
        if is_qualifier {
            pieces.text.push('<');
        }
        pieces.push(Some(CodePiece::Type(ty)));
        if is_qualifier {
            pieces.text.push('>');
        }
        end
    }

    /// Writes the white space and comments before a lexeme.
    fn write_gap(&self, at: usize, pieces: &mut Pieces) {
        let mut gap = self.lexed.gap_before(at);
        if gap.len() < 2 && gap != "\n" {
            return pieces.text.push_str(gap);
        }
        let mut line = self.sources.line(self.lexed.span(at - 1))
            + self.lexed.text_before(at).matches('\n').count();
        while let Some(first) = gap.chars().next() {
            let length = match gap.as_bytes() {
                [b'/', b'*', ..] => block_comment_length(gap.as_bytes()).unwrap_or(gap.len()),
                [b'/', b'/', ..] => gap.find('\n').unwrap_or(gap.len()),
                _ => first.len_utf8(),
            };
            let (part, rest) = gap.split_at(length);
            if first == '\n' {
                pieces.push(Some(CodePiece::LineEnd(line)));
                line += 1;
            } else {
                pieces.text.push_str(part);
                if first == '/' {
                    line += part.matches('\n').count();
                }
            }
            gap = rest;
        }
    }
}

/// The identifiers that may name a variable, sorted.
fn mentions(lexed: Lexed, code: Rust) -> Vec<String> {
    let mut names = Vec::new();
    // Inside a macro call, strings may be formats and `name:` may be anything.
    let mut macro_end = 0;
    for at in code.start..code.end {
        let text = lexed.text(at);
        match lexed.kind(at) {
            LexemeKind::Word => {
                let (before, next) = (lexed.text_before(at), lexed.text(at + 1));
                if next == "!" && !syntax::is_keyword(text) {
                    macro_end = macro_end.max(lexed.after(at + 2));
                    continue;
                }
                let is_declared =
                    next == ":" && at >= macro_end && !text.starts_with(char::is_uppercase);
                if !is_declared && !matches!(before, "." | "::") {
                    names.push(text);
                }
            }
            LexemeKind::String if at < macro_end => format_captures(text, &mut names),
            _ => {}
        }
    }
    names.order();
    names.dedup();
    names.into_iter().map(str::to_owned).collect()
}

/// Adds the `name` of each `{name}`, `{name:?}` and `{:name$}`.
fn format_captures<'a>(mut format: &'a str, names: &mut Vec<&'a str>) {
    let is_part_of_name = |c: char| c.is_alphanumeric() || c == '_';
    while let Some((_, rest)) = format.split_once('{') {
        if let Some(rest) = rest.strip_prefix('{') {
            format = rest;
            continue;
        }
        let Some((inside, rest)) = rest.split_once('}') else {
            return;
        };
        let (argument, options) = inside.split_once(':').unwrap_or((inside, ""));
        let counts = options
            .split_inclusive('$')
            .filter_map(|part| part.strip_suffix('$'));
        let counts = counts.filter_map(|part| part.rsplit(|c| !is_part_of_name(c)).next());
        for name in counts
            .map(|name| name.trim_start_matches('0'))
            .chain([argument.trim_end()])
        {
            if name.starts_with(|c: char| !c.is_ascii_digit()) && name.chars().all(is_part_of_name)
            {
                names.push(name);
            }
        }
        format = rest;
    }
}
