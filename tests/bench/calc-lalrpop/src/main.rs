lalrpop_util::lalrpop_mod!(calc);

fn main() {
    println!("{:?}", calc::ExprParser::new().parse("2 * (3 + 4)"));
}
