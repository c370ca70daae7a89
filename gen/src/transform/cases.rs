//! The cases of a rule's transformer, written or by default, as code.

use super::compiler::Compiler;
use super::error;
use super::sorts::Kind;
use super::templates::{self, Operand};
use crate::diagnostic::{Span, suggest};
use crate::runtime::transform_data::{Case, List, Op};
use crate::specialize::Fallible;
use crate::syntax::{self, Body, Name, Template, Value};

#[derive(Clone)]
enum Meaning {
    /// A child of the matched node, and its sort in the source.
    Part(usize, usize),
    /// A parameter or a `let`, and the token transformer that made it, if one did.
    Tree(Operand, Option<usize>),
}

/// Later names hide earlier ones.
type Scope<'c> = Vec<(&'c str, Meaning)>;

fn look_up(scope: &Scope, name: &Name) -> Fallible<Meaning> {
    let found = scope
        .iter()
        .rfind(|(known, _)| *known == name.text && *known != "_");
    let meaning = found.map(|(_, meaning)| meaning.clone());
    meaning.ok_or_else(|| {
        unknown(
            "part, parameter or `let`",
            name,
            scope.iter().map(|each| each.0),
        )
    })
}

fn unknown<'n>(
    what: &str,
    name: &Name,
    known: impl Iterator<Item = &'n str>,
) -> Box<crate::diagnostic::Diagnostic> {
    let error = error(name.span, format!("there is no {what} `{}`", name.text), "");
    Box::new(match suggest(&name.text, known) {
        Some(near) => error.help(format!("did you mean `{near}`?")),
        None => error,
    })
}

impl<'c> Compiler<'c> {
    pub(super) fn rule_transformer(&mut self, index: usize) {
        let sorts = &self.source.sorts;
        let shapes = sorts.all[self.drafts[index].source].shapes.clone();
        let mut written: Vec<Option<&syntax::Case>> = vec![None; shapes.len()];
        let before = self.errors.len();
        if let Some(Body::Rule(cases)) = self.drafts[index].written.map(|each| &each.body) {
            for case in cases {
                let choice = self.attempt(|compiler| compiler.choice(index, case));
                if let Some(first) = choice.and_then(|choice| written[choice].replace(case)) {
                    let error = error(case.span, "one alternative has two cases", "the second");
                    self.errors.push(error.label(first.span, "the first"));
                }
            }
        }
        if self.errors.len() > before {
            return;
        }
        for (shape, case) in shapes.zip(written) {
            let code = self.attempt(|compiler| match case {
                _ if !sorts.shapes[shape].is_live => Ok(Vec::new()),
                Some(case) => compiler.case(index, shape, case),
                None => compiler.copy(index, shape),
            });
            let compiled = Case {
                is_copy: case.is_none(),
                code: List::Owned(code.unwrap_or_default()),
            };
            self.drafts[index]
                .cases
                .push((compiled, case.map(|case| case.span)));
        }
    }

    /// Which alternative a case is for.
    fn choice(&self, index: usize, case: &syntax::Case) -> Fallible<usize> {
        let sort = &self.source.sorts.all[self.drafts[index].source];
        let shapes = &self.source.sorts.shapes[sort.shapes.clone()];
        let Some(label) = &case.label else {
            if shapes.len() == 1 {
                return Ok(0);
            }
            let message = format!("`{}` has {} alternatives", sort.name, shapes.len());
            return Err(error(case.span, message, "write the label of one first").into());
        };
        let numbered = label
            .text
            .parse()
            .ok()
            .filter(|n| (1..=shapes.len()).contains(n));
        let mut labels = shapes.iter().map(|shape| shape.label.as_deref());
        let labelled = labels.clone().position(|each| each == Some(&label.text));
        let found = labelled.or(numbered.map(|number| number - 1));
        let what = format!("alternative of `{}` called", sort.name);
        found.ok_or_else(|| unknown(&what, label, labels.by_ref().flatten()))
    }

