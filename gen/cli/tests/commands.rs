//! The `parlour` command, run as users run it.

use std::fs;
use std::process::{Command, Stdio};

use tempfile::TempDir;

const LIST: &str = r#"
token Num: u8 = r"[0-9]+" =>? text.parse();
start List: Vec<u8> = "[" SepList<",", Num> "]";
"#;

struct Folder(TempDir);

struct Run {
    status: Option<i32>,
    out: String,
    err: String,
}

impl Folder {
    fn with_grammar(text: &str) -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("a.plr", text);
        folder
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn read(&self, name: &str) -> Option<String> {
        fs::read_to_string(self.0.path().join(name)).ok()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_parlour"));
        command.args(arguments.split_whitespace());
        command.current_dir(&self.0);
        command
    }

    #[track_caller]
    fn expect(&self, status: i32, arguments: &str) -> Run {
        let output = self.command(arguments).output().unwrap();
        let run = Run {
            status: output.status.code(),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        };
        assert_eq!(run.status, Some(status), "{arguments}: {}", run.err);
        run
    }
}

#[test]
fn check_is_silent_on_a_good_grammar() {
    let run = Folder::with_grammar(LIST).expect(0, "check a.plr");
    assert_eq!(run.out + &run.err, "");
}

#[test]
fn warnings_go_to_standard_error_and_do_not_fail() {
    let run = Folder::with_grammar("start S = \"s\";\nSpare = \"t\";").expect(0, "stats a.plr");
    assert!(run.err.starts_with("warning:") && run.err.contains("a.plr:2:1"));
    assert!(!run.out.contains("warning"));
}

#[test]
fn a_bad_grammar_is_status_1_for_every_command() {
    let folder = Folder::with_grammar("start S = Missing;");
    for command in ["check", "generate -o a.rs", "expand", "stats"] {
        let run = folder.expect(1, &format!("{command} a.plr"));
        assert_eq!(run.out, "");
        assert!(run.err.contains("a.plr:1:11"), "{}", run.err);
        assert!(!run.err.contains('\x1b'));
        let run = folder.expect(1, &format!("{command} absent.plr"));
        assert!(run.err.contains("absent.plr"), "{}", run.err);
    }
    assert_eq!(folder.read("a.rs"), None);
}

#[test]
fn wrong_usage_is_status_2() {
    let folder = Folder::with_grammar(LIST);
    for arguments in ["", "frob", "check", "generate a.plr", "completions cmd"] {
        assert_eq!(folder.expect(2, arguments).out, "");
    }
}

