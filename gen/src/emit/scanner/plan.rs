//! What the code of each state does with the next character.

use super::split::{Next, Split};
use crate::scanner::{Alphabet, Machine, Scanner, step};
use crate::specialize::TerminalId;

/// A match that ends in front of the next character, if its terminal is a candidate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Check {
    pub terminal: TerminalId,
    pub befores: u8,
    /// Whether only a probe can tell if it counts, which is left to the tables.
    pub is_unsure: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Then {
    Stop,
    /// Takes the character to this state.
    Take(usize),
    /// Leaves the character to this state, which does the same with it.
    Defer(usize),
    /// Leaves the whole token to the tables.
    Tables,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Move {
    /// The first that holds counts.
    pub checks: Vec<Check>,
    pub then: Then,
}

impl Move {
    fn plain(then: Then) -> Self {
        let checks = Vec::new();
        Self { checks, then }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Plan {
    /// The bytes to pass over first, because they keep the scanner in this state.
    pub run: Vec<u8>,
    pub moves: Vec<Move>,
    pub split: Split,
    /// If not empty, the first arm of `split` stands for this whole text. A second one is for
    /// an input that ends too soon to hold it.
    pub text: Vec<u8>,
}

impl Plan {
    /// A state for each jump in the code.
    pub(super) fn targets(&self) -> Vec<usize> {
        let outcomes = self.split.arms.iter().map(|arm| arm.1);
        let target = |outcome: usize| match self.moves[outcome].then {
            Then::Take(state) | Then::Defer(state) => Some(state),
            Then::Stop | Then::Tables => None,
        };
        let outcomes = outcomes.chain([self.split.otherwise]);
        outcomes.filter_map(target).collect()
    }
}

/// A state's distinct moves, and the one for each class and for the end.
#[derive(Clone, Debug)]
struct Moves {
    distinct: Vec<Move>,
    of_class: Vec<usize>,
}

pub(super) struct Planner<'a> {
    alphabet: &'a Alphabet,
    machine: &'a Machine,
    streams: bool,
    /// The states after the start that are left to the tables.
    left_out: Vec<usize>,
    /// For each guard and next class: what may come before, and `PROBED`.
    verdicts: Vec<Vec<u8>>,
    looping: Vec<Option<Moves>>,
}

const PROBED: u8 = 0x80;

impl<'a> Planner<'a> {
    pub(super) fn new(scanner: &'a Scanner, streams: bool, left_out: Vec<usize>) -> Self {
        let machine = &scanner.machine;
        let mut verdicts = Vec::new();
        for guard in machine.guards.iter() {
            let mut verdict = guard.holds.clone();
            for edge in guard
                .probes
                .iter()
                .flat_map(|&probe| &machine.probes[probe])
            {
                for befores in &mut verdict[edge.first..=edge.last] {
                    *befores |= PROBED;
                }
            }
            verdicts.push(verdict);
        }
        Self {
            alphabet: &scanner.alphabet,
            machine,
            streams,
            left_out,
            verdicts,
            looping: vec![None; machine.dfa.len()],
        }
    }

    /// The plan of a state, joined with those of the states after it that only go on with a text.
    pub(super) fn plan(&mut self, state: usize) -> Plan {
        let mut plan = self.single(state);
        let Some((mut byte, mut target)) = link(&plan) else {
            return plan;
        };
        let otherwise = plan.moves[plan.split.otherwise].clone();
        plan.text.push(byte);
        // Where the text breaks off, `otherwise` starts from its beginning and must get as far.
        while !self.machine.cycles.is_cyclic[target] && self.passes(&otherwise, byte) {
            let next = self.single(target);
            match link(&next) {
                Some(link) if next.moves[next.split.otherwise] == otherwise => {
                    (byte, target) = link;
                    plan.text.push(byte);
                }
                _ => break,
            }
        }
        plan.moves[plan.split.arms[0].1].then = Then::Take(target);
        plan
    }

    fn passes(&self, otherwise: &Move, byte: u8) -> bool {
        match otherwise.then {
            Then::Defer(state) => self.looping[state].as_ref().is_some_and(|moves| {
                let outcome = moves.of_class[self.alphabet.class_of(byte.into())];
                moves.distinct[outcome] == Move::plain(Then::Take(state))
            }),
            _ => otherwise.checks.is_empty(),
        }
    }

    fn single(&mut self, state: usize) -> Plan {
        let mut moves = self.moves(state);
        if !self.loops(state) {
            self.defer(state, &mut moves);
        }
        let stay = Move::plain(Then::Take(state));
        let stay = moves.distinct.iter().position(|other| *other == stay);
        let mut outcomes: Vec<_> = moves.of_class.into_iter().map(Some).collect();
        let run = stay.map_or_else(Vec::new, |stay| self.run(stay, &mut outcomes));
        let consumes = |outcome: usize| matches!(moves.distinct[outcome].then, Then::Take(_));
        Plan {
            run,
            split: Split::new(self.alphabet, &outcomes, consumes),
            moves: moves.distinct,
            text: Vec::new(),
        }
    }

    fn loops(&self, state: usize) -> bool {
        let row = &self.machine.dfa.rows[state];
        self.machine.cycles.is_cyclic[state] && row.iter().any(|edge| edge.target == state)
    }

    fn moves(&self, state: usize) -> Moves {
        let (row, accepts) = (&self.machine.dfa.rows[state], self.machine.accepts(state));
        let mut is_change = vec![false; self.alphabet.len() + 1];
        let is_change = is_change.as_mut_slice();
        is_change[0] = true;
        for edge in row {
            (is_change[edge.first], is_change[edge.last + 1]) = (true, true);
        }
        for accept in accepts.iter().filter(|accept| accept.guard.0 != 0) {
            let verdicts = self.verdicts[accept.guard.0 as usize].as_slice();
            let mut class = 1;
            while class < verdicts.len() {
                is_change[class] |= verdicts[class] != verdicts[class - 1];
                class += 1;
            }
        }
        let mut distinct = Vec::new();
        let mut of_class = vec![0; is_change.len()];
        let (outcomes, mut class, mut outcome) = (of_class.as_mut_slice(), 0, 0);
        while class < outcomes.len() {
            if is_change[class] {
                outcome = intern(&mut distinct, self.one_move(state, class));
            }
            outcomes[class] = outcome;
            class += 1;
        }
        // Only the tables know whether the end of the input mattered.
        if self.streams && (state == 0 || !row.is_empty() || distinct.len() > 1) {
            of_class[self.alphabet.end()] = intern(&mut distinct, Move::plain(Then::Tables));
        }
        Moves { distinct, of_class }
    }

    fn one_move(&self, state: usize, class: usize) -> Move {
        let target = step(&self.machine.dfa.rows[state], class);
        if state == 0 && target.is_some_and(|target| self.left_out.contains(&target)) {
            return Move::plain(Then::Tables);
        }
        let mut checks = Vec::new();
        for accept in self.machine.accepts(state) {
            let verdict = self.verdicts[accept.guard.0 as usize][class];
            let befores = verdict & !PROBED;
            // A match need not be noted if a longer one is sure to replace it.
            let replaced =
                target.map_or(0, |next| self.machine.sure_befores(next, accept.terminal));
            if befores & !replaced != 0 {
                checks.push(Check {
                    terminal: accept.terminal,
                    befores,
                    is_unsure: verdict & PROBED != 0,
                });
            }
        }
        let then = target.map_or(Then::Stop, Then::Take);
        Move { checks, then }
    }

    /// Hands a looping state the characters that it treats alike, if that saves an arm. So the
    /// states of keywords fall into the identifier's loop instead of repeating it.
    fn defer(&mut self, state: usize, moves: &mut Moves) {
        let row = self.machine.dfa.rows[state].iter();
        let loops = row.filter(|edge| state != 0 && self.loops(edge.target));
        let Some(other) = loops.max_by_key(|edge| edge.last - edge.first) else {
            return;
        };
        let other = other.target;
        let others = self.looping[other]
            .take()
            .unwrap_or_else(|| self.moves(other));
        // The loop turns back without a candidate of its own, so it cannot pass on to the tables.
        let twin = |own: &Move| {
            let twin = others.distinct.iter().position(|other| other == own);
            twin.filter(|_| own.then != Then::Tables && *own != Move::plain(Then::Stop))
        };
        let twins: Vec<_> = moves.distinct.iter().map(twin).collect();
        if twins.iter().flatten().count() > 1 {
            let deferred = intern(&mut moves.distinct, Move::plain(Then::Defer(other)));
            for (own, &others) in moves.of_class.iter_mut().zip(&others.of_class) {
                if twins[*own] == Some(others) {
                    *own = deferred;
                }
            }
        }
        self.looping[other] = Some(others);
    }

    /// The bytes of the run for the outcome `stay`. Takes out the classes that it leaves none of.
    fn run(&self, stay: usize, outcomes: &mut [Option<usize>]) -> Vec<u8> {
        let alphabet = self.alphabet;
        let stays = |class: usize| outcomes[class] == Some(stay);
        let runs = alphabet.byte_runs().filter(|run| stays(run.2));
        let mut run: Vec<u8> = runs.flat_map(|(first, last, _)| first..=last).collect();
        let mut stops_wide = false;
        if !alphabet.is_bytes {
            // If the characters that stop it all start with one byte, it passes over the others.
            let stops = alphabet.lead_bytes(|class| !stays(class));
            stops_wide = !stops.is_empty();
            if stops.len() <= 1 {
                run.extend((0x80..=0xFF).filter(|byte| !stops.contains(byte)));
            }
        }
        for (class, outcome) in outcomes.iter_mut().enumerate() {
            if *outcome == Some(stay) && !(stops_wide && alphabet.is_wide(class)) {
                *outcome = None;
            }
        }
        run
    }
}

/// The byte and the target of a state that goes on with just one byte.
fn link(plan: &Plan) -> Option<(u8, usize)> {
    let (bytes, outcome) = match &plan.split.arms[..] {
        [(Next::Bytes(bytes), outcome)] => (bytes, outcome),
        [(Next::Bytes(bytes), outcome), (Next::End, end)]
            if plan.moves[*end].then == Then::Tables =>
        {
            (bytes, outcome)
        }
        _ => return None,
    };
    let Move { checks, then } = &plan.moves[*outcome];
    match (&bytes[..], *then) {
        (&[byte], Then::Take(target)) if checks.is_empty() && plan.run.is_empty() => {
            Some((byte, target))
        }
        _ => None,
    }
}

fn intern(distinct: &mut Vec<Move>, wanted: Move) -> usize {
    let known = distinct.iter().position(|other| *other == wanted);
    known.unwrap_or_else(|| {
        distinct.push(wanted);
        distinct.len() - 1
    })
}
