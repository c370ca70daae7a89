//! Writes the parser for a `.plr` file into the current directory.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let grammar = std::env::args_os().nth(1).ok_or("name a .plr file")?;
    Ok(parlour::Build::new().grammar(grammar).out_dir(".").run()?)
}
