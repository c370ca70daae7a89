//! The Rust for tests of bytes, candidates and conditions, and a record of what it needs.

use super::code::{Code, block, line};
use super::split::Next;
use crate::scanner::{ANYWHERE, LINE_BREAK, SAME_LINE, START, ranges};
use crate::specialize::TerminalSet;

/// A `match` with this many arms lists single bytes, which rustc turns into one jump table.
const JUMP_TABLE_ARMS: usize = 5;
/// A set of bytes with more ranges than this is looked up instead.
const MOST_RANGES: usize = 2;
/// A run with at most this many bytes to stop at is searched a word at a time.
const MOST_STOPS: usize = 5;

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
    /// A `match` on what comes next. It falls through where no arm applies. An arm for a wide
    /// character can name its `width`.
    pub(super) fn dispatch(&mut self, arms: Vec<(&Next, Vec<Code>)>) -> Code {
        let is_jump_table = arms.len() >= JUMP_TABLE_ARMS;
        let (mut plain, mut looked_up, mut wide) = (Vec::new(), Vec::new(), Vec::new());
        for (next, mut body) in arms {
            match next {
                Next::Bytes(bytes) if is_jump_table || byte_ranges(bytes).len() <= MOST_RANGES => {
                    let pattern = byte_pattern(bytes, is_jump_table);
                    plain.push(block(format!("Some({pattern}) =>"), body));
                }
                Next::Bytes(bytes) => {
                    let test = self.lookup(bytes);
                    looked_up.push(block(format!("Some(&byte) if {test} =>"), body));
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
        if !wide.is_empty() {
            self.wide_classes = true;
            wide.push(line("_ => {}"));
            let head = "Some(0x80..) => match wide_class(bytes, at)";
            plain.push(Code::Block(head.into(), wide));
        }
        plain.push(line("_ => {}"));
        Code::Block("match bytes.get(at)".into(), plain)
    }

    /// Whether `byte` is one of `bytes`.
    pub(super) fn membership(&mut self, bytes: &[u8]) -> String {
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
        let function = if bytes.len() > 16 {
            "long_run_while"
        } else {
            "run_while"
        };
        let test = self.membership(bytes);
        line(format!(
            "at = scan_runs::{function}(bytes, at, |byte| {test});"
        ))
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
    let words = terminals.words().iter().enumerate();
    let words = words.filter(|(_, mask)| **mask != 0);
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
