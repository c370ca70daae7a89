//! Binds symbols, and checks the arguments of each call.

use super::names::Definition;
use super::resolver::Resolver;
use super::rust_text::Generics;
use super::{Argument, Callee, CodeArgument, Expr, ExprKind};
use crate::diagnostic::{Diagnostic, Kind, Span};
use crate::syntax::{self, ParameterKind, Path, Symbol, SymbolKind};
use crate::util::Sorting;

/// What a name in an alternative stands for.
enum Meaning<'a> {
    Symbol(ExprKind),
    Macro(Signature<'a>),
    Code(usize),
}

#[derive(Clone, Copy)]
struct Signature<'a> {
    callee: Callee,
    name: &'a syntax::Name,
    arity: usize,
    /// Empty for a higher-order parameter, whose arguments are checked when it is applied.
    parameters: &'a [syntax::Parameter],
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}

fn error(span: Span, message: impl Into<String>, label: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Kind::Arguments, message).label(span, label)
}

fn span_of(argument: &syntax::Argument) -> Span {
    match argument {
        syntax::Argument::Symbol(symbol) => symbol.span,
        syntax::Argument::Hole(span) | syntax::Argument::Code(span, _) => *span,
    }
}

fn holes(arguments: &[syntax::Argument]) -> usize {
    let is_hole = |argument: &&syntax::Argument| matches!(argument, syntax::Argument::Hole(_));
    arguments.iter().filter(is_hole).count()
}