#[test]
fn generate_check_tells_missing_and_stale_from_current() {
    let folder = Folder::with_grammar(LIST);
    let check = "generate a.plr -o out/a.rs --check";
    assert!(folder.expect(1, check).err.contains("missing"));

    folder.expect(0, "generate a.plr -o out/a.rs");
    let parser = folder.read("out/a.rs").unwrap();
    assert!(parser.contains("pub fn parse_list"));
    folder.expect(0, check);

    folder.write("a.plr", &LIST.replace(r#"",""#, r#"";""#));
    assert!(folder.expect(1, check).err.contains("stale"));
    assert_eq!(folder.read("out/a.rs").unwrap(), parser);

    folder.write("a.plr", LIST);
    folder.write("out/a.rs", &parser.replace('\n', "\r\n"));
    folder.expect(0, check);
}

#[test]
fn generate_never_overwrites_a_grammar() {
    let folder = Folder::with_grammar(LIST);
    let run = folder.expect(1, "generate a.plr -o ./a.plr");
    assert!(run.err.contains("one of the grammar files"), "{}", run.err);
    assert_eq!(folder.read("a.plr").unwrap(), LIST);
}

#[cfg(unix)]
#[test]
fn generate_writes_through_a_link() {
    let folder = Folder::with_grammar(LIST);
    folder.write("real.rs", "old");
    std::os::unix::fs::symlink("real.rs", folder.0.path().join("link.rs")).unwrap();
    folder.expect(0, "generate a.plr -o link.rs");
    assert!(folder.read("real.rs").unwrap().contains("@generated"));
}

#[test]
fn every_command_takes_include_directories() {
    let folder = Folder::with_grammar("import \"list.plr\";");
    folder.write("lib/list.plr", LIST);
    for command in ["check", "generate -o a.rs", "expand", "stats"] {
        folder.expect(1, &format!("{command} a.plr"));
        folder.expect(0, &format!("{command} a.plr -I . --include-dir lib"));
    }
}

#[test]
fn expand_prints_a_grammar_that_checks() {
    let folder = Folder::with_grammar(LIST);
    let flat = folder.expect(0, "expand a.plr").out;
    assert!(flat.contains("start List"), "{flat}");
    folder.write("flat.plr", &flat);
    folder.expect(0, "check flat.plr");
}

#[test]
fn stats_prints_the_promised_keys() {
    let out = Folder::with_grammar(LIST).expect(0, "stats a.plr").out;
    for key in "instances productions states substate_uses substates table_bytes".split(' ') {
        let prefix = format!("{key}: ");
        let value = out.lines().find_map(|line| line.strip_prefix(&prefix));
        let count = value.and_then(|value| value.parse::<usize>().ok());
        assert!(count > Some(0), "{key} in {out}");
    }
}

#[test]
fn help_has_examples_and_completions_know_the_commands() {
    let folder = Folder::with_grammar(LIST);
    let script = folder.expect(0, "completions bash").out;
    for command in ["", "check", "generate", "expand", "stats", "completions"] {
        let help = folder.expect(0, &format!("{command} --help")).out;
        assert!(help.contains("Examples:"), "{help}");
        assert!(script.contains(command));
    }
}

#[test]
fn a_closed_pipe_changes_no_status() {
    let folder = Folder::with_grammar(LIST);
    let closed = || Stdio::from(std::io::pipe().unwrap().1);
    for (arguments, status) in [
        ("expand a.plr", 0),
        ("stats a.plr", 0),
        ("completions zsh", 0),
        ("--help", 0),
        ("check absent.plr", 1),
    ] {
        let mut command = folder.command(arguments);
        let exit = command.stdout(closed()).stderr(closed()).status().unwrap();
        assert_eq!(exit.code(), Some(status), "{arguments}");
    }
}

#[test]
fn import_prints_a_grammar_that_builds_and_reports_conflicts_beside_it() {
    let folder = Folder::with_grammar("");
    folder.write("a.y", "%token IF ELSE\n%%\ns: IF s | IF s ELSE s | 'x';");
    let run = folder.expect(0, "import a.y");
    assert!(run.err.contains("shift/reduce") && run.err.contains("a.y:3:4"));
    folder.write("a.plr", &run.out);
    assert_eq!(folder.expect(0, "check a.plr").err, "");

    assert_eq!(
        folder.expect(0, "import a.y --keep-conflicts -o a.plr").out,
        ""
    );
    assert!(folder.expect(1, "check a.plr").err.contains("conflict"));
    assert!(
        folder
            .expect(1, "import a.y -o a.y")
            .err
            .contains("cannot write")
    );
    assert!(folder.expect(1, "import none.y").err.contains("none.y"));
    assert_eq!(folder.expect(1, "import a.plr").out, "");
}

#[test]
fn transform_prints_the_output_or_says_what_is_at_fault() {
    let folder = Folder::with_grammar(
        r#"start S { Old @ "a", "b" } start T = "t" S; transform self -> self { S { Old => "b" } }"#,
    );
    folder.write("in.txt", "ta");
    assert_eq!(
        folder.expect(0, "transform a.plr in.txt --start T").out,
        "tb"
    );
    let says = |arguments, text| assert!(folder.expect(1, arguments).err.contains(text));
    says("transform a.plr in.txt --start S", "in.txt:1:1: expected");
    assert!(
        folder
            .expect(2, "transform a.plr in.txt")
            .err
            .contains("`S`, `T`")
    );
    says(
        "transform a.plr none.txt --start S",
        "cannot read `none.txt`",
    );
    folder.write("b.plr", LIST);
    says("transform b.plr in.txt", "holds no `transform` item");
}
