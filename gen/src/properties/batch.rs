//! Generates parsers as a user would, and compiles them with a program in one call of rustc.

use std::path::PathBuf;
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs, process, thread};

use crate::Build;

/// A scratch directory, which stays for inspection if the test fails.
pub(super) struct Batch {
    directory: PathBuf,
    modules: String,
}

impl Batch {
    pub(super) fn new() -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let number = COUNT.fetch_add(1, Ordering::Relaxed);
        let directory = env::temp_dir().join(format!("parlour-batch-{}-{number}", process::id()));
        fs::create_dir_all(&directory).unwrap();
        Self {
            directory,
            modules: String::new(),
        }
    }

    pub(super) fn file(&self, name: &str, text: &str) -> PathBuf {
        let path = self.directory.join(name);
        fs::write(&path, text).unwrap();
        path
    }

    /// Generates a parser, which the program sees as module `name`.
    pub(super) fn parser(&mut self, name: &str, grammar: &str) {
        let text = format!("#![allow(warnings)]\n{grammar}");
        let path = self.file(&format!("{name}.plr"), &text);
        if let Err(error) = Build::new().grammar(&path).out_dir(&self.directory).run() {
            panic!("{text}\n{error}");
        }
        self.modules += &format!("mod {name};\n");
    }

    /// Compiles and runs the program, and returns what it prints.
    pub(super) fn run(&self, program: &str) -> String {
        let main = self.file("main.rs", &format!("{}{program}", self.modules));
        let binary = main.with_extension(env::consts::EXE_EXTENSION);
        let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc.args(["--edition=2024", "--cap-lints=allow", "-o"]);
        self.output(rustc.arg(&binary).arg(main));
        self.output(&mut Command::new(binary))
    }

    fn output(&self, command: &mut Command) -> String {
        let output = command.current_dir(&self.directory).output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{command:?} failed:\n{errors}");
        String::from_utf8(output.stdout).unwrap()
    }
}

impl Drop for Batch {
    fn drop(&mut self) {
        if !thread::panicking() {
            // A directory that lingers does no harm.
            let _ = fs::remove_dir_all(&self.directory);
        }
    }
}
