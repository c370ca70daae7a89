//! Holds the JSON parser to a folder whose `accept/` and `reject/` hold one text to a file.

use std::path::Path;
use std::process::ExitCode;
use std::{env, fs, io};

use parlour_tests::json::parse_json;

fn main() -> ExitCode {
    let Some(corpus) = env::args_os().nth(1) else {
        eprintln!("usage: json-corpus FOLDER");
        return ExitCode::from(2);
    };
    let (mut right, mut wrong) = (0, 0);
    for (name, is_valid) in [("accept", true), ("reject", false)] {
        let folder = Path::new(&corpus).join(name);
        match judge(&folder, is_valid) {
            Ok(verdicts) => {
                right += verdicts.iter().filter(|&&is_right| is_right).count();
                wrong += verdicts.iter().filter(|&&is_right| !is_right).count();
            }
            Err(cause) => {
                eprintln!("cannot read {}: {cause}", folder.display());
                return ExitCode::FAILURE;
            }
        }
    }
    println!("{right} right, {wrong} wrong");
    ExitCode::from(u8::from(wrong > 0 || right == 0))
}

/// Whether each file in the folder gets the verdict that it should.
fn judge(folder: &Path, is_valid: bool) -> io::Result<Vec<bool>> {
    let mut verdicts = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let verdict = match String::from_utf8(fs::read(&path)?) {
            Ok(text) => parse_json(&text).map(drop).map_err(|e| e.to_string()),
            Err(error) => Err(error.to_string()),
        };
        let is_right = verdict.is_ok() == is_valid;
        if !is_right {
            let said = verdict.err().unwrap_or_else(|| "accepted".into());
            println!("WRONG {}: {said}", path.display());
        }
        verdicts.push(is_right);
    }
    Ok(verdicts)
}
