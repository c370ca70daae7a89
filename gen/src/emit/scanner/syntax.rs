//! The Rust for tests of bytes, candidates and conditions, and a record of what it needs.

use super::code::{Code, block, line};
use super::space::Space;
use super::split::Next;
use crate::scanner::{ANYWHERE, LINE_BREAK, SAME_LINE, START, ranges};
use crate::specialize::TerminalSet;

/// A `match` with this many arms lists single bytes, which rustc turns into one jump table.
const JUMP_TABLE_ARMS: usize = 5;
/// It lists no more than this many for one arm.
const MOST_LISTED: usize = 64;
/// A set of bytes with more ranges than this is looked up instead.
const MOST_RANGES: usize = 2;
/// A run with at most this many bytes to stop at is searched a word at a time.
const MOST_STOPS: usize = 5;
/// A run with more ASCII characters than this is not mostly letters.
const MOST_IN_NAMES: usize = 80;

/// What the code written so far needs.
#[derive(Clone, Debug, Default)]
pub(super) struct Needs {
    /// The sets of bytes that are looked up, eight to a table.
    pub kinds: Vec<Vec<u8>>,
    pub lines: bool,
    pub runs: bool,
    pub width: bool,
    pub wide_classes: bool,
    pub tables: bool,
}

impl Needs {
    /// A `match` on what comes next. No arm's code may fall through. An arm for a wide character
    /// can name its `width`.
    pub(super) fn dispatch(
        &mut self,
        mut arms: Vec<(&Next, Vec<Code>)>,
        otherwise: Vec<Code>,
    ) -> Vec<Code> {
        match &mut arms[..] {
            [] => return otherwise,
            [(Next::Bytes(bytes), body)] => {
                let test = match bytes[..] {
                    [byte] => format!("if bytes.get(at) != Some(&{})", byte_literal(byte)),
                    _ => format!(
                        "if !matches!(bytes.get(at), {})",
                        self.pattern(bytes, false)
                    ),
                };
                body.insert(0, block(test, otherwise));
                return std::mem::take(body);
            }
            _ => {}
        }
        let is_jump_table = arms.len() >= JUMP_TABLE_ARMS;
        let (mut plain, mut looked_up, mut wide) = (Vec::new(), Vec::new(), Vec::new());
        for (next, mut body) in arms {
            match next {
                Next::Bytes(bytes) => {
                    let pattern = self.pattern(bytes, is_jump_table && bytes.len() <= MOST_LISTED);
                    let group = if pattern.ends_with(')') {
                        &mut plain
                    } else {
                        &mut looked_up
                    };
                    group.push(block(format!("{pattern} =>"), body));
                }
                Next::Wide => {
                    self.width = true;
                    body.insert(0, line("let width = scan_wide::width(lead);"));
                    plain.push(block("Some(&lead @ 0x80..) =>", body));
                }
                Next::Classes(classes) => {
                    let pattern = number_pattern(classes.iter().copied());
                    wide.push(block(format!("({pattern}, width) =>"), body));
                }
                Next::End => plain.push(block("None =>", body)),
            }
        }
        plain.extend(looked_up);
        let head = "match bytes.get(at)".to_owned();
        if wide.is_empty() {
            plain.push(block("_ =>", otherwise));
            return vec![Code::Block(head, plain)];
        }
        self.wide_classes = true;
        wide.push(line("_ => {}"));
        plain.push(block("Some(0x80..) => match wide_class(bytes, at)", wide));
        plain.push(line("_ => {}"));
        [Code::Block(head, plain)]
            .into_iter()
            .chain(otherwise)
            .collect()
    }

    /// A pattern for `bytes.get(at)`, with a guard if the bytes are looked up.
    fn pattern(&mut self, bytes: &[u8], lists_ascii: bool) -> String {
        match lists_ascii || byte_ranges(bytes).len() <= MOST_RANGES {
            true => format!("Some({})", byte_pattern(bytes, lists_ascii)),
            false => format!("Some(&byte) if {}", self.lookup(bytes)),
        }
    }

    /// Whether `byte` is one of `bytes`.
    fn membership(&mut self, bytes: &[u8]) -> String {
        match byte_ranges(bytes).len() <= MOST_RANGES {
            true => format!("matches!(byte, {})", byte_pattern(bytes, false)),
            false => self.lookup(bytes),
        }
    }

    fn lookup(&mut self, bytes: &[u8]) -> String {
        let known = self.kinds.iter().position(|kind| kind == bytes);
        let kind = known.unwrap_or_else(|| {
            self.kinds.push(bytes.to_vec());
            self.kinds.len() - 1
        });
        format!(
            "KINDS_{}[usize::from(byte)] & {} != 0",
            kind / 8,
            1 << (kind % 8)
        )
    }

