//! Prints a tree. The target's parser runs along, and each separator is tried on its scanner.

use super::alloc::vec;
use super::alloc::vec::Vec;
use super::driver::{Halt, advance};
use super::lexeme::Lexeme;
use super::stack::{Cursor, Stack};
use super::tables::Tables;
use super::text::Scan;
use super::transform_data::{Hint, Language, Spacing};
use super::transform_machine::{Machine, Memo};
use super::transform_tree::{SEAM, Tree};
use super::transform_values::Values;

/// Deeper lines are indented no further, or the output would grow with the square of the depth.
const MAX_INDENT: i32 = 120;
/// How many tokens that touch are tried together.
const MAX_RUN: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Separator {
    Nothing,
    Space,
    IndentedLine,
    Line,
}
use Separator::{IndentedLine, Line, Nothing, Space};

const ALL: [Separator; 4] = [Nothing, Space, IndentedLine, Line];

/// Which separators are still possible in front of the next token with text.
type Allowed = [bool; 4];

pub enum Fault {
    /// No separator gives this token.
    Token(usize),
    TooDeep,
}

/// Gives each token the hint that it has in the output. What is plugged in takes the spacing of its
/// gap, and its lines move sideways with its first.
pub fn lay_out(tree: &mut Tree, language: &Language) {
    let mut seams = tree.seams.iter();
    // For each open seam: where it ends, how far its lines move, and whether it set `is_held`.
    let mut open: Vec<(usize, Option<i32>, bool)> = vec![(usize::MAX, None, false)];
    let mut next = Hint::default();
    let mut is_held = true;
    for (index, node) in tree.nodes.iter().enumerate() {
        while let Some((_, _, has_held)) = open.pop_if(|seam| seam.0 <= index) {
            is_held &= !has_held;
        }
        let hint = match language.shapes.get(node.shape) {
            None => seams.next().copied().unwrap_or_default(),
            Some(shape) if shape.terminal.is_none() => continue,
            Some(_) if tree.tokens[node.first].text.is_empty() => continue,
            Some(_) => tree.tokens[node.first].hint,
        };
        let innermost = open.len() - 1;
        let shift = i32::from(next.indent) - i32::from(hint.indent);
        let shift = *open[innermost].1.get_or_insert(shift);
        if !is_held {
            next.spacing = next.spacing.max(hint.spacing);
            if hint.spacing == Spacing::Line {
                next.indent = (i32::from(hint.indent) + shift).clamp(0, MAX_INDENT) as u16;
            }
        }
        if node.shape == SEAM {
            open.push((node.next, None, !is_held));
            is_held = true;
        } else {
            tree.tokens[node.first].hint = next;
            (next.spacing, is_held) = (Spacing::Tight, false);
        }
    }
}

struct Printer<'a, 'v> {
    language: &'a Language,
    tree: &'a mut Tree,
    values: &'a mut Values<'v>,
    machine: Machine<'a>,
    stack: Stack<()>,
    at: Cursor,
    /// For each token, the first after it that has text. The end of the input counts as one.
    successors: Vec<usize>,
    output: Vec<u8>,
}

/// Changes the tree where it has to spell out an inserted token.
pub fn print(
    language: &Language,
    entry: usize,
    tree: &mut Tree,
    values: &mut Values<'_>,
) -> Result<Vec<u8>, Fault> {
    let count = tree.tokens.len();
    let mut successors = vec![count; count + 1];
    for token in (1..count).rev() {
        let is_inserted = tree.tokens[token].text.is_empty();
        successors[token - 1] = if is_inserted {
            successors[token]
        } else {
            token
        };
    }
    let machine = Machine::new(language, Vec::new());
    let mut printer = Printer {
        language,
        tree,
        values,
        stack: Stack::new(machine.stack_limit()),
        machine,
        at: Cursor::new(entry as u32),
        successors,
        output: Vec::new(),
    };
    let mut allowed = [true; 4];
    for node in 0..printer.tree.nodes.len() {
        let shape = language.shapes.get(printer.tree.nodes[node].shape);
        if shape.is_some_and(|shape| shape.terminal.is_some()) {
            allowed = printer.leaf(node, allowed)?;
        }
    }
    printer.write(count, allowed)?;
    Ok(printer.output)
}

impl Printer<'_, '_> {
    fn leaf(&mut self, node: usize, allowed: Allowed) -> Result<Allowed, Fault> {
        let token = self.tree.nodes[node].first;
        if self.tree.tokens[token].text.is_empty() {
            let narrowed = ALL.map(|each| allowed[each as usize] && self.inserts(token, each));
            if narrowed.contains(&true) {
                self.shift(token)?;
                return Ok(narrowed);
            }
            self.spell_out(node).ok_or(Fault::Token(token))?;
        }
        let allowed = self.write(token, allowed)?;
        self.shift(token)?;
        Ok(allowed)
    }

