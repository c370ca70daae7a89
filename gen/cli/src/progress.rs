//! One line on a terminal that tells what long work is doing, and is gone when the work is done.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use parlour::cli::OnStage;

/// Work that is quicker than this shows nothing.
const PATIENCE: Duration = Duration::from_millis(300);
const TICK: Duration = Duration::from_millis(100);

/// Runs `work`, which names each stage as it begins.
pub fn show<T>(work: impl FnOnce(OnStage) -> T) -> T {
    let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
    if is_dumb || !io::stderr().is_terminal() {
        return work(&|_| {});
    }
    thread::scope(|scope| {
        let (sender, stages) = mpsc::channel();
        // The work is worth doing even if there is no thread to show it.
        let drawing = move || draw(&stages, &mut io::stderr(), PATIENCE);
        let _ = thread::Builder::new().spawn_scoped(scope, drawing);
        work(&move |stage| _ = sender.send(stage))
    })
}

/// Returns when the sender is gone. Spaces erase the line, since not every console takes escapes.
fn draw(stages: &Receiver<&str>, terminal: &mut impl Write, patience: Duration) {
    let start = Instant::now();
    let (mut stage, mut width) = ("", 0);
    loop {
        match stages.recv_timeout(TICK) {
            Ok(next) => stage = next,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        if start.elapsed() >= patience {
            let line = format!("{:5.1} s  {stage}", start.elapsed().as_secs_f64());
            width = line.len().max(width);
            let _ = terminal.write_all(format!("\r{line:width$}").as_bytes());
        }
    }
    if width > 0 {
        let _ = terminal.write_all(format!("\r{:width$}\r", "").as_bytes());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drawn(patience: Duration) -> String {
        let (sender, stages) = mpsc::channel();
        sender.send("a long first stage").unwrap();
        sender.send("the second").unwrap();
        drop(sender);
        let mut terminal = Vec::new();
        draw(&stages, &mut terminal, patience);
        String::from_utf8(terminal).unwrap()
    }

    #[test]
    fn each_line_covers_the_last_and_the_end_is_blank() {
        let drawn = drawn(Duration::ZERO);
        let ["", first, second, blank, ""] = Vec::from_iter(drawn.split('\r'))[..] else {
            panic!("{drawn:?}");
        };
        assert!(first.ends_with("a long first stage") && second.contains("the second"));
        assert!(second.len() >= first.len());
        assert_eq!(blank, " ".repeat(second.len()));
    }

    #[test]
    fn quick_work_shows_nothing() {
        assert_eq!(drawn(Duration::MAX), "");
    }
}
