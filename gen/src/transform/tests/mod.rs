mod random;
mod running;

use std::path::Path;

use crate::diagnostic::render_all;
use crate::pipeline::{self, Job};
use crate::resolve::{Disk, Files, Memory};
use crate::runtime::transform_data::Program;

fn load(files: &mut dyn Files, root: &Path) -> Result<Program, String> {
    let outcome = pipeline::run_on(files, &[root.to_owned()], &[], Job::Check);
    let product = outcome.products.and_then(|mut products| products.pop());
    let transformer = product.and_then(|product| product.transformer);
    let program = transformer.map(|transformer| transformer.program);
    program.ok_or_else(|| render_all(&outcome.diagnostics, &outcome.sources, false))
}

/// From the root of the repository.
fn path(file: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(file)
}

fn example(file: &str) -> Program {
    load(&mut Disk, &path(file)).unwrap_or_else(|errors| panic!("{errors}"))
}

fn try_written(text: &str) -> Result<Program, String> {
    load(
        &mut Memory::new(&[("main.plr", text)]),
        Path::new("main.plr"),
    )
}

fn written(text: &str) -> Program {
    try_written(text).unwrap_or_else(|errors| panic!("{errors}"))
}

#[track_caller]
fn gives(program: &Program, input: &str, output: &str) {
    assert_eq!(program.run(0, input).as_deref(), Ok(output), "on {input:?}");
}
