//! Syntax trees as flat lists, and how a text becomes one.

use core::ops::Range;

use super::alloc::vec;
use super::alloc::vec::Vec;
use super::error::ParseError;
use super::lexeme::END;
use super::tables::FIRST_REDUCTION;
use super::text;
use super::transform_data::{Hint, Language, Move};
use super::transform_machine::{Event, Machine};

/// In place of a shape: a node whose one child was plugged in from elsewhere.
pub const SEAM: usize = usize::MAX;

#[derive(Clone, Copy)]
pub struct Node {
    pub shape: usize,
    /// The node after its last descendant.
    pub next: usize,
    /// Its first token, and the one after its last.
    pub first: usize,
    pub end: usize,
}

pub struct Token {
    pub terminal: u16,
    /// Empty for an inserted token.
    pub text: Range<usize>,
    pub hint: Hint,
}

/// Each node comes right before its descendants.
#[derive(Default)]
pub struct Tree {
    pub nodes: Vec<Node>,
    pub tokens: Vec<Token>,
    /// The hint of each seam, in order.
    pub seams: Vec<Hint>,
    /// That of the end of the text.
    pub last_hint: Hint,
    /// The unfinished nodes, and how many children each lacks.
    open: Vec<(usize, usize)>,
}

impl Tree {
    pub fn push(&mut self, shape: usize, children: usize) {
        self.begin(shape, children);
        self.close_finished();
    }

    pub fn push_token(&mut self, shape: usize, token: Token) {
        self.begin(shape, 0);
        self.tokens.push(token);
        self.close_finished();
    }

    fn begin(&mut self, shape: usize, children: usize) {
        if let Some((_, lacking)) = self.open.last_mut() {
            *lacking -= 1;
        }
        self.open.push((self.nodes.len(), children));
        self.nodes.push(Node {
            shape,
            next: 0,
            first: self.tokens.len(),
            end: 0,
        });
    }

    fn close_finished(&mut self) {
        while let Some(&(node, 0)) = self.open.last() {
            self.nodes[node].next = self.nodes.len();
            self.nodes[node].end = self.tokens.len();
            self.open.pop();
        }
    }

    pub fn children(&self, node: usize) -> impl Iterator<Item = usize> + '_ {
        let mut at = node + 1;
        core::iter::from_fn(move || {
            let child = (at < self.nodes[node].next).then_some(at)?;
            at = self.nodes[child].next;
            Some(child)
        })
    }

    pub fn terminal(&self, token: usize) -> u16 {
        self.tokens.get(token).map_or(END, |token| token.terminal)
    }

    pub fn hint(&self, token: usize) -> Hint {
        let token = self.tokens.get(token);
        token.map_or(self.last_hint, |token| token.hint)
    }

    pub fn parse(language: &Language, entry: usize, input: &[u8]) -> Result<Self, ParseError> {
        let mut machine = Machine::new(language, input.to_vec());
        text::parse(&mut machine, entry as u32)?;
        let (sort, instance) = language.entries[entry];
        let mut walk = Walk::new(language, &machine.events, instance);
        let mut tree = Self::default();
        let (mut hint, mut last_end) = (Hint::default(), 0);
        let mut sorts = vec![sort];
        while let Some(sort) = sorts.pop() {
            let mut shape = language.sorts[sort].start;
            if language.sorts[sort].len() > 1 {
                shape += walk.next();
            }
            let children = &language.shapes[shape].children;
            if language.shapes[shape].terminal.is_none() {
                tree.push(shape, children.len());
                sorts.extend(children.iter().rev());
            } else if let Event::Shift(lexeme) = machine.events[walk.next()] {
                let text = lexeme.start..lexeme.end;
                let mut own = Hint::default();
                if !text.is_empty() {
                    hint = hint.after(&input[last_end..text.start]);
                    (own, last_end) = (hint, text.end);
                }
                let token = Token {
                    terminal: lexeme.terminal,
                    text,
                    hint: own,
                };
                tree.push_token(shape, token);
            }
        }
        tree.last_hint = hint.after(&input[last_end..]);
        Ok(tree)
    }
}

/// Goes through a parse from its root, for only a reduction's parent can tell its instance.
struct Walk<'a> {
    language: &'a Language,
    events: &'a [Event],
    /// For each event, the first of those that make up its symbol.
    firsts: Vec<usize>,
    /// Last first, each with the event that it is about.
    pending: Vec<(Move, usize)>,
}

impl<'a> Walk<'a> {
    fn new(language: &'a Language, events: &'a [Event], instance: u32) -> Self {
        let mut firsts: Vec<usize> = Vec::with_capacity(events.len());
        for (index, event) in events.iter().enumerate() {
            let length = match event {
                Event::Shift(_) => 0,
                Event::Reduce(arm) => language.lengths[*arm],
            };
            firsts.push((0..length).fold(index, |first, _| firsts[first - 1]));
        }
        let root = firsts.iter().rposition(|&first| first == 0).unwrap_or(0);
        Self {
            language,
            events,
            firsts,
            pending: vec![(Move::Instance(instance), root)],
        }
    }

    /// The next choice, or the event of the next token.
    fn next(&mut self) -> usize {
        loop {
            let next = self.pending.pop();
            let (instance, event) = match next.expect("a parse holds all of its tree") {
                (Move::Choose(choice), _) => return choice,
                (Move::Terminal, event) => return event,
                (Move::Instance(instance), event) => (instance, event),
            };
            let Event::Reduce(arm) = self.events[event] else {
                continue;
            };
            let mut readings = self.language.readings[arm - FIRST_REDUCTION as usize].iter();
            let reading = readings.find(|reading| reading.instance == instance);
            let reading = reading.expect("a goto follows a complete instance");
            let mut end = event;
            for &step in reading.moves.iter().rev() {
                self.pending.push((step, end.saturating_sub(1)));
                if !matches!(step, Move::Choose(_)) {
                    end = self.firsts[end - 1];
                }
            }
        }
    }
}