    /// Moves `at` over a run of these bytes.
    pub(super) fn run(&mut self, bytes: &[u8]) -> Code {
        self.runs = true;
        let mut stays = [false; 256];
        for &byte in bytes {
            stays[usize::from(byte)] = true;
        }
        let floor = bytes[0].min(0x80);
        let ascii_only = bytes.is_ascii();
        let stops = floor..=if ascii_only { 0x7F } else { 0xFF };
        let stops = stops.filter(|&byte| !stays[usize::from(byte)]);
        let stops: Vec<_> = stops.map(byte_literal).collect();
        if stops.len() <= MOST_STOPS && bytes.len() >= 64 {
            let stops = stops.join(", ");
            let arguments = format!("[{stops}], {floor:#04X}, {ascii_only}");
            return line(format!(
                "at = scan_runs::run_until(bytes, at, {arguments});"
            ));
        }
        let has_letters = |first: u8| !stays[first.into()..][..26].contains(&false);
        let is_name = bytes.partition_point(u8::is_ascii) <= MOST_IN_NAMES;
        let (function, letters) = match (is_name, has_letters(b'a'), has_letters(b'A')) {
            (true, true, any_case) => ("name_run_while", format!("b'a', {any_case}, ")),
            (true, false, true) => ("name_run_while", "b'A', false, ".to_owned()),
            _ if bytes.len() > 16 => ("long_run_while", String::new()),
            _ => ("run_while", String::new()),
        };
        let test = self.membership(bytes);
        line(format!(
            "at = scan_runs::{function}(bytes, at, {letters}|byte| {test});"
        ))
    }

    /// Passes over a skip that is any run of these bytes, at the cost of one comparison where
    /// there is none.
    pub(super) fn space(&mut self, space: &Space) -> Vec<Code> {
        let Space { skip, bytes, .. } = space;
        self.runs = true;
        let highest = byte_literal(bytes[bytes.len() - 1]);
        let test = format!("byte <= {highest} && {}", self.membership(bytes));
        let head = format!(
            "if matches!(bytes.get(at), Some(&byte) if is_space(byte)) && has(set, {})",
            skip.0
        );
        let mut run = vec![line(
            "at = scan_runs::space_run_while(bytes, at + 1, is_space);",
        )];
        if space.may_go_on {
            run.push(line(
                "if matches!(bytes.get(at), Some(0x80..)) { at = scan_runs::step_back(at); }",
            ));
        }
        vec![
            line(format!("let is_space = |byte: u8| {test};")),
            block(head, run),
        ]
    }

    /// Whether what comes before `place` is one of `befores`.
    pub(super) fn before(&mut self, befores: u8, lines: &str, place: &str) -> String {
        let holds = |before: u8| befores & before != 0;
        let is_broken = format!("{lines}.is_broken(bytes, last_end, {place})");
        self.lines |= holds(SAME_LINE) != holds(LINE_BREAK);
        match (holds(SAME_LINE), holds(LINE_BREAK), holds(START)) {
            (false, false, false) | (true, true, true) => (befores == ANYWHERE).to_string(),
            (false, false, true) => format!("{place} == 0"),
            (true, true, false) => format!("{place} != 0"),
            (false, true, true) => is_broken,
            (true, false, false) => format!("!{is_broken}"),
            (false, true, false) => format!("{place} != 0 && {is_broken}"),
            (true, false, true) => format!("({place} == 0 || !{is_broken})"),
        }
    }
}

/// Whether none of some terminals, of which there is at least one, is a candidate.
pub(super) fn no_candidate(terminals: &TerminalSet) -> String {
    if let (1, Some(only)) = (terminals.len(), terminals.iter().next()) {
        return format!("!has(set, {})", only.0);
    }
    let words = terminals.filled_words();
    let tests = words.map(|(word, mask)| format!("set[{word}] & {mask:#X} == 0"));
    tests.collect::<Vec<_>>().join(" && ")
}

pub(super) fn number_pattern(numbers: impl IntoIterator<Item = usize>) -> String {
    let range = |(first, last): (usize, usize)| match first == last {
        true => first.to_string(),
        false => format!("{first}..={last}"),
    };
    let ranges = ranges(numbers).into_iter().map(range);
    ranges.collect::<Vec<_>>().join(" | ")
}

fn byte_ranges(bytes: &[u8]) -> Vec<(usize, usize)> {
    ranges(bytes.iter().map(|&byte| byte.into()))
}

fn byte_pattern(bytes: &[u8], lists_ascii: bool) -> String {
    let mut parts = Vec::new();
    for (first, last) in byte_ranges(bytes) {
        let (first, last) = (first as u8, last as u8);
        if last - first < 2 || lists_ascii && last < 0x80 {
            parts.extend((first..=last).map(byte_literal));
        } else {
            parts.push(format!("{}..={}", byte_literal(first), byte_literal(last)));
        }
    }
    parts.join(" | ")
}

pub(super) fn byte_literal(byte: u8) -> String {
    match byte {
        b'"' => "b'\"'".to_owned(),
        b' '..=b'~' | b'\t' | b'\n' | b'\r' => format!("b'{}'", byte.escape_ascii()),
        _ => format!("{byte:#04X}"),
    }
}
