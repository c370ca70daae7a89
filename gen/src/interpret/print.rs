//! Trees as indented text and as JSON. Users store both, so neither may change.

use std::fmt::{self, Display, Formatter, Write};

use super::{Node, Tree};

/// Indentation starts again after this many levels, or a deep tree would take quadratic space.
const LEVELS_SHOWN: usize = 50;

/// `Rule`, `Rule::Label`, `Token "text"` or `"literal"`.
pub(super) struct Heading<'t>(pub Node<'t>);

/// A node on each line.
pub(super) struct Outline<'t> {
    pub tree: &'t Tree,
    /// Without spans, and without the nodes that only wrap another rule.
    pub is_compact: bool,
}

/// A token's text, in quotes.
pub(super) struct Quoted<'t>(pub &'t [u8]);

pub(super) struct Json<'t>(pub &'t Tree);

impl Display for Heading<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let node = self.0;
        if node.is_literal() {
            return Quoted(node.bytes()).fmt(f);
        }
        f.write_str(node.name())?;
        if let Some(label) = node.label() {
            write!(f, "::{label}")?;
        }
        if node.is_token() {
            write!(f, " {}", Quoted(node.bytes()))?;
        }
        Ok(())
    }
}

impl Display for Tree {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let outline = Outline {
            tree: self,
            is_compact: false,
        };
        outline.fmt(f)
    }
}

impl Display for Outline<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let spaces = "  ".repeat(LEVELS_SHOWN);
        let mut open = vec![(self.tree.root(), 0)];
        while let Some((node, depth)) = open.pop() {
            let children = Vec::from_iter(node.children());
            if let [only] = children[..]
                && (self.is_compact && depth > 0 && !only.is_token() && node.label().is_none())
            {
                open.push((only, depth));
                continue;
            }
            let shown = depth % LEVELS_SHOWN;
            if shown < depth {
                write!(f, "+{}| ", depth - shown)?;
            }
            f.write_str(&spaces[..2 * shown])?;
            match self.is_compact {
                true => writeln!(f, "{}", Heading(node))?,
                false => writeln!(f, "{node:?}")?,
            }
            open.extend(children.into_iter().rev().map(|child| (child, depth + 1)));
        }
        Ok(())
    }
}

impl Display for Json<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let root = self.0.root();
        open_object(f, root)?;
        let mut open = vec![root.children()];
        let mut is_first = true;
        while let Some(children) = open.last_mut() {
            let Some(node) = children.next() else {
                f.write_str("]}")?;
                open.pop();
                is_first = false;
                continue;
            };
            f.write_str(if is_first { "" } else { "," })?;
            open_object(f, node)?;
            is_first = !node.is_token();
            if is_first {
                open.push(node.children());
            }
        }
        Ok(())
    }
}

/// Writes all of a token, and a rule up to its first child.
fn open_object(f: &mut Formatter<'_>, node: Node<'_>) -> fmt::Result {
    let key = if node.is_token() { "token" } else { "rule" };
    write!(f, "{{\"{key}\":")?;
    write_json_string(f, node.name())?;
    if let Some(label) = node.label() {
        f.write_str(",\"label\":")?;
        write_json_string(f, label)?;
    }
    write!(f, ",\"span\":[{},{}],", node.span().start, node.span().end)?;
    if !node.is_token() {
        return f.write_str("\"children\":[");
    }
    match node.text() {
        Some(text) => {
            f.write_str("\"text\":")?;
            write_json_string(f, text)?;
        }
        None => write!(f, "\"bytes\":{:?}", node.bytes())?,
    }
    f.write_char('}')
}

fn write_json_string(f: &mut Formatter<'_>, text: &str) -> fmt::Result {
    f.write_char('"')?;
    for character in text.chars() {
        match short_escape(character) {
            Some(escape) => f.write_str(escape)?,
            None if is_hidden(character) => write!(f, "\\u{:04x}", u32::from(character))?,
            None => f.write_char(character)?,
        }
    }
    f.write_char('"')
}

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for chunk in self.0.utf8_chunks() {
            for character in chunk.valid().chars() {
                match short_escape(character) {
                    Some(escape) => f.write_str(escape)?,
                    None if is_hidden(character) => write!(f, "{}", character.escape_unicode())?,
                    None => f.write_char(character)?,
                }
            }
            for byte in chunk.invalid() {
                write!(f, "\\x{byte:02X}")?;
            }
        }
        f.write_char('"')
    }
}

fn short_escape(character: char) -> Option<&'static str> {
    Some(match character {
        '"' => "\\\"",
        '\\' => "\\\\",
        '\n' => "\\n",
        '\r' => "\\r",
        '\t' => "\\t",
        _ => return None,
    })
}

/// What a terminal would hide or obey, or YAML refuse. `escape_debug` varies with Rust's version.
fn is_hidden(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}')
        || matches!(
            character,
            '\u{2066}'..='\u{2069}' | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}'
        )
}
