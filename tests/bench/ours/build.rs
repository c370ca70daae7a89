fn main() -> Result<(), parlour::Error> {
    parlour::Build::new()
        .grammar("grammar/json.plr")
        .grammar("grammar/expr.plr")
        .grammar("grammar/json_general.plr")
        .grammar("grammar/expr_general.plr")
        .run()
}
