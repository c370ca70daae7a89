//! Binds the headers and arms of rules, macros and extensions.

use super::names::Definition;
use super::resolver::Resolver;
use super::rust_text::Generics;
use super::{Alternative, Arm, Binding, Item, Parameter, ParameterKind, RuleId, SkipSet, Type};
use crate::diagnostic::{Diagnostic, Kind, Lint, Span};
use crate::syntax::{self, LexemeKind};
use crate::util::{Set, Sorting};

impl<'a> Resolver<'a> {
    pub(super) fn define_rule(&mut self, rule: RuleId) {
        let written = self.written_rules[rule];
        let file = written.name.span.file;
        self.check_distinct(&written.parameters);
        let generics = Generics::of(&written.parameters, written.bounds);
        let parameters = (0..written.parameters.len())
            .map(|index| self.parameter(&generics, index))
            .collect();
        let mut rust = self.rust(file, &generics);
        let ty = written.ty.map(|ty| rust.value_type(ty));
        let bounds = written.bounds.map(|bounds| rust.code(bounds, &[]));
        let portable_bounds = written.bounds.map(|bounds| rust.portable_code(bounds));
        let skips = written
            .skips
            .as_ref()
            .map(|(span, names)| self.skip_set(*span, names));
        let arms = written
            .arms
            .iter()
            .map(|arm| self.arm(&generics, arm, false))
            .collect();
        let rule = &mut self.library.rules[rule];
        (rule.parameters, rule.ty, rule.skips, rule.arms) = (parameters, ty, skips, arms);
        (rule.bounds, rule.portable_bounds) = (bounds, portable_bounds);
    }

    fn check_distinct(&mut self, parameters: &[syntax::Parameter]) {
        for (index, parameter) in parameters.iter().enumerate() {
            let name = &parameter.name;
            if let Some(first) = parameters[..index]
                .iter()
                .find(|first| first.name.text == name.text)
            {
                let error = Diagnostic::new(
                    Kind::Name,
                    format!("two parameters are called `{}`", name.text),
                );
                self.errors.push(
                    error
                        .label(name.span, "the second")
                        .label(first.name.span, "the first"),
                );
            }
        }
    }

    fn parameter(&mut self, generics: &Generics<'a>, index: usize) -> Parameter {
        let syntax::Parameter { name, kind } = &generics.parameters[index];
        let mut rust = self.rust(name.span.file, generics);
        let kind = match kind {
            syntax::ParameterKind::Symbol { pinned } => ParameterKind::Symbol {
                pinned: pinned.map(|ty| rust.pinned_type(ty, index)),
            },
            &syntax::ParameterKind::Macro { arity } => ParameterKind::Macro { arity },
            syntax::ParameterKind::Code { inputs, output } => ParameterKind::Code {
                inputs: inputs.iter().map(|&ty| rust.signature_type(ty)).collect(),
                output: output.map_or(Type::Unit, |ty| rust.signature_type(ty)),
            },
        };
        Parameter {
            name: name.text.clone(),
            span: name.span,
            kind,
        }
    }

    fn skip_set(&mut self, span: Span, names: &[syntax::Path]) -> SkipSet {
        let mut set = SkipSet {
            span,
            with_default: false,
            named: Vec::new(),
        };
        for path in names {
            if path.module.is_none() && path.name.text == "default" {
                set.with_default = true;
                continue;
            }
            match self.find(path, &["default"]) {
                Some(Definition::Token(skip)) if self.library.tokens[skip].is_skip => {
                    let is_new = !set.named.contains(&skip);
                    set.named.extend(is_new.then_some(skip));
                }
                Some(other) => {
                    let help = "a named skip is declared as `skip Name = pattern;`";
                    self.errors
                        .push(self.wrong_kind(path, other, "a skip").help(help));
                }
                None => {}
            }
        }
        set
    }

