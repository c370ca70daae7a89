//! Turns each code argument into a function in the file that wrote it, which keeps it hygienic.

use super::signatures::Signer;
use super::terms::Fallible;
use super::{Body, CodeCallId, FunctionId, Term, TermId, TyId};
use crate::resolve::{Argument, Arm, Callee, CodeId, Expr, ExprKind, RuleId};
use crate::util::Map;

#[derive(Default)]
pub(super) struct CodeArguments<'a> {
    sites: Map<CodeId, Site<'a>>,
    functions: Map<(CodeId, Vec<TyId>, TyId), FunctionId>,
    calls: Map<(TermId, FunctionId), CodeCallId>,
}

#[derive(Clone)]
struct Site<'a> {
    caller: RuleId,
    arm: &'a Arm,
    callee: RuleId,
    parameter: usize,
    /// The callee's arguments, as the caller sees them generically.
    siblings: Vec<Option<TermId>>,
}

impl<'a> Signer<'_, 'a> {
    /// Records the code arguments in `expr`, and declares those whose signature is already known.
    pub(super) fn find_code(
        &mut self,
        expr: &Expr,
        caller: RuleId,
        arm: &'a Arm,
        placeholders: &[TermId],
    ) -> Fallible<()> {
        match &expr.kind {
            ExprKind::Literal(_) | ExprKind::Token(_) | ExprKind::Parameter(_) => Ok(()),
            ExprKind::Optional(inner)
            | ExprKind::Star(inner)
            | ExprKind::Plus(inner)
            | ExprKind::Guard(inner) => self.find_code(inner, caller, arm, placeholders),
            ExprKind::Group(choices) => {
                let mut all = choices.iter().flatten();
                all.try_for_each(|inner| self.find_code(inner, caller, arm, placeholders))
            }
            ExprKind::Call(callee, given) => {
                let given: Vec<_> = given.iter().map(Some).collect();
                self.find_code_in_call(*callee, &given, caller, arm, placeholders)
            }
        }
    }

    fn find_code_in_call(
        &mut self,
        callee: Callee,
        given: &[Option<&Argument>],
        caller: RuleId,
        arm: &'a Arm,
        placeholders: &[TermId],
    ) -> Fallible<()> {
        for (parameter, argument) in given.iter().enumerate() {
            match (argument, callee) {
                (Some(Argument::Symbol(expr)), _) => {
                    self.find_code(expr, caller, arm, placeholders)?
                }
                (
                    Some(Argument::Partial {
                        callee, arguments, ..
                    }),
                    _,
                ) => {
                    let inner: Vec<_> = arguments.iter().map(Option::as_ref).collect();
                    self.find_code_in_call(*callee, &inner, caller, arm, placeholders)?;
                }
                (Some(Argument::Code(code)), Callee::Rule(callee)) => {
                    let mut siblings = Vec::new();
                    for sibling in given {
                        let term = sibling.map(|each| self.terms.of_argument(each, placeholders));
                        siblings.push(term.transpose()?);
                    }
                    let site = Site {
                        caller,
                        arm,
                        callee,
                        parameter,
                        siblings,
                    };
                    if let Some(all) = site.siblings.iter().copied().collect::<Option<Vec<_>>>() {
                        self.code_function(*code, &site, &all)?;
                    }
                    self.signatures.code.sites.insert(*code, site);
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn code_function(
        &mut self,
        code: CodeId,
        site: &Site<'a>,
        siblings: &[TermId],
    ) -> Fallible<FunctionId> {
        let written = &self.terms.grammar.library.code_arguments[code].code;
        let callback = self.callback(site.callee, site.parameter, siblings, written.span)?;
        let key = (code, callback.inputs.clone(), callback.output);
        if let Some(&known) = self.signatures.code.functions.get(&key) {
            return Ok(known);
        }
        let numbered = callback.inputs.iter().enumerate();
        let inputs = numbered.map(|(index, &ty)| (format!("parlour_input_{index}"), ty));
        let body = Body::Code(self.rust(written, site.caller)?);
        let function = self.declare(
            site.caller,
            site.arm,
            written.span,
            inputs.collect(),
            callback.output,
            body,
        )?;
        self.signatures.code.functions.insert(key, function);
        Ok(function)
    }

    /// What to pass for a code parameter of the instance of `rule` that has these arguments.
    pub(super) fn code_call(
        &mut self,
        rule: RuleId,
        parameter: usize,
        arguments: &[TermId],
    ) -> Fallible<Option<CodeCallId>> {
        let term = arguments[parameter];
        let Term::Code(code, observed) = self.terms.get(term).clone() else {
            return Ok(None);
        };
        let site = self.signatures.code.sites[&code].clone();
        // Only the instance knows what came to fill the holes of a partial application.
        let filler = |index: usize| {
            if rule == site.callee {
                arguments[index]
            } else {
                term
            }
        };
        let numbered = site.siblings.iter().enumerate();
        let siblings: Vec<_> = numbered
            .map(|(index, given)| given.unwrap_or_else(|| filler(index)))
            .collect();
        let function = self.code_function(code, &site, &siblings)?;
        if let Some(&known) = self.signatures.code.calls.get(&(term, function)) {
            return Ok(Some(known));
        }
        let call = self.call(function, &observed)?;
        let call = self.semantics.code_calls.intern(call);
        self.signatures.code.calls.insert((term, function), call);
        Ok(Some(call))
    }
}