    /// The same alternative in the target, over the defaults of its children.
    fn copy(&mut self, index: usize, id: usize) -> Fallible<Vec<Op>> {
        let (from, to) = (&self.source.sorts, &self.target.sorts);
        let (shape, target) = (&from.shapes[id], &to.all[self.drafts[index].target]);
        let span = self.drafts[index].span;
        let children = Vec::from_iter(shape.children.iter().map(|&sort| self.counterpart(sort)));
        let same = target.shapes.clone().find(|&other| {
            let other = &to.shapes[other];
            target.kind == from.all[shape.sort].kind
                && other.origin == shape.origin
                && other.is_live
                && other
                    .children
                    .iter()
                    .map(|&sort| Some(sort))
                    .eq(children.iter().copied())
        });
        let Some(same) = same else {
            return Err(self.missing(index, id));
        };
        let mut code = Vec::new();
        for (child, &sort) in shape.children.iter().enumerate() {
            code.push(Op::Call {
                transformer: self.default(sort, span)?,
                child,
                arguments: 0,
            });
        }
        code.push(Op::Branch(same));
        Ok(code)
    }

    fn missing(&self, index: usize, id: usize) -> Box<crate::diagnostic::Diagnostic> {
        let (sorts, draft) = (&self.source.sorts, &self.drafts[index]);
        let (shape, sort) = (&sorts.shapes[id], &sorts.all[draft.source]);
        let number = || (id - sort.shapes.start + 1).to_string();
        let label = shape.label.clone().unwrap_or_else(number);
        let blanks = vec!["_"; self.parts(id).len()].join(", ");
        let pattern = match blanks.is_empty() {
            true => label.clone(),
            false => format!("{label}({blanks})"),
        };
        let message = format!(
            "there is no case for alternative `{label}` of `{}`",
            sort.name
        );
        let target = &self.target.sorts.all[draft.target].name;
        let mut error = error(draft.span, message, format!("this must give `{target}`"));
        if let Some(span) = shape.span {
            error = error.label(span, "the target does not share this");
        }
        Box::new(error.help(match draft.written {
            Some(_) => format!("add `{pattern} => \"...\"`"),
            None => format!("add `{} {{ {pattern} => \"...\" }}`", sort.head),
        }))
    }

    fn parts(&self, shape: usize) -> Vec<Meaning> {
        let sorts = &self.source.sorts;
        let children = sorts.shapes[shape].children.iter().enumerate();
        let parts = children.filter(|&(_, &sort)| sorts.all[sort].is_part);
        parts
            .map(|(child, &sort)| Meaning::Part(child, sort))
            .collect()
    }

    fn case(&mut self, index: usize, shape: usize, case: &'c syntax::Case) -> Fallible<Vec<Op>> {
        let (draft, parts) = (&self.drafts[index], self.parts(shape));
        if parts.len() != case.parts.len() {
            let message = format!("this alternative has {} part(s)", parts.len());
            let label = format!("{} named here", case.parts.len());
            let note = "every symbol is a part, but for literals, guards and inserted tokens";
            return Err(error(case.span, message, label).note(note).into());
        }
        let parameters = draft.written.iter().flat_map(|each| &each.parameters);
        let meanings = draft.parameters.iter().enumerate().map(|(index, &sort)| {
            let code = vec![Op::Parameter(index)];
            Meaning::Tree(Operand { code, sort }, None)
        });
        let mut scope = Scope::new();
        let parameters = parameters.map(|(name, _)| name).zip(meanings);
        for (name, meaning) in parameters.chain(case.parts.iter().zip(parts)) {
            if look_up(&scope, name).is_ok() {
                let message = format!("`{}` is bound twice", name.text);
                return Err(error(name.span, message, "the second").into());
            }
            scope.push((&name.text, meaning));
        }
        let target = draft.target;
        let mut code = Vec::new();
        for (slot, (name, sort, value)) in case.locals.iter().enumerate() {
            let sort = sort
                .as_ref()
                .map(|sort| self.target.sorts.one_named(sort, "target"));
            let (mut operand, maker) = self.value(&scope, value, sort.transpose()?)?;
            code.append(&mut operand.code);
            operand.code.push(Op::Local(slot));
            scope.push((&name.text, Meaning::Tree(operand, maker)));
        }
        code.extend(self.value(&scope, &case.result, Some(target))?.0.code);
        Ok(code)
    }

