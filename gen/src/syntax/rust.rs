//! The Rust inside a grammar: syn checks each piece, and says where an action ends.

use proc_macro2::TokenStream;
use syn::parse::{Parse, ParseStream, Parser};

use super::chains::{chain_error, overlong_chain};
use super::reader::{Read, Reader, error};
use super::{Action, Binding, LexemeKind, Name, Rust, Use, exits, habits, is_keyword, rust_facts};
use crate::diagnostic::{Diagnostic, Span};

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
        let expr = self.expression(end, parse)?;
        let exits = if is_fallible {
            exits::to_convert(&expr)
        } else {
            Vec::new()
        };
        let offset = self.lexed.span(start).start;
        let action = Action {
            code: Rust {
                start,
                end: self.at,
            },
            is_block: self.lexed.text(start) == "{" && self.lexed.after(start) == self.at,
            is_fallible,
            needs_parentheses: rust_facts::continues_block(&expr),
            exits: exits
                .into_iter()
                .map(|exit| offset + exit.start as u32..offset + exit.end as u32)
                .collect(),
        };
        Ok(Some((action, rust_facts::is_block_like(&expr))))
    }

    fn expression(
        &mut self,
        mut end: usize,
        parse: fn(ParseStream) -> syn::Result<syn::Expr>,
    ) -> Read<syn::Expr> {
        let (lexed, start) = (self.lexed, self.at);
        // What passes the limit may be the arms that follow, which are no Rust.
        let overlong = overlong_chain(lexed, start, end);
        if let Some(overlong) = overlong {
            let trees = std::iter::successors(Some(start), |&at| Some(lexed.after(at)));
            let commas = trees
                .take_while(|&at| at < overlong)
                .filter(|&at| lexed.text(at) == ",");
            end = commas.last().unwrap_or(end);
        }
        self.rust(end, "action", parse).map_err(|fault| {
            match (overlong, habits::in_action(lexed, start, end)) {
                (Some(at), _) => chain_error(lexed.span(at)),
                (None, Some((at, help))) => error(
                    lexed.span_of(at, at + 2),
                    "an action is plain Rust",
                    "this is not",
                )
                .help(help),
                (None, None) => fault,
            }
        })
    }

    /// An index that the action cannot reach past. It is never beyond the next action's start, so
    /// syn is given each lexeme once.
    fn action_horizon(&self, is_in_braces: bool) -> usize {
        let lexed = self.lexed;
        let mut at = self.at;
        if is_in_braces && self.peek() == "{" && !matches!(lexed.text(lexed.after(at)), "." | "?") {
            return lexed.after(at);
        }
        let mut comma_may_be_inside = false;
        while !lexed.is_end(at) {
            match lexed.text(at) {
                ";" | "=>" => break,
                "," if !comma_may_be_inside => break,
                "<" | "|" => comma_may_be_inside = true,
                _ => {}
            }
            at = lexed.after(at);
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
        if let Some(at) = overlong_chain(self.lexed, self.at, end) {
            return Err(chain_error(self.lexed.span(at)));
        }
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
        let reason = fault.to_string();
        let span = match range.end {
            0 if reason.starts_with("unexpected end") || reason.starts_with("expected") => {
                self.lexed.span(end)
            }
            _ => Span {
                file: whole.file,
                start: whole.start + range.start as u32,
                end: whole.start + range.end as u32,
            },
        };
        while self.at < end && self.span().start < span.start {
            self.at += 1;
        }
        let reason = match reason.trim_start_matches("unexpected end of input, ") {
            "cannot parse string into token stream" => "Rust does not allow this token",
            reason if reason.starts_with("expected one of") && what == "type" => "expected a type",
            reason => reason,
        };
        error(span, format!("this {what} is not valid Rust"), reason)
    }
}
