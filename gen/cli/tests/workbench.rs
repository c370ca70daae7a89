//! `parlour parse` and `parlour test`, run as users run them.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use tempfile::TempDir;

const LIST: &str = r#"
skip r"\s+";
token Word = r"[a-z0-9.#]+";
start List = "[" Item* "]";
Item { Word, List }
"#;
const HEAD: &str = "version: 1\ngrammar: a.plr\ncases:\n";

struct Folder(TempDir);

impl Folder {
    fn with_grammar(text: &str) -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("a.plr", text);
        folder
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let draft = self.0.path().join("draft");
        fs::write(&draft, bytes).unwrap();
        fs::rename(draft, self.0.path().join(name)).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    /// Standard output, then standard error.
    #[track_caller]
    fn expect(&self, status: i32, arguments: &str, stdin: &str) -> String {
        expect(self.0.path(), status, arguments, stdin)
    }
}

fn spawn(directory: &Path, arguments: &str) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_parlour"));
    command.args(arguments.split(' ')).current_dir(directory);
    command.stdin(Stdio::piped()).stdout(Stdio::piped());
    command.stderr(Stdio::piped()).spawn().unwrap()
}

#[track_caller]
fn expect(directory: &Path, status: i32, arguments: &str, stdin: &str) -> String {
    let mut child = spawn(directory, arguments);
    // A command that fails early does not read it.
    let _ = child.stdin.take().unwrap().write_all(stdin.as_bytes());
    let output = child.wait_with_output().unwrap();
    let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert_eq!(output.status.code(), Some(status), "{arguments}: {said}");
    said
}

fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn both_examples_pass_their_cases_and_cover_their_grammars() {
    let top = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    expect(
        &top,
        0,
        "test --require-coverage example-calc example-js/grammar",
        "",
    );
}

#[test]
fn parse_prints_a_tree_or_a_placed_error() {
    let folder = Folder::with_grammar(LIST);
    let compact = "List\n  \"[\"\n  List\n    \"[\"\n    \"]\"\n  \"]\"\n";
    assert_eq!(folder.expect(0, "parse a.plr --compact", "[[]]"), compact);
    assert!(
        folder
            .expect(0, "parse a.plr -", "[a]")
            .contains("    Word \"a\" 1..2\n")
    );
    assert!(
        folder
            .expect(0, "parse a.plr --json", "[]")
            .starts_with("{\"rule\":\"List\"")
    );
    let error = "error: <stdin>:2:1: expected Word, `[` or `]`, found end of input\n";
    assert_eq!(folder.expect(1, "parse a.plr", "[\n"), error);
    assert!(
        folder
            .expect(1, "parse a.plr none", "")
            .contains("cannot read `none`")
    );
    assert!(
        folder
            .expect(2, "parse a.plr --start Lost", "")
            .contains("`List`")
    );
    folder.expect(2, "parse a.plr --json --compact", "");
}

#[test]
fn parse_reads_a_file_however_it_was_saved() {
    let folder = Folder::with_grammar(LIST);
    let plain = folder.expect(0, "parse a.plr", "[a\r\nb]");
    for saved in [utf16("\u{FEFF}[a\r\nb]"), "\u{FEFF}[a\r\nb]".into()] {
        folder.write("in", saved);
        assert!(folder.expect(0, "parse a.plr in", "").starts_with(&plain));
    }
    assert!(
        folder
            .expect(1, "parse a.plr", "\u{FEFF}[]")
            .contains("byte-order mark")
    );
    folder.write("in", b"[caf\xE9]");
    assert!(folder.expect(1, "parse a.plr in", "").contains("Latin-1"));
}

#[test]
fn a_forest_shares_its_nodes_and_escapes_its_text() {
    let grammar = r#"token T = r"[^-]+"; #[general] start E { T, Sub @ E "-" E }"#;
    let folder = Folder::with_grammar(grammar);
    let input = r#"a"];-\N-&lt;"#;
    assert!(folder.expect(1, "parse a.plr", input).contains("ambiguous"));
    let dot = folder.expect(0, "parse a.plr --forest", input);
    let count = |text| dot.matches(text).count();
    let counts = ["shape=ellipse", "shape=box", "shape=diamond", "shape=point"].map(count);
    assert_eq!(counts, [6, 5, 0, 2], "{dot}");
    for label in [
        r#""T \"a\\\"];\"""#,
        r#""T \"\\\\N\"""#,
        r#""T \"&amp;lt;\"""#,
    ] {
        assert!(dot.contains(label), "{label} in {dot}");
    }
}

#[test]
fn a_closed_pipe_is_no_fault() {
    let folder = Folder::with_grammar(LIST);
    for arguments in ["parse a.plr", "parse a.plr --watch"] {
        let mut child = spawn(folder.0.path(), arguments);
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(b"[]").unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
    }
}

struct Killed(Child);

