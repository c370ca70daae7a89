//! Writes the parser for a `.lalrpop` file beside it.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let grammar = std::env::args_os().nth(1).ok_or("name a .lalrpop file")?;
    lalrpop::Configuration::new()
        .force_build(true)
        .process_file(grammar)
}
