//! Why a command ends with status 1.

use std::fmt;

pub enum Failure {
    Diagnostics(parlour::Error),
    Message(String),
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
        }
    }
}
