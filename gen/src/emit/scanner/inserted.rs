//! The functions that tell where inserted tokens fit.

use super::code::{Code, block, line};
use super::split::Split;
use super::syntax::Needs;
use crate::scanner::{Guard, Scanner};

/// `inserted`, and `insertion`, which `scan` calls with its own record of line breaks.
pub(super) fn write(scanner: &Scanner, text: &str, needs: &mut Needs) -> Vec<Vec<Code>> {
    let reads_lines = reads_lines(scanner);
    let (parameter, argument, fresh) = match reads_lines {
        true => (", lines: &mut Lines", ", lines", ", &mut Lines::default()"),
        false => ("", "", ""),
    };
    let attributes = || vec![line(super::ALLOW), line("#[inline(always)]")];
    let mut functions = Vec::new();
    let mut choices = Vec::new();
    for (terminal, guard) in &scanner.inserted {
        let id = terminal.0;
        let head =
            format!("fn fits_{id}(bytes: &[u8], last_end: usize, at: usize{parameter}) -> bool");
        let mut function = attributes();
        function.push(Code::Block(head, fits(scanner, guard, needs)));
        functions.push(function);
        let test = format!("if has(set, {id}) && fits_{id}(bytes, last_end, at{argument})");
        choices.push(block(test, vec![line(format!("return Some({id});"))]));
    }
    choices.push(line("None"));

    let rest = "set: &Set, last_end: usize, at: usize";
    let mut insertion = attributes();
    let head = format!("fn insertion(bytes: &[u8], {rest}{parameter}) -> Option<u16>");
    insertion.push(Code::Block(head, choices));
    let bytes = super::bytes_of_input(scanner);
    let inserted = vec![
        line("/// The inserted candidate that would go in at `at`."),
        line("#[allow(dead_code)]"),
        line("#[inline(always)]"),
        Code::Block(
            format!("pub fn inserted(input: &{text}, {rest}) -> Option<u16>"),
            vec![line(format!(
                "insertion({bytes}, set, last_end, at{fresh})"
            ))],
        ),
    ];
    functions.extend([insertion, inserted]);
    functions
}

pub(super) fn reads_lines(scanner: &Scanner) -> bool {
    scanner
        .inserted
        .iter()
        .any(|(_, guard)| guard.reads_lines())
}

fn fits(scanner: &Scanner, guard: &Guard, needs: &mut Needs) -> Vec<Code> {
    let outcomes: Vec<_> = guard.holds.iter().map(|&b| Some(b.into())).collect();
    let split = Split::new(&scanner.alphabet, &outcomes, |_| false);
    let mut answer = |befores: usize| {
        let test = needs.before(befores as u8, "lines", "at");
        vec![line(format!("return {test};"))]
    };
    let otherwise = answer(split.otherwise);
    let arms = split
        .arms
        .iter()
        .map(|(next, befores)| (next, answer(*befores)));
    let arms = arms.collect();
    needs.dispatch(arms, otherwise)
}
