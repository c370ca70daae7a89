//! Takes one derivation out of a chart, and runs its actions.

use super::alloc::vec::Vec;
use super::chart::{Chart, Link, NONE, TOKEN};
use super::driver::Actions;
use super::error::ParseError;
use super::lexeme::{END, Lexeme};
use super::network::{Network, PEND, PEND_FIRST, UNWIND};
use super::stack::{Entry, Place, Symbols};

/// The tokens of an input. One that ties with others stands once, and the others beside it.
#[derive(Default)]
pub struct Tokens {
    pub lexemes: Vec<Lexeme>,
    /// A position and a further terminal for it; sorted.
    pub ties: Vec<(usize, u16)>,
}

/// From last to first: terminals, marked `TOKEN`, and lists of operations.
pub struct Derivation(Vec<u32>);

pub enum Event {
    Shift(Lexeme),
    /// With the place of the next token.
    Reduce(u32, usize),
}

impl Derivation {
    /// Walks back from `root`. `choose` picks a link for an item with several, or gives up.
    pub fn of(
        chart: &Chart<'_>,
        root: u32,
        mut choose: impl FnMut(u32) -> Option<Link>,
    ) -> Option<Self> {
        let mut steps = Vec::with_capacity(2 * chart.firsts.len());
        let mut callers = Vec::new();
        let mut id = root;
        loop {
            let item = &chart.items[id as usize];
            let mut link = if item.more == NONE {
                item.link
            } else {
                choose(id)?
            };
            if link.before == NONE {
                let Some(caller) = callers.pop() else {
                    return Some(Self(steps));
                };
                link = caller;
            } else {
                let after = chart.network.moves[link.by as usize].3;
                steps.extend((after != 0).then_some(after));
                if link.child & TOKEN == 0 {
                    callers.push(link);
                    id = link.child;
                    continue;
                }
                steps.extend((link.child != NONE).then_some(link.child));
            }
            let before = chart.network.moves[link.by as usize].2;
            steps.extend((before != 0).then_some(before));
            id = link.before;
        }
    }

    /// The shifts and reductions that an LR parser would have made.
    #[inline(always)]
    pub fn replay<E>(
        &self,
        network: &Network<'_>,
        lexemes: &[Lexeme],
        mut on: impl FnMut(Event) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut position = 0;
        let mut pending = Vec::new();
        for &step in self.0.iter().rev() {
            let next = lexemes[position];
            if step & TOKEN != 0 {
                let terminal = step as u16;
                if terminal != END {
                    on(Event::Shift(Lexeme { terminal, ..next }))?;
                    position += 1;
                }
                continue;
            }
            let mut index = step as usize;
            let mut is_unwinding = false;
            loop {
                let operation = if is_unwinding {
                    pending.pop().unwrap_or(0)
                } else {
                    network.operations[index]
                };
                index += usize::from(!is_unwinding);
                match (operation, operation & 3) {
                    (0, _) => break,
                    (UNWIND, _) => is_unwinding = true,
                    (_, PEND_FIRST | PEND) if !is_unwinding => pending.push(operation),
                    (_, kind) => {
                        is_unwinding &= kind != PEND_FIRST;
                        on(Event::Reduce(operation >> 2, next.start))?;
                    }
                }
            }
        }
        Ok(())
    }

    /// On success the entry point's value is on top of its stack. `before_shift` is called for each
    /// token.
    pub fn run<A: Actions>(
        &self,
        parser: &mut A,
        network: &Network<'_>,
        lexemes: &[Lexeme],
        mut before_shift: impl FnMut(&mut A),
    ) -> Result<(), ParseError<A::Error>> {
        let mut entries: Vec<Entry<A::Place>> = Vec::new();
        let mut end = 0;
        let limit = parser.stack_limit();
        self.replay(network, lexemes, |event| {
            let place = match event {
                Event::Shift(lexeme) => {
                    before_shift(parser);
                    parser
                        .shift(lexeme)
                        .map_err(|failure| ParseError::failed(*failure))?;
                    let place = Place::new(lexeme.start, end);
                    end = if lexeme.start < lexeme.end {
                        lexeme.end
                    } else {
                        end
                    };
                    place
                }
                Event::Reduce(production, next) => {
                    let depth = entries.len();
                    let symbols = Symbols {
                        entries: &entries,
                        depth,
                        end,
                    };
                    let reduced =
                        parser.reduce(network.productions[production as usize].0, symbols);
                    match reduced.map_err(|failure| ParseError::failed(*failure))? {
                        0 => Place::new(next, end),
                        length => {
                            entries.truncate(depth + 1 - length);
                            return Ok(());
                        }
                    }
                }
            };
            if entries.len() == limit {
                return Err(ParseError::too_deep(end..end, limit));
            }
            entries.push(Entry::new(0, place));
            Ok(())
        })
    }
}
