fn main() -> Result<(), parlour::Error> {
    parlour::Build::new().grammar("grammar/calc.plr").run()
}