    pub(super) fn extend(&mut self, extension: &'a syntax::Extension) {
        let rule = match self.find(&extension.target, &[]) {
            Some(Definition::Rule(rule)) => rule,
            Some(other) => {
                let error = self.wrong_kind(&extension.target, other, "a rule or macro to extend");
                return self.errors.push(error);
            }
            None => return,
        };
        let written = self.written_rules[rule];
        let mut generics = Generics::of(&written.parameters, None);
        if !extension.parameters.is_empty() {
            if let Err(error) = check_repeated_parameters(extension, written) {
                return self.errors.push(error);
            }
            self.check_distinct(&extension.parameters);
            generics.rename(&extension.parameters);
        }
        for arm in &extension.arms {
            let arm = self.arm(&generics, arm, true);
            self.library.rules[rule].arms.push(arm);
        }
    }

    fn arm(&mut self, generics: &Generics<'a>, arm: &'a syntax::Arm, is_extension: bool) -> Arm {
        let precedence = arm
            .precedence
            .as_ref()
            .map(|entry| self.precedence_key(entry).1);
        let alternatives = arm.alternatives.iter();
        let alternatives = alternatives
            .map(|alternative| self.alternative(generics, alternative))
            .collect();
        let bound = self.bound_names(generics, arm);
        let action = arm.action.as_ref().map(|action| {
            self.check_swallowed(generics, arm.span, action.code, &bound);
            self.rust(arm.span.file, generics).action(action, &bound)
        });
        Arm {
            span: arm.span,
            is_extension,
            precedence,
            is_preferred: arm.is_preferred,
            alternatives,
            action,
        }
    }

    fn alternative(
        &mut self,
        generics: &Generics<'a>,
        alternative: &'a syntax::Alternative,
    ) -> Alternative {
        let span = alternative.span;
        let mut items = Vec::new();
        for (binding, symbol) in &alternative.items {
            let binding = binding.as_ref().map(|binding| Binding {
                pattern: self.rust(span.file, generics).one_line(binding.pattern),
                names: binding.names.clone(),
            });
            let expr = self.expr(generics, symbol);
            items.push(Item { binding, expr });
        }
        let label = alternative
            .label
            .as_ref()
            .map(|name| (name.text.clone(), name.span));
        Alternative { span, label, items }
    }

    /// The sorted names that an arm binds. Each alternative must bind them all, once.
    fn bound_names(&mut self, generics: &Generics<'a>, arm: &'a syntax::Arm) -> Vec<&'a str> {
        let first = self.bindings(generics, &arm.alternatives[0]);
        for alternative in &arm.alternatives[1..] {
            let other = self.bindings(generics, alternative);
            let lacking = |names: &[(&'a str, Span)], all: &[(&str, Span)]| {
                let is_absent = |name: &&(&str, Span)| {
                    all.binary_search_by_key(&name.0, |known| known.0).is_err()
                };
                names.iter().find(is_absent).copied()
            };
            let lacks = (lacking(&first, &other).map(|name| (name, alternative.span)))
                .or_else(|| Some((lacking(&other, &first)?, arm.alternatives[0].span)));
            if let Some(((name, binding), place)) = lacks {
                let message = format!("`{name}` is not bound in every alternative of this arm");
                let error = Diagnostic::new(Kind::Name, message)
                    .label(place, format!("this does not bind `{name}`"))
                    .label(binding, "bound here")
                    .help("alternatives joined by `|` share one action; separate arms look like `Name { a => x, b => y }`");
                self.errors.push(error);
                break;
            }
        }
        first.into_iter().map(|(name, _)| name).collect()
    }

