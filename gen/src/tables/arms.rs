//! What each reduction does to the value stacks.
//!
//! An arm says nothing of instances or states, so all reductions of one written alternative over the
//! same value types share it, as do all that only pass a value on.

use crate::resolve::ConstructorId;
use crate::specialize::{BuildId, Call, Instances, Make, Operand, Positions, Step, TyId, Types};
use crate::util::{IdVec, Interner, define_id};

define_id!(ArmId);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Arm {
    pub length: usize,
    /// The values that it pops, oldest first.
    pub popped: Vec<TyId>,
    pub operations: Vec<Operation>,
    pub pushed: Option<(Value, TyId)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Unit,
    Popped(usize),
    Made(usize),
    /// The list that is left on top of its stack.
    InPlace,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Operation {
    pub kind: Kind,
    pub arguments: Vec<Value>,
    pub output: TyId,
    /// For an action that needs its span: the top so many symbols, without the top so many.
    pub extent: Option<(usize, usize)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Call(Call),
    Node(ConstructorId),
    /// The argument as it is, for rustc to compare two types that are written differently.
    Same,
    Tuple,
    Some,
    None,
    EmptyList,
    NewList,
    Append,
}

#[derive(Debug, Default)]
pub(crate) struct Arms {
    pub arms: Interner<ArmId, Arm>,
    /// For each operation, a build that calls for it.
    pub origins: IdVec<ArmId, Vec<BuildId>>,
}

impl Arm {
    pub(crate) fn does_nothing(&self) -> bool {
        self.popped.is_empty() && self.operations.is_empty()
    }
}

/// A value on the way, with its type and the first of the symbols that it was made from.
#[derive(Clone, Copy)]
struct Slot {
    value: Value,
    ty: TyId,
    first_symbol: usize,
}

struct Assembler<'i> {
    instances: &'i Instances<'i>,
    arm: Arm,
    origins: Vec<BuildId>,
    slots: Vec<Slot>,
    taken: usize,
}

impl Arms {
    /// The arm that takes `operands` and makes one value of them by `steps`.
    pub(super) fn add(
        &mut self,
        instances: &Instances,
        operands: &[Operand],
        steps: &[Step],
    ) -> ArmId {
        let mut assembler = Assembler {
            instances,
            arm: Arm::default(),
            origins: Vec::new(),
            slots: Vec::new(),
            taken: 0,
        };
        assembler.arm.length = operands.len();
        for step in steps {
            match *step {
                Step::Take => assembler.take(operands[assembler.taken]),
                Step::Build(build) => assembler.build(build),
            }
        }
        assembler.finish();
        let id = self.arms.intern(assembler.arm);
        if self.origins.len() < self.arms.len() {
            self.origins.push(assembler.origins);
        }
        id
    }
}

/// The prelude's lists are built as `X+` is: with room to grow, and in place on their stack.
fn action(instances: &Instances, call: &Call, positions: &Positions) -> Kind {
    let function = &instances.semantics.functions[call.function];
    let library = instances.terms.grammar.library;
    let is_list = library.files[function.span.file].is_prelude
        && library.rules[function.rule].name == "SepList1";
    match positions.len() {
        1 if is_list => Kind::NewList,
        2 if is_list => Kind::Append,
        _ => Kind::Call(call.clone()),
    }
}

impl Assembler<'_> {
    fn take(&mut self, operand: Operand) {
        let ty = self.instances.stored_type(operand);
        let mut value = Value::Unit;
        if ty != Types::UNIT {
            value = Value::Popped(self.arm.popped.len());
            self.arm.popped.push(ty);
        }
        let first_symbol = self.taken;
        self.slots.push(Slot {
            value,
            ty,
            first_symbol,
        });
        self.taken += 1;
    }

    fn build(&mut self, id: BuildId) {
        let semantics = &self.instances.semantics;
        let build = &semantics.builds[id];
        let inputs = self.slots.split_off(self.slots.len() - build.inputs.len());
        let first_symbol = inputs.first().map_or(self.taken, |slot| slot.first_symbol);
        let extent = (self.arm.length - first_symbol, self.arm.length - self.taken);
        let all = || inputs.iter().map(|slot| slot.value).collect();
        let at = |positions: &Positions| -> Vec<Value> {
            let values = positions
                .iter()
                .map(|at| at.map_or(Value::Unit, |at| inputs[at].value));
            values.collect()
        };
        let mut operate = |kind: Kind, arguments: Vec<Value>, output: TyId| {
            let needs_span = match &kind {
                Kind::Call(call) => semantics.functions[call.function].needs_span(),
                Kind::Node(_) => !self.instances.terms.grammar.library.is_lossless(),
                _ => false,
            };
            self.origins.push(id);
            self.arm.operations.push(Operation {
                kind,
                arguments,
                output,
                extent: needs_span.then_some(extent),
            });
            Value::Made(self.arm.operations.len() - 1)
        };
        let ty = build.output;
        let value = match &build.make {
            Make::Default { positions, check } => match (&positions[..], check) {
                (_, Some(call)) => operate(Kind::Call(call.clone()), at(positions), ty),
                ([], None) if ty == Types::UNIT => Value::Unit,
                ([Some(only)], None) if inputs[*only].ty == ty => inputs[*only].value,
                ([_], None) => operate(Kind::Same, at(positions), ty),
                (_, None) => operate(Kind::Tuple, at(positions), ty),
            },
            Make::Action { positions, call } => {
                operate(action(self.instances, call, positions), at(positions), ty)
            }
            Make::Node {
                positions,
                constructor,
            } => operate(Kind::Node(*constructor), at(positions), ty),
            Make::Some => operate(Kind::Some, all(), ty),
            Make::None => operate(Kind::None, all(), ty),
            Make::EmptyList => operate(Kind::EmptyList, all(), ty),
            Make::NewList => operate(Kind::NewList, all(), ty),
            Make::Append => operate(Kind::Append, all(), ty),
        };
        let value = if ty == Types::UNIT {
            Value::Unit
        } else {
            value
        };
        self.slots.push(Slot {
            value,
            ty,
            first_symbol,
        });
    }

    /// Leaves a value where it is if it would be pushed back to the same place.
    fn finish(&mut self) {
        let Some(&Slot { value, ty, .. }) = self.slots.last().filter(|slot| slot.ty != Types::UNIT)
        else {
            return;
        };
        let arm = &mut self.arm;
        let source = match (value, arm.operations.last()) {
            (Value::Made(made), Some(last))
                if last.kind == Kind::Append && made + 1 == arm.operations.len() =>
            {
                last.arguments[0]
            }
            _ => value,
        };
        let deepest = arm.popped.iter().position(|&popped| popped == ty);
        let Some(kept) = deepest.filter(|&deepest| source == Value::Popped(deepest)) else {
            arm.pushed = Some((value, ty));
            return;
        };
        arm.popped.remove(kept);
        for argument in arm
            .operations
            .iter_mut()
            .flat_map(|operation| &mut operation.arguments)
        {
            match argument {
                Value::Popped(index) if *index == kept => *argument = Value::InPlace,
                Value::Popped(index) if *index > kept => *index -= 1,
                _ => {}
            }
        }
    }
}
