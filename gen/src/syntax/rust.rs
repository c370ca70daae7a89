//! The Rust inside a grammar: syn checks each piece, and says where an action ends.

use proc_macro2::TokenStream;
use syn::parse::{Parse, ParseStream, Parser};

use super::reader::{Read, Reader, error};
use super::{
    Action, Binding, LexemeKind, MAX_RUST_CHAIN, Name, Rust, Use, habits, is_keyword, rust_facts,
};
use crate::diagnostic::{Diagnostic, Kind, Span};

impl Reader<'_> {
    /// A name that becomes a Rust identifier.
    pub(super) fn rust_name(&mut self, what: &str) -> Read<Name> {
        let name = self.name(what)?;
        if is_keyword(&name.text) {
            let message = format!("`{}` is a keyword of Rust", name.text);
            return Err(error(name.span, message, "choose another name"));
        }
        Ok(name)
    }

    pub(super) fn ty(&mut self) -> Read<Rust> {
        let start = self.at;
        let end = self.lexed.type_end(start);
        if end == start {
            return Err(self.expected("a type"));
        }
        self.rust(end, "type", syn::Type::parse)?;
        Ok(Rust {
            start,
            end: self.at,
        })
    }

    /// The predicates after the `where` that is next, without a last comma.
    pub(super) fn bounds(&mut self) -> Read<Option<Rust>> {
        let start = self.at + 1;
        let (_, end) = self.lexed.type_list(start);
        self.rust(end, "`where` clause", syn::WhereClause::parse)?;
        let end = self.at - usize::from(self.lexed.text_before(self.at) == ",");
        Ok((end > start).then_some(Rust { start, end }))
    }

    /// A pattern and its `:`.
    pub(super) fn binding(&mut self) -> Read<Binding> {
        let start = self.at;
        let mut parentheses = 0;
        let names = if self.eat("_") {
            Vec::new()
        } else if self.lexed.is_word(start) {
            self.at += usize::from(self.peek() == "mut" && self.peek_second() != ":");
            vec![self.rust_name("a name")?.text]
        } else {
            let pattern = self.rust(self.lexed.after(start), "pattern", syn::Pat::parse_single)?;
            // Parentheses let any pattern stand before the `:`, but rustc would call them unused.
            if let syn::Pat::Paren(inner) = &pattern {
                parentheses = usize::from(!matches!(*inner.pat, syn::Pat::Or(_)));
            }
            rust_facts::bound_names(&pattern)
        };
        let pattern = Rust {
            start: start + parentheses,
            end: self.at - parentheses,
        };
        self.expect(":")?;
        Ok(Binding { pattern, names })
    }

    /// The pattern after `match`.
    pub(super) fn variant(&mut self) -> Read<Rust> {
        let start = self.at;
        let end = self.next_of(|text| matches!(text, ";" | "=>" | "if"));
        if end == start {
            return Err(self.expected("a Rust pattern"));
        }
        self.rust(end, "pattern", syn::Pat::parse_multi)?;
        Ok(Rust {
            start,
            end: self.at,
        })
    }

    /// The `{ ... }` that is next.
    pub(super) fn block(&mut self) -> Read<Rust> {
        let start = self.at;
        self.rust(self.lexed.after(start), "block", syn::Block::parse)?;
        Ok(Rust {
            start,
            end: self.at,
        })
    }

    pub(super) fn use_item(&mut self) -> Read<()> {
        let start = self.at;
        let end = self.next_of(|text| text == ";");
        let end = end + usize::from(!self.lexed.is_end(end));
        let item = self.rust(end, "`use` item", syn::ItemUse::parse)?;
        let mut found = Use {
            code: Rust {
                start,
                end: self.at,
            },
            names: Vec::new(),
            globs: Vec::new(),
        };
        let mut prefix = Vec::from_iter(item.leading_colon.map(|_| String::new()));
        rust_facts::collect_imports(&item.tree, &mut prefix, &mut found);
        self.module.uses.push(found);
        Ok(())
    }

    /// The action, if one is next, and whether it is block-like.
    ///
    /// In braces it ends as the arm of a `match` does.
    pub(super) fn action(&mut self, is_in_braces: bool) -> Read<Option<(Action, bool)>> {
        if !self.eat("=>") {
            return Ok(None);
        }
        let is_fallible = self.eat("?");
        let start = self.at;
        let end = self.action_horizon(is_in_braces);
        if end == start {
            return Err(self.expected("an action"));
        }
        let parse = match is_in_braces {
            true => syn::Expr::parse_with_earlier_boundary_rule,
            false => syn::Expr::parse,
        };
        let expr = self.rust(end, "action", parse).map_err(|fault| {
            match habits::in_action(self.lexed, start, end) {
                Some((at, help)) if fault.kind == Kind::Syntax => {
                    let span = self.lexed.span_of(at, at + 2);
                    error(span, "an action is plain Rust", "this is not").help(help)
                }
                _ => fault,
            }
        })?;
        let action = Action {
            code: Rust {
                start,
                end: self.at,
            },
            is_block: self.lexed.text(start) == "{" && self.lexed.after(start) == self.at,
            is_fallible,
            ends_in_ok: is_fallible && rust_facts::ends_in_ok(&expr),
        };
        Ok(Some((action, rust_facts::is_block_like(&expr))))
    }

    /// An index that the action cannot reach past. It is never beyond the next action's start, so
    /// syn is given each lexeme once.
    fn action_horizon(&self, is_in_braces: bool) -> usize {
        let lexed = self.lexed;
        let mut comma_may_be_inside = false;
        let mut last_comma = None;
        let mut at = self.at;
        while !lexed.is_end(at) {
            match lexed.text(at) {
                ";" | "=>" => break,
                "," if !comma_may_be_inside => break,
                "," => last_comma = Some(at),
                "<" | "|" => comma_may_be_inside = true,
                "{" if is_in_braces && at == self.at => {
                    let next = lexed.after(at);
                    if !matches!(lexed.text(next), "." | "?") {
                        return next;
                    }
                }
                _ => {}
            }
            at = lexed.after(at);
            // Arms without actions may follow in any number, and must not count as a chain.
            if let Some(comma) = last_comma
                && comma > self.at + MAX_RUST_CHAIN / 2
            {
                return comma;
            }
        }
        at
    }

    /// The next lexeme at this depth that `stops`, or else the end of the group.
    fn next_of(&self, stops: fn(&str) -> bool) -> usize {
        let mut at = self.at;
        while !self.lexed.is_end(at) && !stops(self.lexed.text(at)) {
            at = self.lexed.after(at);
        }
        at
    }

    /// Lets syn read from the lexemes before `end`, and moves past those that it took.
    fn rust<T>(
        &mut self,
        end: usize,
        what: &str,
        parse: fn(ParseStream) -> syn::Result<T>,
    ) -> Read<T> {
        self.check_chains(end)?;
        let counting = |input: ParseStream| {
            let mut cursor = input.cursor();
            let parsed = parse(input)?;
            let mut trees = 0;
            while cursor != input.cursor()
                && let Some((_, next)) = cursor.token_tree()
            {
                trees += 1;
                cursor = next;
            }
            input.parse::<TokenStream>()?;
            Ok((parsed, trees))
        };
        let outcome = counting.parse_str(&self.without_comments(end));
        let (parsed, trees) = outcome.map_err(|fault| self.rust_error(end, what, &fault))?;
        let mut passed = 0;
        while passed < trees && self.at < end {
            passed += match self.kind() {
                LexemeKind::Punct => self.peek().len(),
                LexemeKind::Lifetime => 2,
                _ => 1,
            };
            self.at = self.lexed.after(self.at);
        }
        Ok(parsed)
    }

    /// The text up to `end`, at unchanged offsets. syn would take doc comments for tokens.
    fn without_comments(&self, end: usize) -> String {
        let span = self.lexed.span_of(self.at, end);
        let written = &self.lexed.source[span.start as usize..span.end as usize];
        if !written.contains('/') {
            return written.to_owned();
        }
        let mut text = self.peek().to_owned();
        for at in self.at + 1..end {
            text.push_str(&" ".repeat(self.lexed.gap_before(at).len()));
            text.push_str(self.lexed.text(at));
        }
        text
    }

    fn rust_error(&mut self, end: usize, what: &str, fault: &syn::Error) -> Diagnostic {
        let whole = self.lexed.span_of(self.at, end);
        let range = fault.span().byte_range();
        let span = match range.end {
            // syn has run out of tokens.
            0 => self.lexed.span(end),
            _ => Span {
                file: whole.file,
                start: whole.start + range.start as u32,
                end: whole.start + range.end as u32,
            },
        };
        while self.at < end && self.span().start < span.start {
            self.at += 1;
        }
        let reason = fault.to_string();
        let reason = match reason.trim_start_matches("unexpected end of input, ") {
            "cannot parse string into token stream" => "Rust does not allow this token",
            reason if reason.starts_with("expected one of") && what == "type" => "expected a type",
            reason => reason,
        };
        error(span, format!("this {what} is not valid Rust"), reason)
    }

    /// Refuses Rust that could make syn recurse too deep, by counting the tokens that may each
    /// enclose the next.
    fn check_chains(&self, end: usize) -> Read<()> {
        if end - self.at <= MAX_RUST_CHAIN {
            return Ok(());
        }
        // `base` is the length where the group began. A comma goes back to `floor` only, because it
        // may lie within `<...>` or a closure's `|...|`.
        let (mut length, mut base, mut floor) = (0, 0, 0);
        let mut enclosing = Vec::new();
        for at in self.at..end {
            length += 1;
            match (self.lexed.kind(at), self.lexed.text(at)) {
                (LexemeKind::Open(_), _) => {
                    enclosing.push((base, floor));
                    (base, floor) = (length, length);
                }
                (LexemeKind::Close, _) => {
                    length = base;
                    (base, floor) = enclosing.pop().unwrap_or_default();
                }
                (_, ";" | "=>") => (length, floor) = (base, base),
                (_, "<" | "|") => floor = length,
                (_, ",") => length = floor,
                _ => {}
            }
            if length > MAX_RUST_CHAIN {
                let message =
                    format!("this Rust chains more than the limit of {MAX_RUST_CHAIN} tokens");
                return Err(Diagnostic::new(Kind::Limit, message)
                    .label(self.lexed.span(at), "the limit is passed here")
                    .help("split it into statements, or move it into your crate"));
            }
        }
        Ok(())
    }
}
