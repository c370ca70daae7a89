fn main() -> Result<(), parlour::Error> {
    parlour::Build::new()
        .include_dir(numbers::GRAMMAR_DIR)
        .grammar("grammar/sum.plr")
        .run()
}