    fn spell_out(&mut self, node: usize) -> Option<()> {
        let (language, tree) = (self.language, &mut *self.tree);
        let parent = tree.nodes[..node]
            .iter()
            .rposition(|each| each.shape != SEAM)?;
        let written = &language.shapes[tree.nodes[parent].shape];
        let (shape, text) = written.spelled.as_ref()?;
        let leaf = language.sorts[language.shapes[*shape].children[0]].start;
        (tree.nodes[parent].shape, tree.nodes[node].shape) = (*shape, leaf);
        let token = &mut tree.tokens[tree.nodes[node].first];
        token.terminal = language.shapes[leaf].terminal?;
        token.text = self.values.store(text);
        token.hint = Hint::default();
        Some(())
    }

    /// Returns the separators that may follow.
    fn write(&mut self, token: usize, allowed: Allowed) -> Result<Allowed, Fault> {
        let preferred = match self.tree.hint(token).spacing {
            Spacing::Tight => [Nothing, Space, IndentedLine, Line],
            Spacing::Space => [Space, Nothing, IndentedLine, Line],
            Spacing::Line => [IndentedLine, Line, Space, Nothing],
        };
        for before in preferred.into_iter().filter(|&each| allowed[each as usize]) {
            let following = ALL.map(|after| self.scans(token, before, after));
            if following.contains(&true) {
                let mut output = core::mem::take(&mut self.output);
                self.append(before, token, &mut output);
                self.output = output;
                return Ok(following);
            }
        }
        Err(Fault::Token(token))
    }

    /// Returns where the token starts.
    fn append(&self, separator: Separator, token: usize, text: &mut Vec<u8>) -> usize {
        match separator {
            Nothing => {}
            Space => text.push(b' '),
            IndentedLine | Line => text.push(b'\n'),
        }
        let Some(token) = self.tree.tokens.get(token) else {
            return text.len();
        };
        if separator == IndentedLine {
            text.resize(text.len() + usize::from(token.hint.indent), b' ');
        }
        text.extend_from_slice(&self.values.text[token.text.clone()]);
        text.len() - token.text.len()
    }

    /// Appends the tokens after this one, up to the first that does not touch.
    fn append_run(&self, mut token: usize, text: &mut Vec<u8>) {
        for _ in 0..MAX_RUN {
            if token == self.tree.tokens.len() {
                return;
            }
            token = self.successors[token];
            if self.tree.hint(token).spacing != Spacing::Tight {
                return text.push(b' ');
            }
            self.append(Nothing, token, text);
        }
    }

    /// The start of a text to try. One byte stands for all that is printed.
    fn trial(&mut self) -> Vec<u8> {
        let mut text = core::mem::take(&mut self.machine.text);
        text.clear();
        text.extend(self.output.first().map(|_| b'x'));
        text
    }

    fn scan(&mut self, text: Vec<u8>) -> Lexeme {
        (self.machine.text, self.machine.memo) = (text, Memo::default());
        self.at.last_end = usize::from(!self.output.is_empty());
        let lexeme = self.machine.scan(self.at);
        self.machine
            .confirm(&mut self.stack.entries, self.at, lexeme)
    }

    fn scans(&mut self, token: usize, before: Separator, after: Separator) -> bool {
        let mut text = self.trial();
        let wanted = Lexeme {
            terminal: self.tree.terminal(token),
            start: self.append(before, token, &mut text),
            end: text.len(),
        };
        if token < self.tree.tokens.len() {
            self.append(after, self.successors[token], &mut text);
            self.append_run(self.successors[token], &mut text);
        }
        self.scan(text) == wanted
    }

    fn inserts(&mut self, token: usize, separator: Separator) -> bool {
        let mut text = self.trial();
        let start = self.append(separator, self.successors[token], &mut text);
        self.append_run(self.successors[token], &mut text);
        let lexeme = self.scan(text);
        (lexeme.terminal, lexeme.start) == (self.tree.terminal(token), start)
    }

    fn shift(&mut self, token: usize) -> Result<(), Fault> {
        let lexeme = Lexeme {
            terminal: self.tree.terminal(token),
            start: 0,
            end: 0,
        };
        self.machine.events.clear();
        self.at = match advance(&mut self.machine, &mut self.stack, self.at, lexeme) {
            Ok(next) => next,
            Err(Halt::TooDeep) => return Err(Fault::TooDeep),
            Err(_) => return Err(Fault::Token(token)),
        };
        Ok(())
    }
}