    /// Also returns the token transformer that makes the value, if one does.
    fn value(
        &mut self,
        scope: &Scope,
        value: &Value,
        wanted: Option<usize>,
    ) -> Fallible<(Operand, Option<usize>)> {
        let (name, found) = match value {
            Value::Name(name) => (name, self.name(scope, name)?),
            Value::Call(name, arguments) => (name, self.call(scope, name, arguments)?),
            Value::Template(template) => {
                let Some(wanted) = wanted else {
                    let error = error(template.span, "this template needs a rule", "");
                    return Err(error.help("write `let name: Rule = ...`").into());
                };
                let gaps = template.gaps.iter().map(|(_, name)| self.name(scope, name));
                let gaps = gaps.collect::<Fallible<Vec<_>>>()?;
                return self.template(template, gaps, wanted);
            }
        };
        let Some(wanted) = wanted else {
            return Ok(found);
        };
        // As if it were the one gap of a template, so that an operand can stand for an expression.
        let alone = Template {
            span: name.span,
            indent: 0,
            text: "$".into(),
            offsets: vec![name.span.start, name.span.end],
            gaps: vec![(0..1, name.clone())],
        };
        self.template(&alone, vec![found], wanted)
    }

    fn template(
        &mut self,
        template: &Template,
        mut gaps: Vec<(Operand, Option<usize>)>,
        sort: usize,
    ) -> Fallible<(Operand, Option<usize>)> {
        if let ([(place, _)], [(only, _)]) = (&template.gaps[..], &gaps[..])
            && only.sort == sort
            && place.len() == template.text.len()
        {
            return Ok(gaps.remove(0));
        }
        let (operands, makers): (Vec<_>, Vec<_>) = gaps.into_iter().unzip();
        let parsed = templates::parse(self.target, template, &operands, sort)?;
        for (gap, maker) in makers.into_iter().enumerate() {
            let (rivals, span) = (&parsed.rivals[gap], template.gaps[gap].1.span);
            match maker {
                Some(maker) => self.check_rivals(maker, rivals, span)?,
                None => self.check_first_tokens(operands[gap].sort, rivals, span)?,
            }
        }
        let code = parsed.code;
        Ok((Operand { code, sort }, None))
    }

    fn name(&mut self, scope: &Scope, name: &Name) -> Fallible<(Operand, Option<usize>)> {
        match look_up(scope, name)? {
            Meaning::Tree(operand, maker) => Ok((operand, maker)),
            Meaning::Part(child, sort) => {
                let transformer = self.default(sort, name.span)?;
                Ok(self.invoke(transformer, child, Vec::new()))
            }
        }
    }

    fn call(
        &mut self,
        scope: &Scope,
        name: &Name,
        arguments: &[Value],
    ) -> Fallible<(Operand, Option<usize>)> {
        let Some(&transformer) = self.named.get(&*name.text) else {
            return Err(unknown("transformer", name, self.named.keys().copied()));
        };
        let parameters = self.drafts[transformer].parameters.clone();
        if arguments.len() != parameters.len() + 1 {
            let count = parameters.len();
            let message = format!("`{}` takes a part and {count} more argument(s)", name.text);
            return Err(error(name.span, message, format!("{} given", arguments.len())).into());
        }
        let child = self.subject(scope, &arguments[0], transformer, name.span)?;
        let mut code = Vec::new();
        for (argument, sort) in arguments[1..].iter().zip(parameters) {
            code.extend(self.value(scope, argument, Some(sort))?.0.code);
        }
        Ok(self.invoke(transformer, child, code))
    }

    /// The child that a call is on.
    fn subject(&self, scope: &Scope, value: &Value, callee: usize, call: Span) -> Fallible<usize> {
        let meaning = match value {
            Value::Name(name) => Some(look_up(scope, name)?),
            _ => None,
        };
        let Some(Meaning::Part(child, sort)) = meaning else {
            let message = "a transformer can only be called on a part of the matched tree";
            let error = error(value.span(), message, "this is a tree of the target");
            return Err(error.note("this is why every transformation ends").into());
        };
        let (sorts, wanted) = (&self.source.sorts.all, self.drafts[callee].source);
        if sort != wanted {
            let label = format!("this is `{}`", sorts[sort].name);
            let error = error(value.span(), "this part is of the wrong rule", label);
            return Err(error
                .label(call, format!("this takes `{}`", sorts[wanted].name))
                .into());
        }
        Ok(child)
    }

    fn invoke(
        &self,
        transformer: usize,
        child: usize,
        mut code: Vec<Op>,
    ) -> (Operand, Option<usize>) {
        let draft = &self.drafts[transformer];
        code.push(Op::Call {
            transformer,
            child,
            arguments: draft.parameters.len(),
        });
        let is_token = matches!(self.source.sorts.all[draft.source].kind, Kind::Token(_));
        let sort = draft.target;
        (Operand { code, sort }, is_token.then_some(transformer))
    }
}
