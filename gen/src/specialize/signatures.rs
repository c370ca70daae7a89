//! Gives each arm and each code argument one generic Rust signature, whatever its instances are.

use super::code_arguments::CodeArguments;
use super::terms::Fallible;
use super::{
    Body, Call, Callback, Function, FunctionId, Rust, Semantics, Sequence, Term, TermId, Terms,
    TyId, Types,
};
use crate::diagnostic::{Diagnostic, Span};
use crate::resolve::{Alternative, Arm, Code, CodePiece, ParameterKind, RuleId};
use crate::util::{Map, Sorting};

/// How an alternative gets its value.
#[derive(Clone, Debug)]
pub(super) struct Signature {
    /// `None` for a default value that plainly has the rule's type.
    pub function: Option<FunctionId>,
    /// The items whose values are used, in the function's order.
    pub positions: Vec<usize>,
}

/// The positions of the items that a function is given, and its patterns and types for them.
type Inputs = (Vec<usize>, Vec<(String, TyId)>);

#[derive(Default)]
pub(super) struct Signatures<'a> {
    of_alternative: Map<(RuleId, usize, usize), Signature>,
    pub code: CodeArguments<'a>,
}

/// What declaring and calling functions works on.
pub(super) struct Signer<'s, 'a> {
    pub terms: &'s mut Terms<'a>,
    pub semantics: &'s mut Semantics<'a>,
    pub signatures: &'s mut Signatures<'a>,
}

impl Signatures<'_> {
    pub(super) fn get(&self, rule: RuleId, arm: usize, alternative: usize) -> &Signature {
        &self.of_alternative[&(rule, arm, alternative)]
    }
}