impl<'a> Resolver<'a> {
    /// After an error, this is a placeholder.
    pub(super) fn expr(&mut self, generics: &Generics<'a>, symbol: &'a Symbol) -> Expr {
        let span = symbol.span;
        let kind = match &symbol.kind {
            SymbolKind::Literal(literal) => ExprKind::Literal(self.literal(literal)),
            SymbolKind::Name(path, arguments) => self
                .call(generics, span, path, arguments)
                .unwrap_or(ExprKind::Group(Vec::new())),
            SymbolKind::Group(choice) => {
                let sequence = |symbols: &'a Vec<Symbol>| {
                    symbols
                        .iter()
                        .map(|symbol| self.expr(generics, symbol))
                        .collect()
                };
                ExprKind::Group(choice.iter().map(sequence).collect())
            }
            SymbolKind::Optional(inner) => ExprKind::Optional(Box::new(self.expr(generics, inner))),
            SymbolKind::Star(inner) => ExprKind::Star(Box::new(self.expr(generics, inner))),
            SymbolKind::Plus(inner) => ExprKind::Plus(Box::new(self.expr(generics, inner))),
            SymbolKind::Guard(inner) => {
                let operand = self.expr(generics, inner);
                self.errors.extend(check_guard(&operand).err());
                ExprKind::Guard(Box::new(operand))
            }
        };
        Expr { span, kind }
    }

    fn refuse<T>(&mut self, error: Diagnostic) -> Option<T> {
        self.errors.push(error);
        None
    }

    fn meaning(&mut self, generics: &Generics<'a>, path: &Path) -> Option<Meaning<'a>> {
        if let Some(index) = generics
            .position(&path.name.text)
            .filter(|_| path.module.is_none())
        {
            let parameter = &generics.parameters[index];
            return Some(match parameter.kind {
                ParameterKind::Symbol { .. } => Meaning::Symbol(ExprKind::Parameter(index)),
                ParameterKind::Code { .. } => Meaning::Code(index),
                ParameterKind::Macro { arity } => Meaning::Macro(Signature {
                    callee: Callee::Parameter(index),
                    name: &parameter.name,
                    arity,
                    parameters: &[],
                }),
            });
        }
        match self.find(path, &generics.names)? {
            Definition::Rule(rule) => {
                let (callee, written) = (Callee::Rule(rule), self.written_rules[rule]);
                Some(match written.parameters.len() {
                    0 => Meaning::Symbol(ExprKind::Call(callee, Vec::new())),
                    arity => Meaning::Macro(Signature {
                        callee,
                        name: &written.name,
                        arity,
                        parameters: &written.parameters,
                    }),
                })
            }
            Definition::Token(token) if !self.library.tokens[token].is_skip => {
                Some(Meaning::Symbol(ExprKind::Token(token)))
            }
            other => {
                let help = match other {
                    Definition::Token(_) => "a rule asks for a named skip with `#[skip(Name)]`",
                    _ => {
                        "a fragment is only part of patterns; declare it with `token` to use it here"
                    }
                };
                self.refuse(self.wrong_kind(path, other, "a rule or token").help(help))
            }
        }
    }

    /// A name, with or without arguments, where a symbol has to stand.
    fn call(
        &mut self,
        generics: &Generics<'a>,
        span: Span,
        path: &Path,
        arguments: &'a [syntax::Argument],
    ) -> Option<ExprKind> {
        let name = &path.name.text;
        match self.meaning(generics, path)? {
            Meaning::Symbol(kind) if arguments.is_empty() => Some(kind),
            Meaning::Symbol(_) => {
                let mut error = error(
                    span,
                    format!("`{name}` takes no arguments"),
                    "it is not a macro",
                );
                if generics.position(name).is_some() {
                    error = error.help(format!(
                        "a parameter that takes a macro is declared as `{name}<_>`"
                    ));
                } else if span_of(&arguments[0]).start > path.span.end + 1 {
                    error = error
                        .help("no `<...>` is needed to select a value; bind one with `x:Symbol`");
                }
                self.refuse(error)
            }
            Meaning::Code(_) => {
                let message = format!("expected a symbol, found the code parameter `{name}`");
                self.refuse(error(
                    span,
                    message,
                    "an action can call it, or a macro can be given it",
                ))
            }
            Meaning::Macro(signature) => {
                let resolved = self.arguments(generics, span, signature, arguments)?;
                let Some(resolved) = resolved.into_iter().collect() else {
                    let message = "expected a symbol, found a macro with a `_`";
                    let note =
                        "`_` can only be left in the argument for a parameter such as `F<_>`";
                    return self
                        .refuse(error(span, message, "an argument is left open").note(note));
                };
                Some(ExprKind::Call(signature.callee, resolved))
            }
        }
    }

    /// One argument or hole for each parameter.
    fn arguments(
        &mut self,
        generics: &Generics<'a>,
        call: Span,
        signature: Signature<'a>,
        arguments: &'a [syntax::Argument],
    ) -> Option<Vec<Option<Argument>>> {
        if arguments.len() != signature.arity {
            let message = format!(
                "`{}` takes {}",
                signature.name.text,
                counted(signature.arity, "argument")
            );
            let label = format!("given {}", counted(arguments.len(), "argument"));
            return self
                .refuse(error(call, message, label).label(signature.name.span, "defined here"));
        }
        // Every argument is looked at, so that each mistake is reported.
        let mut resolved = Vec::new();
        for (index, argument) in arguments.iter().enumerate() {
            let parameter = signature.parameters.get(index);
            resolved.push(match argument {
                syntax::Argument::Hole(span) => self.hole(*span, parameter).map(|()| None),
                _ => self.argument(generics, argument, parameter).map(Some),
            });
        }
        resolved.into_iter().collect()
    }

    fn hole(&mut self, span: Span, parameter: Option<&syntax::Parameter>) -> Option<()> {
        let Some(syntax::Parameter {
            name,
            kind: ParameterKind::Code { .. },
        }) = parameter
        else {
            return Some(());
        };
        let message = format!("the code parameter `{}` cannot be left open", name.text);
        let error = error(
            span,
            message,
            "only symbols and macros can be filled in later",
        );
        self.refuse(error.label(name.span, "the parameter"))
    }

    fn argument(
        &mut self,
        generics: &Generics<'a>,
        argument: &'a syntax::Argument,
        parameter: Option<&'a syntax::Parameter>,
    ) -> Option<Argument> {
        let span = span_of(argument);
        let given = match argument {
            syntax::Argument::Code(_, code) => self.code_argument(generics, span, *code),
            syntax::Argument::Symbol(symbol) => self.symbol_argument(generics, symbol)?,
            syntax::Argument::Hole(_) => return None,
        };
        let found = match &given {
            Argument::Symbol(_) => Shape::Symbol,
            Argument::Partial { arguments, .. } => {
                Shape::Macro(arguments.iter().filter(|one| one.is_none()).count())
            }
            Argument::Code(_) => Shape::Code(None),
            Argument::CodeParameter { index, .. } => Shape::of(&generics.parameters[*index].kind),
        };
        let Some(parameter) = parameter else {
            if matches!(found, Shape::Code(_)) {
                let help = "give the code where the macro is passed, as in `Fold<_, { ... }>`";
                let message = "a higher-order parameter cannot be given code";
                return self.refuse(error(span, message, "expected a symbol or macro").help(help));
            }
            return Some(given);
        };
        let wanted = Shape::of(&parameter.kind);
        if found == wanted || matches!((found, wanted), (Shape::Code(None), Shape::Code(_))) {
            return Some(given);
        }
        let message = format!(
            "expected {} for `{}`, found {}",
            wanted.describe(),
            parameter.name.text,
            found.describe()
        );
        let error = error(span, message, format!("this is {}", found.describe()))
            .label(parameter.name.span, "the parameter");
        self.refuse(match (wanted, found) {
            (Shape::Code(_), Shape::Symbol | Shape::Macro(_)) => {
                error.help("a code argument goes in braces: `{ |a, b| a + b }`")
            }
            (Shape::Symbol, Shape::Macro(_)) => error.help("give the macro all its arguments"),
            (Shape::Macro(_), Shape::Symbol | Shape::Macro(_)) => {
                error.help("name a macro, and write `_` for each argument left open: `Pair<A, _>`")
            }
            _ => error,
        })
    }

    fn code_argument(
        &mut self,
        generics: &Generics<'a>,
        span: Span,
        code: syntax::Rust,
    ) -> Argument {
        let code = self.rust(span.file, generics).code(code, &[]);
        let mentioned = code.mentions.iter();
        let mut captures: Vec<_> = mentioned
            .filter_map(|name| generics.code_parameter(name))
            .collect();
        captures.order();
        Argument::Code(
            self.library
                .code_arguments
                .push(CodeArgument { code, captures }),
        )
    }

    /// An argument that is written as a symbol, but may name a macro or a code parameter.
    fn symbol_argument(&mut self, generics: &Generics<'a>, symbol: &'a Symbol) -> Option<Argument> {
        let span = symbol.span;
        if let SymbolKind::Name(path, written) = &symbol.kind
            && (written.is_empty() || holes(written) > 0)
        {
            match self.meaning(generics, path)? {
                Meaning::Code(index) if written.is_empty() => {
                    return Some(Argument::CodeParameter { span, index });
                }
                Meaning::Macro(signature) => {
                    let arguments = if written.is_empty() {
                        let open = |index| {
                            self.hole(span, signature.parameters.get(index))
                                .map(|()| None)
                        };
                        (0..signature.arity).map(open).collect::<Option<_>>()?
                    } else {
                        self.arguments(generics, span, signature, written)?
                    };
                    let callee = signature.callee;
                    return Some(Argument::Partial {
                        span,
                        callee,
                        arguments,
                    });
                }
                _ => {}
            }
        }
        let errors = self.errors.len();
        let expr = self.expr(generics, symbol);
        (self.errors.len() == errors).then_some(Argument::Symbol(expr))
    }
}

