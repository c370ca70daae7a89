//! Long and deep programs neither overflow the stack nor go unchecked.

use std::io;

use example_js::{Arena, estree, parse};

/// Counts the nodes in JSON that holds no `{` in a string, without keeping it.
struct Nodes(usize);

impl io::Write for Nodes {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 += usize::from(bytes.starts_with(b"{"));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn printed_nodes(source: &str) -> usize {
    let mut nodes = Nodes(0);
    estree::write(&parse(&Arena::new(), source).unwrap(), &mut nodes).unwrap();
    nodes.0
}

#[test]
fn a_million_term_sum_prints() {
    let sum = format!("a{}", "+a".repeat(999_999));
    assert_eq!(printed_nodes(&sum), 2 + 1_999_999);
}

#[test]
fn long_chains_and_deep_nests_print() {
    const DEPTH: usize = 20_000;
    for (before, after, nodes) in [
        ("", ".b()[c]", 5),
        ("if (a) ; else ", "", 3),
        ("a = ", "", 2),
        ("[", "]", 1),
        ("!function () {", "}", 4),
    ] {
        let source = format!("{}a{}", before.repeat(DEPTH), after.repeat(DEPTH));
        assert_eq!(printed_nodes(&source), 3 + nodes * DEPTH, "{before}{after}");
        let shown = format!("{:?}", parse(&Arena::new(), &source));
        assert!(shown.len() > source.len());
    }
}

#[test]
fn nesting_past_the_limit_is_an_error() {
    let error = parse(&Arena::new(), &"(".repeat(1_000_001)).unwrap_err();
    assert!(error.message.starts_with("nested too deeply"), "{error}");
}
