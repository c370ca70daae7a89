//! One module's view of the graph: its own items of a shared state, with their lookaheads.
//!
//! These are canonical LR(1) states, so candidates and expected sets are exact as they stand.

use std::collections::BTreeSet;

use super::decisions::{Decision, Row};
use super::graph::{CoreId, Graph};
use super::module::Module;
use super::names::NameId;
use crate::automaton::Candidates;
use crate::runtime::tables::{ACCEPT, ERROR, FIRST_REDUCTION, FORBIDDEN, SHIFT, Step};
use crate::specialize::{NonterminalId, Opening, ProductionId, SkipSetId, TerminalId, TerminalSet};
use crate::util::{IdVec, Interner, Map, define_id};

define_id!(StateId);
define_id!(FollowId);
define_id!(ReductionId);

/// What can come after an item, by the skips that apply before it.
pub(super) type Follow = IdVec<SkipSetId, TerminalSet>;
/// One for each place; `None` where the module has no item.
type Follows = Vec<Option<FollowId>>;

struct Closed {
    follows: Follows,
    row: Row,
}

#[derive(Default)]
pub(super) struct States {
    pub kernels: Interner<StateId, (CoreId, Follows)>,
    closed: IdVec<StateId, Option<Closed>>,
    follows: Interner<FollowId, Follow>,
    /// What can come after each dot.
    openings: Map<(ProductionId, usize), Opening>,
    /// The productions that reduce together.
    pub reductions: Interner<ReductionId, Vec<ProductionId>>,
    actions: Map<(StateId, TerminalId), Step>,
    gotos: Map<(StateId, ReductionId), StateId>,
}

/// Answers the driver's questions, and builds what it needs for that.
pub(super) struct Explorer<'e> {
    pub module: &'e Module,
    pub graph: &'e mut Graph,
    pub states: &'e mut States,
    /// Once this is set, the parse means nothing.
    pub has_met_conflict: bool,
}

