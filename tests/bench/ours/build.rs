fn main() -> Result<(), parlour::Error> {
    parlour::Build::new()
        .grammar("grammar/json.plr")
        .grammar("grammar/expr.plr")
        .run()
}