impl<'a> Signer<'_, 'a> {
    pub(super) fn declare_all(&mut self, rules: &[RuleId]) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        for &rule in rules {
            let placeholders = self.terms.placeholders(rule);
            for (index, arm) in self.terms.grammar.arms(rule) {
                if let Err(error) = self.declare_arm(rule, index, arm, &placeholders) {
                    errors.push(*error);
                }
            }
        }
        errors
    }

    fn declare_arm(
        &mut self,
        rule: RuleId,
        arm_index: usize,
        arm: &'a Arm,
        placeholders: &[TermId],
    ) -> Fallible<()> {
        let whole = self.terms.intern(Term::Call(rule, placeholders.to_vec()));
        let output = self.terms.type_of(whole, arm.span)?;
        // Or-alternatives share a function as long as they give it the same inputs.
        let mut declared: Vec<FunctionId> = Vec::new();
        for (index, alternative) in arm.alternatives.iter().enumerate() {
            let key = (rule, arm_index, index);
            if let Some((_, constructor)) = self.terms.grammar.library.constructor(key) {
                let signature = Signature {
                    function: None,
                    positions: constructor.positions.clone(),
                };
                self.signatures.of_alternative.insert(key, signature);
                continue;
            }
            for item in &alternative.items {
                self.find_code(&item.expr, rule, arm, placeholders)?;
            }
            let (positions, inputs) = match arm.action {
                Some(_) => self.bound_inputs(alternative, placeholders)?,
                None => self.default_input(alternative, output, placeholders)?,
            };
            let functions = &self.semantics.functions;
            let mut function = declared
                .iter()
                .copied()
                .find(|&id| functions[id].inputs == inputs);
            if function.is_none() && (arm.action.is_some() || !inputs.is_empty()) {
                let (body, span) = match &arm.action {
                    Some(action) => (
                        Body::Action(action, self.rust(&action.code, rule)?),
                        arm.span,
                    ),
                    None => (Body::Identity, alternative.span),
                };
                function = Some(self.declare(rule, arm, span, inputs, output, body)?);
                declared.extend(function);
            }
            let signature = Signature {
                function,
                positions,
            };
            self.signatures.of_alternative.insert(key, signature);
        }
        Ok(())
    }

    fn bound_inputs(
        &mut self,
        alternative: &Alternative,
        placeholders: &[TermId],
    ) -> Fallible<Inputs> {
        let numbered = alternative.items.iter().enumerate();
        let mut bound: Vec<_> = numbered
            .filter_map(|(position, item)| Some((position, item.binding.as_ref()?, &item.expr)))
            .collect();
        bound.order_by_key(|(_, binding, _)| &binding.names);
        let (mut positions, mut inputs) = Inputs::default();
        for (position, binding, expr) in bound {
            let term = self.terms.of_expr(expr, placeholders)?;
            positions.push(position);
            inputs.push((
                binding.pattern.clone(),
                self.terms.type_of(term, expr.span)?,
            ));
        }
        Ok((positions, inputs))
    }

    /// The default value is an input only if rustc has to compare its type with `output`.
    fn default_input(
        &mut self,
        alternative: &Alternative,
        output: TyId,
        placeholders: &[TermId],
    ) -> Fallible<Inputs> {
        if output == Types::UNIT {
            return Ok(Inputs::default());
        }
        let items = &alternative.items;
        let terms = items
            .iter()
            .map(|item| self.terms.of_expr(&item.expr, placeholders));
        let terms = terms.collect::<Fallible<Vec<_>>>()?;
        if terms.iter().any(|&term| self.terms.has_no_arms(term)) {
            return Ok(Inputs::default());
        }
        let symbols = items
            .iter()
            .map(|item| (&item.expr, item.binding.is_some()));
        let valued = self.terms.valued_positions(symbols);
        let sequence = Sequence { terms, valued };
        let ty = self.terms.default_type(&sequence, alternative.span)?;
        let input = (ty != output).then(|| ("default_value".to_string(), ty));
        Ok((sequence.valued, input.into_iter().collect()))
    }

    pub(super) fn declare(
        &mut self,
        id: RuleId,
        arm: &Arm,
        span: Span,
        inputs: Vec<(String, TyId)>,
        output: TyId,
        body: Body<'a>,
    ) -> Fallible<FunctionId> {
        let rule = &self.terms.grammar.library.rules[id];
        let placeholders = self.terms.placeholders(id);
        let bounds = if arm.is_extension {
            &rule.portable_bounds
        } else {
            &rule.bounds
        };
        let bounds = bounds
            .as_ref()
            .map(|code| self.rust(code, id))
            .transpose()?;
        let rust = match &body {
            Body::Action(_, rust) | Body::Code(rust) => Some(rust),
            Body::Identity => None,
        };

        let mut mentioned = Vec::new();
        let mut callbacks = Vec::new();
        for (index, parameter) in rule.parameters.iter().enumerate() {
            match &parameter.kind {
                ParameterKind::Symbol { .. } => {
                    mentioned.push(self.terms.type_of(placeholders[index], span)?);
                }
                ParameterKind::Code { .. }
                    if rust.is_some_and(|rust| rust.code.mentions(&parameter.name)) =>
                {
                    let callback = self.callback(id, index, &placeholders, span)?;
                    mentioned.extend(callback.inputs.iter().chain([&callback.output]));
                    callbacks.push(callback);
                }
                ParameterKind::Code { .. } | ParameterKind::Macro { .. } => {}
            }
        }
        mentioned.extend(inputs.iter().map(|(_, ty)| ty).chain([&output]));
        mentioned.extend(rust.into_iter().chain(&bounds).flat_map(|rust| &rust.types));
        let mut generics = Vec::new();
        for ty in mentioned {
            self.terms.types.collect_generics(ty, &mut generics);
        }
        let items = arm
            .alternatives
            .iter()
            .take(1)
            .flat_map(|first| &first.items);
        let bound = items
            .filter_map(|item| item.binding.as_ref())
            .flat_map(|binding| &binding.names);
        let called = callbacks
            .iter()
            .map(|each| &rule.parameters[each.parameter].name);
        Ok(self.semantics.functions.push(Function {
            own_names: bound.chain(called).cloned().collect(),
            rule: id,
            span,
            generics,
            bounds,
            callbacks,
            inputs,
            output,
            body,
        }))
    }

    pub(super) fn callback(
        &mut self,
        rule: RuleId,
        parameter: usize,
        arguments: &[TermId],
        span: Span,
    ) -> Fallible<Callback> {
        let mut callback = Callback {
            parameter,
            inputs: Vec::new(),
            output: Types::UNIT,
        };
        let kind = &self.terms.grammar.library.rules[rule].parameters[parameter].kind;
        if let ParameterKind::Code { inputs, output } = kind {
            for input in inputs {
                callback
                    .inputs
                    .push(self.terms.evaluate(input, Some(rule), arguments, span)?);
            }
            callback.output = self.terms.evaluate(output, Some(rule), arguments, span)?;
        }
        Ok(callback)
    }

    pub(super) fn rust(&mut self, code: &'a Code, rule: RuleId) -> Fallible<Rust<'a>> {
        let placeholders = self.terms.placeholders(rule);
        let mut types = Vec::new();
        for piece in &code.pieces {
            if let CodePiece::Type(ty) = piece {
                types.push(
                    self.terms
                        .evaluate(ty, Some(rule), &placeholders, code.span)?,
                );
            }
        }
        Ok(Rust { code, types })
    }

    /// `function`, for the instance of its macro that has these arguments.
    pub(super) fn call(&mut self, function: FunctionId, arguments: &[TermId]) -> Fallible<Call> {
        let declared = &self.semantics.functions[function];
        let (rule, span) = (declared.rule, declared.span);
        let parameters: Vec<_> = declared
            .callbacks
            .iter()
            .map(|each| each.parameter)
            .collect();
        let generics = declared.generics.iter();
        let generics = generics.map(|&ty| self.terms.substitute(ty, arguments, span));
        let generics = generics.collect::<Fallible<_>>()?;
        let mut callbacks = Vec::new();
        for parameter in parameters {
            callbacks.extend(self.code_call(rule, parameter, arguments)?);
        }
        Ok(Call {
            function,
            generics,
            callbacks,
        })
    }
}