    /// The names that an alternative binds, sorted, with their places.
    fn bindings(
        &mut self,
        generics: &Generics<'a>,
        alternative: &'a syntax::Alternative,
    ) -> Vec<(&'a str, Span)> {
        let file = alternative.span.file;
        let lexed = self.lexed(file);
        let mut names = Vec::new();
        for binding in alternative
            .items
            .iter()
            .filter_map(|(binding, _)| binding.as_ref())
        {
            let span = lexed.rust_span(binding.pattern);
            names.extend(binding.names.iter().map(|name| (name.as_str(), span)));
        }
        names.order();
        let mut repeated = Set::default();
        for pair in names.windows(2) {
            let ((name, first), (next, second)) = (pair[0], pair[1]);
            if name == next && repeated.insert(name) {
                let error = Diagnostic::new(
                    Kind::Name,
                    format!("`{name}` is bound twice in one alternative"),
                );
                self.errors.push(
                    error
                        .label(second, "bound again here")
                        .label(first, "first bound here"),
                );
            }
        }
        for &(name, span) in &names {
            if let Some(index) = generics.code_parameter(name) {
                let error =
                    Diagnostic::new(Kind::Name, format!("`{name}` is already a code parameter"))
                        .label(span, "choose another name")
                        .label(generics.parameters[index].name.span, "the parameter");
                self.errors.push(error);
            }
        }
        names
    }

    /// Warns of `a => x | b`, where `b` reads as a symbol.
    fn check_swallowed(
        &mut self,
        generics: &Generics<'a>,
        arm: Span,
        code: syntax::Rust,
        bound: &[&str],
    ) {
        let lexed = self.lexed(arm.file);
        for bar in lexed.swallowed_bars(code) {
            let mut next = bar + 1;
            while lexed.text(next) == "(" {
                next += 1;
            }
            let (module, name) = match lexed.text(next + 1) {
                "::" => (Some(lexed.text(next)), lexed.text(next + 2)),
                _ => (None, lexed.text(next)),
            };
            let is_symbol = match lexed.kind(next) {
                LexemeKind::String | LexemeKind::Close => lexed.text(next + 1) != ".",
                LexemeKind::Word if module.is_some() => {
                    self.names.find(arm.file, module, name).is_some()
                }
                LexemeKind::Word
                    if !bound.contains(&name) && generics.code_parameter(name).is_none() =>
                {
                    generics.position(name).is_some()
                        || self.names.find(arm.file, None, name).is_some()
                }
                _ => false,
            };
            if is_symbol {
                let kind = Kind::Warning(Lint::SwallowedAlternative);
                let warning = Diagnostic::new(
                    kind,
                    "this `|` is part of the action, and starts no alternative",
                )
                .label(lexed.span(bar), "Rust's operator")
                .help("arms with actions of their own are written `Name { a => x, b }`")
                .help("if the operator is meant, put the action in parentheses or braces");
                return self.warnings.push(warning);
            }
        }
    }
}

/// An extension may repeat the parameters of its macro, and rename those that are not code.
fn check_repeated_parameters(
    extension: &syntax::Extension,
    rule: &syntax::Rule,
) -> Result<(), Diagnostic> {
    use syntax::ParameterKind::{Code, Macro, Symbol};
    let name = &rule.name;
    if extension.parameters.len() != rule.parameters.len() {
        let count = super::calls::counted(rule.parameters.len(), "parameter");
        return Err(
            Diagnostic::new(Kind::Arguments, format!("`{}` has {count}", name.text))
                .label(
                    extension.target.span,
                    format!("extended with {}", extension.parameters.len()),
                )
                .label(name.span, "defined here"),
        );
    }
    for (ours, theirs) in extension.parameters.iter().zip(&rule.parameters) {
        let label = match (&ours.kind, &theirs.kind) {
            (_, Code { .. }) if ours.name.text != theirs.name.text => {
                "a code parameter keeps its name"
            }
            (Symbol { pinned: None }, _)
            | (Symbol { .. }, Symbol { pinned: Some(_) })
            | (Code { .. }, Code { .. }) => continue,
            (Macro { arity: ours }, Macro { arity: theirs }) if ours == theirs => continue,
            _ => "an extension cannot change what a parameter takes",
        };
        let message = format!("this parameter differs from that of `{}`", name.text);
        let error = Diagnostic::new(Kind::Arguments, message).label(ours.name.span, label);
        return Err(error.label(theirs.name.span, "defined here"));
    }
    Ok(())
}