impl Drop for Killed {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[test]
fn watch_follows_imports_and_the_input_through_broken_edits() {
    let folder = Folder::with_grammar("import \"b.plr\"; start S = \"s\" B;");
    folder.write("in", "sx");
    let mut child = Killed(spawn(folder.0.path(), "parse a.plr in --watch --stats"));
    let stderr = BufReader::new(child.0.stderr.take().unwrap());
    let (sender, lines) = mpsc::channel();
    thread::spawn(move || {
        stderr
            .lines()
            .try_for_each(|line| sender.send(line.unwrap()))
    });
    let round = || {
        let next = || lines.recv_timeout(Duration::from_secs(120)).unwrap();
        let said = std::iter::repeat_with(next).take_while(|line| !line.starts_with("-- "));
        Vec::from_iter(said).join("\n")
    };
    assert!(round().contains("b.plr"));
    folder.write("b.plr", "B = \"x\";");
    assert!(round().contains("states_built: 5"));
    folder.write("b.plr", "B = ");
    assert!(round().starts_with("error"));
    folder.write("b.plr", "B { \"x\", \"y\" }");
    assert!(round().contains("states_built: 1\nstates_discarded: 1"));
    folder.write("in", "sz");
    assert!(round().contains("in:1:2: expected `x` or `y`"));
}

#[test]
fn test_shows_a_diff_and_what_is_not_covered() {
    let folder = Folder::with_grammar(LIST);
    let tree = "    tree: |\n      List\n        \"[\"\n        Item\n          Word \"1.5\"\n        \"]\"\n";
    folder.write("a.test.yaml", format!("{HEAD}  - input: '[1.50]'\n{tree}"));
    let said = folder.expect(1, "test", "");
    assert!(
        said.starts_with("FAILED a.test.yaml:4: \"[1.50]\"\n"),
        "{said}"
    );
    assert!(
        said.contains("-     Word \"1.5\"\n+     Word \"1.50\"\n"),
        "{said}"
    );
    assert!(
        said.contains("a.plr:5: Item = List\n\n0 passed, 1 failed; 2 of 3"),
        "{said}"
    );
    folder.expect(0, "test --update", "");
    folder.expect(0, "test", "");
    folder.expect(1, "test --require-coverage", "");
}

const BEFORE: &str = r#"# top
version: 1
grammar: a.plr   # beside
cases:
  # first
  - error: 'old # not a comment'  # why
    input: "[]"

  - name: é
    input: 1.50
    tree: | # header
      Word " # text"
      # text too
     # below

  - input: |+
      ]

  # last
  - input: |
      ["#;

const AFTER: &str = r#"# top
version: 1
grammar: a.plr   # beside
cases:
  # first
  - tree: |  # why
      List
        "["
        "]"
    input: "[]"

  - name: é
    input: 1.50
    error: '1:1: expected `[`, found `1.50`' # header
    # below

  - input: |+
      ]

    error: '1:1: expected `[`, found `]`'
  # last
  - input: |
      [
    error: '2:1: expected Word, `[` or `]`, found end of input'
"#;

#[test]
fn update_keeps_comments_order_line_ends_and_encoding() {
    let folder = Folder::with_grammar(LIST);
    let ways: [fn(&str) -> Vec<u8>; 3] = [
        |text| text.into(),
        |text| format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into(),
        |text| utf16(&format!("\u{FEFF}{}", text.replace('\n', "\r\n"))),
    ];
    for save in ways {
        folder.write("a.test.yaml", save(BEFORE));
        assert!(folder.expect(0, "test --update", "").contains("4 updated"));
        let found = folder.read("a.test.yaml");
        assert!(found == save(AFTER), "{}", String::from_utf8_lossy(&found));
        assert!(folder.expect(0, "test", "").contains("4 passed"));
    }
}

#[test]
fn a_bad_file_of_cases_is_explained_and_left_alone() {
    let folder = Folder::with_grammar(LIST);
    let case = |text: &str| format!("{HEAD}  - {text}\n");
    for (text, wanted) in [
        (String::new(), "version: 1"),
        ("version: 2\nmore: [1]".into(), "version `2`"),
        (HEAD.into(), "no cases"),
        (case("inptu: a"), "line 4: unknown key `inptu`"),
        (case("input: [a]"), "line 4"),
        (case("input: !a"), "line 4: YAML takes `!`"),
        (case("hex: 5b5"), "line 4 needs two"),
        (case("input: a\n    input: b"), "given twice"),
        (case("input: a\n    start: Item"), "a.test.yaml:4"),
        (case("{ input: a }"), "line 4 with a key on each line"),
    ] {
        folder.write("a.test.yaml", &text);
        let said = folder.expect(1, "test --update", "");
        assert!(said.contains(wanted), "{text}\n{said}");
        assert_eq!(folder.read("a.test.yaml"), text.as_bytes());
    }
    folder.write("a.test.yaml", case("input: a"));
    folder.write("a.plr", r#"start S { "a", "b" E } E { "n", E E }"#);
    assert!(folder.expect(1, "test --update", "").contains("conflict"));
}
