mod calc {
    include!(concat!(env!("OUT_DIR"), "/calc.rs"));
}

fn main() {
    println!("{:?}", calc::parse_expr("2 * (3 + 4)"));
}
