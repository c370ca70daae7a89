//! Compiles many scanners into one program, and runs calls on them.

use std::fmt::Write;
use std::process::Command;

use crate::emit::scanner::{Options, write};
use crate::runtime::lexeme::Lexeme;
use crate::scanner::Scanner;
use crate::specialize::TerminalSet;

const SHARED: [(&str, &str); 3] = [
    ("hooks", include_str!("hooks.rs")),
    ("lexeme", include_str!("../../../runtime/lexeme.rs")),
    ("scan_hooks", include_str!("../../../runtime/scan_hooks.rs")),
];

pub(super) struct Call {
    pub set: TerminalSet,
    pub last_end: usize,
    pub from: usize,
}

#[derive(Debug)]
pub(super) struct Outcome {
    pub lexeme: Lexeme,
    /// What `inserted` gives at `from`.
    pub inserted: Option<u16>,
    pub reached_end: bool,
    /// How often `scan` read the input.
    pub steps: usize,
}

#[derive(Default)]
pub(super) struct Batch {
    modules: Vec<String>,
    cases: String,
}

impl Batch {
    pub(super) fn add_scanner(&mut self, scanner: &Scanner, options: &Options) {
        let code = write(scanner, options).replace("bytes.get(at", "crate::step(bytes).get(at");
        let text = if scanner.alphabet.is_bytes {
            "core::convert::identity"
        } else {
            "crate::text"
        };
        let inserted = if scanner.inserted.is_empty() {
            "|_, _, _, _| None"
        } else {
            "scanner::inserted"
        };
        self.modules.push(format!(
            "#[allow(unused_imports)]\nuse crate::{{alloc, lexeme, scan_hooks}};\n\
             driver!({text}, {inserted}, {});\nmod scanner {{\n{code}}}\n",
            options.narrows
        ));
    }

    /// Calls on the last scanner, which share a memo.
    pub(super) fn add_calls(&mut self, input: &[u8], calls: &[Call]) {
        write!(self.cases, "{} {}", self.modules.len() - 1, input.len()).unwrap();
        for byte in input {
            write!(self.cases, " {byte}").unwrap();
        }
        for call in calls {
            write!(self.cases, " {} {}", call.last_end, call.from).unwrap();
            for word in call.set.words().iter() {
                write!(self.cases, " {word}").unwrap();
            }
        }
        self.cases.push('\n');
    }

    /// The outcomes of all calls, in order. The files stay behind if the program fails.
    pub(super) fn run(self, name: &str) -> std::vec::IntoIter<Outcome> {
        let mut program = include_str!("driver.rs.in").to_owned();
        for (name, source) in SHARED {
            writeln!(program, "mod {name} {{\n{source}}}").unwrap();
        }
        let mut arms = String::new();
        for (index, module) in self.modules.iter().enumerate() {
            writeln!(program, "mod case_{index} {{\n{module}}}").unwrap();
            writeln!(arms, "{index} => case_{index}::run(input, calls, out),").unwrap();
        }
        let head = "fn run(index: u64, input: &[u8], calls: &[u64], out: &mut impl Write)";
        writeln!(
            program,
            "{head} {{ match index {{\n{arms}_ => unreachable!() }} }}"
        )
        .unwrap();

        let folder = std::env::temp_dir().join(format!("parlour-{name}-{}", std::process::id()));
        std::fs::create_dir_all(&folder).unwrap();
        std::fs::write(folder.join("scanners.rs"), program).unwrap();
        std::fs::write(folder.join("cases"), self.cases).unwrap();
        let run = |command: &mut Command| {
            let output = command.output().unwrap();
            let errors = String::from_utf8_lossy(&output.stderr);
            assert!(
                output.status.success(),
                "in {}:\n{errors}",
                folder.display()
            );
            String::from_utf8(output.stdout).unwrap()
        };
        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        run(rustc
            .args(["--edition=2021", "--out-dir"])
            .arg(&folder)
            .arg(folder.join("scanners.rs")));
        let output = run(Command::new(folder.join("scanners")).arg(folder.join("cases")));
        std::fs::remove_dir_all(&folder).unwrap();
        output.lines().map(outcome).collect::<Vec<_>>().into_iter()
    }
}

fn outcome(line: &str) -> Outcome {
    let numbers: Vec<usize> = line
        .split(' ')
        .map(|number| number.parse().unwrap())
        .collect();
    Outcome {
        lexeme: Lexeme {
            terminal: numbers[0] as u16,
            start: numbers[1],
            end: numbers[2],
        },
        inserted: (numbers[3] != 0).then_some(numbers[3] as u16),
        reached_end: numbers[4] != 0,
        steps: numbers[5],
    }
}
