//! Other programs, and the folders that they work in.

use std::path::{Path, PathBuf};
use std::process::Command;

use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;

use crate::Fallible;

/// A path from the root of this workspace.
pub fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("..")
        .join(relative)
}

/// An empty folder under `target`.
pub fn scratch(name: &str) -> Fallible<PathBuf> {
    let folder = path("target/scratch").join(name);
    if folder.exists() {
        std::fs::remove_dir_all(&folder)?;
    }
    std::fs::create_dir_all(&folder)?;
    Ok(folder)
}

/// Cargo, in this workspace.
pub fn cargo(arguments: &str, target: &Path) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.args(arguments.split(' ')).current_dir(path("."));
    command.env("CARGO_TARGET_DIR", target);
    command
}

/// Returns what the command prints, and fails if it does.
pub fn output(command: &mut Command) -> Fallible<String> {
    let name = command.get_program().display().to_string();
    let output = command
        .output()
        .map_err(|error| format!("cannot run {name}: {error}"))?;
    let printed = String::from_utf8_lossy(&output.stdout);
    if !output.status.success() {
        let complaint = String::from_utf8_lossy(&output.stderr);
        return Err(format!("{name} failed:\n{printed}{complaint}").into());
    }
    Ok(printed.into_owned())
}

/// The user and system time of the command and of all that it starts.
pub fn cpu_seconds(command: &mut Command) -> Fallible<f64> {
    let used = || -> Fallible<f64> {
        let usage = getrusage(UsageWho::RUSAGE_CHILDREN)?;
        Ok((usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1e6)
    };
    let before = used()?;
    output(command)?;
    Ok(used()? - before)
}

/// The least of several runs. A command that takes seconds is steady enough after one.
pub fn best_cpu_seconds(command: &mut Command) -> Fallible<f64> {
    let (mut best, mut total) = (f64::INFINITY, 0.0);
    while total < 3.0 {
        let seconds = cpu_seconds(command)?;
        (best, total) = (best.min(seconds), total + seconds.max(0.2));
    }
    Ok(best)
}

/// A file of one of the packages in `package.json`, which are fetched when first needed.
pub fn npm_file(relative: &str) -> Fallible<PathBuf> {
    let file = path("node_modules").join(relative);
    if !file.exists() {
        let arguments = ["install", "--no-package-lock", "--ignore-scripts"];
        output(Command::new("npm").args(arguments).current_dir(path(".")))?;
    }
    Ok(file)
}
