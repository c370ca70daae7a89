#![deny(warnings)]

mod sum {
    include!(concat!(env!("OUT_DIR"), "/sum.rs"));
}

fn main() -> Result<(), sum::ParseError> {
    let input = std::env::args().nth(1).unwrap_or_default();
    println!("{}", sum::parse_sum(&input)?);
    Ok(())
}
