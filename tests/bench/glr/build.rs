use rustemo_compiler::{BuilderType, ParserAlgo, Settings};

fn main() -> rustemo_compiler::Result<()> {
    println!("cargo:rerun-if-changed=src/json.rustemo");
    Settings::new()
        .parser_algo(ParserAlgo::GLR)
        .builder_type(BuilderType::Generic)
        .process_dir()
}
