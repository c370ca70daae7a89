//! Each listed file gives the parser of exactly that file and its imports.

use std::path::Path;

use crate::support::{generate, read, write};

mod expressions {
    include!(concat!(env!("OUT_DIR"), "/expressions.rs"));
}
mod statements {
    include!(concat!(env!("OUT_DIR"), "/statements.rs"));
}
mod stacks {
    include!(concat!(env!("OUT_DIR"), "/stacks.rs"));
}

#[test]
fn each_parser_accepts_its_own_sentences() {
    assert_eq!(
        expressions::parse_exp("a + b + c").unwrap(),
        "((a + b) + c)"
    );
    let statement = statements::parse_stm("if a + b then c := d");
    assert_eq!(statement.unwrap(), "if((a + b), set(c, d))");
    let stack = stacks::parse_stack("push top empty + a on empty");
    assert_eq!(stack.unwrap(), "(top([]) + a) :: []");
    assert_eq!(stacks::parse_exp("top empty").unwrap(), "top([])");
}

#[test]
fn each_parser_refuses_the_sentences_of_the_others() {
    for statement in ["a := b", "if a then b := c"] {
        assert!(expressions::parse_exp(statement).is_err());
        assert!(stacks::parse_exp(statement).is_err());
        assert!(stacks::parse_stack(statement).is_err());
    }
    for stack in ["top empty", "push a on empty"] {
        assert!(expressions::parse_exp(stack).is_err());
        assert!(statements::parse_exp(stack).is_err());
        assert!(statements::parse_stm(stack).is_err());
    }
    let error = statements::parse_stm("a := top empty").unwrap_err();
    assert_eq!(error.span(), 9..14);
}

#[test]
fn keywords_belong_to_the_parsers_that_import_them() {
    assert_eq!(expressions::parse_exp("if + top").unwrap(), "(if + top)");
    assert_eq!(statements::parse_stm("on := top").unwrap(), "set(on, top)");
    assert_eq!(stacks::parse_exp("if").unwrap(), "if");
    assert!(statements::parse_exp("if").is_err());
    assert!(stacks::parse_exp("on").is_err());
    assert_eq!(statements::parse_exp("").unwrap_err().expected(), ["Id"]);
    assert_eq!(
        stacks::parse_exp("").unwrap_err().expected(),
        ["Id", "`top`"]
    );
}

#[test]
fn a_conflict_of_two_extensions_shows_only_where_both_are_imported() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(format!("{name}.plr"));
    write(path("base"), r#"start S = "a";"#);
    write(path("left"), r#"import "base.plr"; extend S { S "!" }"#);
    write(path("right"), r#"import "base.plr"; extend S { "-" S }"#);
    write(path("both"), r#"import "left.plr"; import "right.plr";"#);
    let build = |names: &[&str]| {
        let build = parlour::Build::new().out_dir(folder.path().join("out"));
        let paths = names.iter().map(|name| path(name));
        paths.fold(build, parlour::Build::grammar).run()
    };
    build(&["base", "left", "right"]).unwrap();
    let error = build(&["base", "both"]).unwrap_err().to_string();
    assert!(error.contains("conflict"), "{error}");
}

#[test]
fn an_output_does_not_depend_on_the_other_listed_files() {
    let folder = tempfile::tempdir().unwrap();
    let names = ["stacks", "statements", "repl", "own_lexer", "expressions"];
    let grammar = |name: &str| Path::new("grammars").join(format!("{name}.plr"));
    let build = parlour::Build::new().out_dir(folder.path());
    let build = names
        .map(grammar)
        .iter()
        .fold(build, parlour::Build::grammar);
    build.run().unwrap();
    for name in names {
        let (file, alone) = (format!("{name}.rs"), folder.path().join("alone.rs"));
        generate(&grammar(name), &alone).unwrap();
        for together in [folder.path(), Path::new(env!("OUT_DIR"))] {
            assert!(read(&alone) == read(together.join(&file)), "{name} differs");
        }
    }
}
