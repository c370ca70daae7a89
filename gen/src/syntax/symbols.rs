//! Symbols: literals, names, calls, groups, repetitions and guards.

use super::reader::{Read, Reader};
use super::{Argument, LexemeKind, Symbol, SymbolKind};
use crate::diagnostic::Diagnostic;

pub(super) fn is_empty_group(symbol: &Symbol) -> bool {
    matches!(&symbol.kind, SymbolKind::Group(choice) if choice.len() == 1 && choice[0].is_empty())
}

/// Strips the groups around a single symbol.
fn unwrapped(mut symbol: Symbol) -> Symbol {
    while let SymbolKind::Group(choice) = &mut symbol.kind
        && let [sequence] = choice.as_mut_slice()
        && sequence.len() == 1
    {
        symbol = sequence.remove(0);
    }
    symbol
}

impl Reader<'_> {
    pub(super) fn at_symbol(&self) -> bool {
        matches!(self.kind(), LexemeKind::Word | LexemeKind::String)
            || matches!(self.peek(), "(" | "!")
    }

    pub(super) fn symbol(&mut self) -> Read<Symbol> {
        let start = self.at;
        if self.eat("!") {
            let kind = SymbolKind::Guard(Box::new(self.nested(Self::symbol)?));
            return Ok(self.symbol_from(start, kind));
        }
        let kind = self.operand()?;
        let mut symbol = self.symbol_from(start, kind);
        let operand_end = self.at;
        while let Some(operator) = self.postfix(operand_end)? {
            let kind = match operator {
                "?" => SymbolKind::Optional(Box::new(symbol)),
                "*" => SymbolKind::Star(Box::new(symbol)),
                _ => SymbolKind::Plus(Box::new(symbol)),
            };
            symbol = self.symbol_from(start, kind);
        }
        Ok(symbol)
    }

    fn symbol_from(&self, start: usize, kind: SymbolKind) -> Symbol {
        let span = self.span_from(start);
        Symbol { span, kind }
    }

    fn operand(&mut self) -> Read<SymbolKind> {
        match self.kind() {
            LexemeKind::String => Ok(SymbolKind::Literal(self.literal()?)),
            LexemeKind::Word if self.peek() != "_" => {
                let path = self.path()?;
                // `A <x:B>` is LALRPOP's binding, and gets a better message as a stray `<`.
                let is_binding = self.lexed.text(self.at + 2) == ":" || self.peek_second() == "mut";
                let is_apart = !self.lexed.gap_before(self.at).is_empty();
                if (is_binding && is_apart) || !self.eat("<") {
                    return Ok(SymbolKind::Name(path, Vec::new()));
                }
                Ok(SymbolKind::Name(path, self.nested(Self::arguments)?))
            }
            _ if self.eat("(") => {
                if self.eat(")") {
                    return Ok(SymbolKind::Group(vec![Vec::new()]));
                }
                let choice = self.nested(Self::choice)?;
                if !self.eat(")") {
                    return Err(self.in_group(self.expected("a symbol, `|` or `)`")));
                }
                Ok(SymbolKind::Group(choice))
            }
            _ => {
                let error = self.expected("a symbol");
                Err(match self.peek() {
                    "|" if matches!(self.lexed.text_before(self.at), "}" | ",") => {
                        error.help("commas separate the arms in braces, and no `|` starts one")
                    }
                    "|" | ";" | "," | "=>" | ")" | "}" => error.help("the empty sequence is `()`"),
                    "_" => error.help("a `_` stands for a whole argument, as in `Pair<A, _>`"),
                    _ => error,
                })
            }
        }
    }

    fn in_group(&self, error: Diagnostic) -> Diagnostic {
        match self.peek() {
            ":" => error.help("bind the whole group or call, as in `(a, b):(A B)`"),
            "=>" => error.help("only an arm has an action: move this part into a rule"),
            _ => error,
        }
    }

    fn choice(&mut self) -> Read<Vec<Vec<Symbol>>> {
        let mut choice = Vec::new();
        while choice.is_empty() || self.eat("|") {
            let mut sequence = vec![self.symbol()?];
            while self.at_symbol() {
                sequence.push(self.symbol()?);
            }
            sequence.retain(|symbol| !is_empty_group(symbol));
            choice.push(sequence);
        }
        Ok(choice)
    }

    fn arguments(&mut self) -> Read<Vec<Argument>> {
        if self.peek() == ">" {
            return Err(self.expected("an argument"));
        }
        let arguments = self.list(">", Self::argument);
        arguments.map_err(|error| {
            if error.helps.is_empty() {
                self.in_group(error)
            } else {
                error
            }
        })
    }

    fn argument(&mut self) -> Read<Argument> {
        let start = self.at;
        match self.peek() {
            "_" => {
                self.at += 1;
                Ok(Argument::Hole(self.span_from(start)))
            }
            "{" => {
                let code = self.block()?;
                Ok(Argument::Code(self.span_from(start), code))
            }
            "|" => {
                let help = "a code argument goes in braces: `{ |a, b| a + b }`";
                Err(self.expected("an argument").help(help))
            }
            _ => {
                let kind = SymbolKind::Group(self.choice()?);
                Ok(Argument::Symbol(unwrapped(self.symbol_from(start, kind))))
            }
        }
    }
}
