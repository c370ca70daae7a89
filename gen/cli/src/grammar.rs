//! The arguments that name a grammar, which most commands share.

use std::path::{Path, PathBuf};

use parlour::Interpreter;
use parlour::cli::{Compiled, OnStage};

use crate::failure::Failure;
use crate::{console, progress};

#[derive(clap::Args)]
pub struct Grammar {
    /// The grammar file
    pub file: PathBuf,

    /// Look here for an import that is not beside the importing file; may be repeated
    #[arg(short = 'I', long = "include-dir", value_name = "DIR")]
    include_dirs: Vec<PathBuf>,
}

impl Grammar {
    pub fn interpreter(&self) -> Interpreter {
        let dirs = self.include_dirs.iter();
        dirs.fold(Interpreter::new(), Interpreter::include_dir)
    }

    /// Runs one of the library's jobs, and shows its warnings.
    pub fn compile(
        &self,
        job: fn(&Path, &[PathBuf], OnStage) -> Result<Compiled, parlour::Error>,
    ) -> Result<Compiled, Failure> {
        let compiled = progress::show(|on_stage| job(&self.file, &self.include_dirs, on_stage))?;
        console::report(compiled.warnings_for_stderr());
        Ok(compiled)
    }
}