impl Explorer<'_> {
    pub(super) fn start(&mut self, start: NonterminalId) -> StateId {
        let production = self.module.rules.nonterminals[start].productions[0];
        let core = self.graph.start(self.module.naming.bodies[production]);
        let nothing = self.states.follows.intern(nothing(self.module));
        self.state(core, vec![Some(nothing)])
    }

    /// `None` if the scanner could not choose among them.
    pub(super) fn candidates(&mut self, state: StateId) -> Option<&Candidates> {
        self.has_met_conflict |= self.closed(state).row.candidates.is_none();
        self.closed(state).row.candidates.as_ref()
    }

    pub(super) fn action(&mut self, state: StateId, terminal: TerminalId) -> Step {
        if let Some(&known) = self.states.actions.get(&(state, terminal)) {
            return known;
        }
        let step = |arm, target| Step {
            shifts: arm == SHIFT,
            arm,
            target,
        };
        let module = self.module;
        let step = match self.closed(state).row.decide(module, terminal) {
            Decision::Nothing => step(ERROR, 0),
            Decision::Forbid => step(FORBIDDEN, 0),
            Decision::Shift if terminal == TerminalId::END => step(ACCEPT, 0),
            Decision::Shift => {
                let symbols = vec![module.naming.terminals[terminal]];
                step(SHIFT, self.successor(state, symbols).0)
            }
            Decision::Reduce(members) => {
                let reduction = self.states.reductions.intern(members).0;
                step(FIRST_REDUCTION + reduction, reduction)
            }
            Decision::Conflict => {
                self.has_met_conflict = true;
                return step(ERROR, 0);
            }
        };
        self.states.actions.insert((state, terminal), step);
        step
    }

    /// Advances over just the instances that were complete.
    pub(super) fn goto(&mut self, state: StateId, reduction: ReductionId) -> StateId {
        if let Some(&known) = self.states.gotos.get(&(state, reduction)) {
            return known;
        }
        let Module { rules, naming, .. } = self.module;
        let members = self.states.reductions[reduction].iter();
        let sides = members.map(|&member| naming.nonterminals[rules.productions[member].lhs]);
        let mut symbols = Vec::from_iter(sides);
        symbols.sort_unstable();
        let target = self.successor(state, symbols);
        self.states.gotos.insert((state, reduction), target);
        target
    }

    fn successor(&mut self, state: StateId, symbols: Vec<NameId>) -> StateId {
        let follows = self.closed(state).follows.clone();
        let (expansion, edge) = self.graph.edge(self.states.kernels[state].0, symbols);
        let moved = edge.sources.iter().map(|&source| {
            let item = &expansion.items[source];
            follows[item.place].filter(|_| self.module.naming.productions.contains_key(&item.body))
        });
        let (core, follows) = (edge.target, moved.collect());
        self.state(core, follows)
    }

    fn state(&mut self, core: CoreId, follows: Follows) -> StateId {
        let state = self.states.kernels.intern((core, follows));
        if self.states.closed.len() < self.states.kernels.len() {
            self.states.closed.push(None);
        }
        state
    }

    fn closed(&mut self, state: StateId) -> &Closed {
        let known = self.states.closed[state].take();
        let closed = known.unwrap_or_else(|| self.close(state));
        self.states.closed[state].insert(closed)
    }

    /// Hands the kernel's lookaheads on to the rules that the module's own items call.
    fn close(&mut self, state: StateId) -> Closed {
        let (module, states) = (self.module, &mut *self.states);
        let (core, kernel) = &states.kernels[state];
        let expansion = self.graph.expansion(*core);
        let own = |index: usize| {
            let item = &expansion.items[index];
            Some((item, *module.naming.productions.get(&item.body)?))
        };
        let known = kernel.iter().map(|id| Some(states.follows[(*id)?].clone()));
        let mut follows = Vec::from_iter(known);
        follows.resize(expansion.places.len(), None);

        // Places come after their first caller, so taking the lowest first saves rounds.
        let mut open = BTreeSet::from_iter(0..kernel.len());
        while let Some(place) = open.pop_first() {
            let Some(follow) = follows[place].clone() else {
                continue;
            };
            for (item, id) in expansion.places[place].clone().filter_map(own) {
                let Some(callee) = item.callee else { continue };
                let after = opening(&mut states.openings, module, id, item.dot + 1);
                let mut has_grown = follows[callee].is_none();
                let sets = follows[callee].get_or_insert_with(|| nothing(module));
                has_grown |= sets[module.skips_of(id)].add(&after.first);
                for (set, outer) in sets.iter_mut().zip(follow.iter()) {
                    has_grown |= set.add_masked(outer, &after.passing);
                }
                if has_grown {
                    open.insert(callee);
                }
            }
        }

        let mut row = Row::new(module);
        let mut kernel_items = Vec::new();
        for (item, id) in (0..expansion.items.len()).filter_map(own) {
            let Some(follow) = &follows[item.place] else {
                continue;
            };
            row.add_item(module, id, item.dot, follow);
            if item.place < kernel.len() && module.skip_sets.len() > 1 {
                let opening = opening(&mut states.openings, module, id, item.dot);
                kernel_items.push((module.skips_of(id), opening.clone(), follow));
            }
        }
        row.find_candidates(module, &kernel_items);
        let interned = follows
            .into_iter()
            .map(|set| Some(states.follows.intern(set?)));
        Closed {
            follows: interned.collect(),
            row,
        }
    }
}

impl Module {
    fn skips_of(&self, production: ProductionId) -> SkipSetId {
        self.rules.nonterminals[self.rules.productions[production].lhs].skips
    }
}

fn nothing(module: &Module) -> Follow {
    IdVec::filled(module.no_terminals(), module.skip_sets.len())
}

fn opening<'o>(
    openings: &'o mut Map<(ProductionId, usize), Opening>,
    module: &Module,
    production: ProductionId,
    dot: usize,
) -> &'o Opening {
    openings.entry((production, dot)).or_insert_with(|| {
        let mut opening = Opening::of_nothing(module.scanner.terminal_count);
        let production = &module.rules.productions[production];
        module.firsts.add_rest(production, dot, &mut opening);
        opening
    })
}
