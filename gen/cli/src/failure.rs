//! Why a command ends early.

use std::fmt;
use std::process::ExitCode;

pub enum Failure {
    Diagnostics(parlour::Error),
    Message(String),
    /// The arguments do not fit the grammar; with advice.
    Usage(parlour::Error, &'static str),
    /// The reader of standard output has gone, which is no fault.
    Unheard,
}

impl Failure {
    pub fn status(&self) -> ExitCode {
        match self {
            Self::Diagnostics(_) | Self::Message(_) => ExitCode::FAILURE,
            Self::Usage(..) => ExitCode::from(2),
            Self::Unheard => ExitCode::SUCCESS,
        }
    }
}

impl From<parlour::Error> for Failure {
    fn from(error: parlour::Error) -> Self {
        Self::Diagnostics(error)
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Diagnostics(error) => f.write_str(parlour::cli::error_for_stderr(error)),
            Self::Message(message) => write!(f, "error: {message}"),
            Self::Usage(error, advice) => {
                write!(
                    f,
                    "{}\n = help: {advice}",
                    parlour::cli::error_for_stderr(error)
                )
            }
            Self::Unheard => Ok(()),
        }
    }
}
