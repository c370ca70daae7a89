fn main() -> Result<(), parlour::Error> {
    parlour::Build::new()
        .grammar("grammar/json.plr")
        .grammar("grammar/js.plr")
        .grammar("grammar/worst.plr")
        .run()
}