/// What a parameter takes, or what an argument is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Symbol,
    Macro(usize),
    /// With the number of its inputs, where that is known.
    Code(Option<usize>),
}

impl Shape {
    fn of(parameter: &ParameterKind) -> Self {
        match parameter {
            ParameterKind::Symbol { .. } => Self::Symbol,
            ParameterKind::Macro { arity } => Self::Macro(*arity),
            ParameterKind::Code { inputs, .. } => Self::Code(Some(inputs.len())),
        }
    }

    fn describe(self) -> String {
        match self {
            Self::Symbol => "a symbol".to_owned(),
            Self::Macro(arity) => format!("a macro that takes {}", counted(arity, "argument")),
            Self::Code(None) => "code".to_owned(),
            Self::Code(Some(inputs)) => format!("code with {}", counted(inputs, "input")),
        }
    }
}

fn check_guard(operand: &Expr) -> Result<(), Diagnostic> {
    match &operand.kind {
        ExprKind::Literal(_) | ExprKind::Token(_) | ExprKind::Parameter(_) => Ok(()),
        ExprKind::Group(choice) if choice.iter().all(|sequence| sequence.len() == 1) => {
            choice.iter().flatten().try_for_each(check_guard)
        }
        _ => Err(error(
            operand.span,
            "a guard looks at one token",
            "this is not a token",
        )
        .help("list literals, tokens or parameters, as in `!(\"{\" | Name)`")),
    }
}
