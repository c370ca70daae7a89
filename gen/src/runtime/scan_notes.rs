//! What long searches have found out, so that none is repeated and scanning stays linear.
//!
//! The scheme is memoization of failed states, with notes per terminal because the candidates
//! change, and only at the first place in each block of input.

use super::alloc::vec::Vec;

/// The bytes in a block. A search that wastes no more than this leaves no notes.
pub const BLOCK: usize = 32;

/// The question that a note answers: does this terminal match further on from this state?
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Question {
    pub state: u16,
    pub terminal: u16,
    pub before: u8,
}

#[derive(Clone, Copy, Debug)]
pub struct Answer {
    pub matches: bool,
    pub reached_end: bool,
}

#[derive(Debug, Default)]
pub struct Notes {
    /// How far searches have read in vain. Nothing is known from here on.
    pub horizon: usize,
    input_len: usize,
    first_block: usize,
    blocks: Vec<Vec<(Question, Answer)>>,
}

impl Notes {
    /// Forgets what a search from `start` cannot use.
    #[inline]
    pub fn prepare(&mut self, start: usize, input_len: usize) {
        if start >= self.horizon || start / BLOCK < self.first_block || input_len != self.input_len
        {
            self.blocks.clear();
            (self.horizon, self.input_len, self.first_block) = (0, input_len, start / BLOCK);
        }
    }

    pub fn get(&self, at: usize, question: Question) -> Option<Answer> {
        let notes = self.blocks.get(at / BLOCK - self.first_block)?;
        Some(notes.iter().find(|note| note.0 == question)?.1)
    }

    pub fn add(&mut self, at: usize, question: Question, answer: Answer) {
        if self.get(at, question).is_none() {
            let block = at / BLOCK - self.first_block;
            if self.blocks.len() <= block {
                self.blocks.resize_with(block + 1, Vec::new);
            }
            self.blocks[block].push((question, answer));
            self.horizon = self.horizon.max(at + 1);
        }
    }
}
