//! Draws a shared packed forest for Graphviz.
//!
//! An ellipse is a rule over a stretch of the input, and a box a token. Where a node can be read in
//! several ways, each hangs on a point. A diamond is the first part of an alternative, if that part
//! can be read in several ways.

use super::module::Module;
use super::print::{Heading, Quoted};
use super::{Node, Tree};
use crate::runtime::chart::{DONE, Link, NONE, TOKEN};
use crate::runtime::forest::Forest;
use crate::runtime::lexeme::END;
use crate::specialize::{Step, TerminalId};
use crate::util::Set;

/// Graphviz refuses very long labels.
const LABEL_LIMIT: usize = 80;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Vertex {
    Item(u32),
    /// A position and a terminal.
    Token(usize, u16),
}

struct Drawing(String);

struct Painter<'p> {
    module: &'p Module,
    forest: &'p Forest<'p>,
    input: &'p [u8],
}

impl Drawing {
    fn new() -> Self {
        Self("digraph forest {\n  ordering=out;\n".into())
    }

    /// Graphviz reads backslashes and entities in a label, so neither gets through as it is.
    fn node(&mut self, id: &str, shape: &str, label: &str) {
        self.0 += &format!("  {id} [shape={shape}, label=\"");
        for character in label.chars().take(LABEL_LIMIT) {
            match character {
                '"' | '\\' => self.0.extend(['\\', character]),
                '&' => self.0 += "&amp;",
                _ => self.0.push(character),
            }
        }
        if label.chars().nth(LABEL_LIMIT).is_some() {
            self.0.push('…');
        }
        self.0 += "\"];\n";
    }

    fn edge(&mut self, from: &str, to: &str) {
        self.0 += &format!("  {from} -> {to};\n");
    }

    fn finish(self) -> String {
        self.0 + "}\n"
    }
}

/// The forest of a deterministic parser is one tree.
pub(super) fn draw_tree(tree: &Tree) -> String {
    let id = |node: Node<'_>| format!("n{}", node.index);
    let mut drawing = Drawing::new();
    let mut open = vec![tree.root()];
    while let Some(node) = open.pop() {
        match node.is_token() {
            true => drawing.node(&id(node), "box", &Heading(node).to_string()),
            false => drawing.node(&id(node), "ellipse", &format!("{node:?}")),
        }
        for child in node.children() {
            drawing.edge(&id(node), &id(child));
            open.push(child);
        }
    }
    drawing.finish()
}

pub(super) fn draw(module: &Module, forest: &Forest<'_>, input: &[u8]) -> String {
    let painter = Painter {
        module,
        forest,
        input,
    };
    let mut drawing = Drawing::new();
    let roots = forest.chart.links_of(forest.root);
    let mut open = Vec::from_iter(roots.flat_map(|link| painter.children(forest.root, link)));
    let mut seen = Set::default();
    while let Some(vertex) = open.pop() {
        if !seen.insert(vertex) {
            continue;
        }
        match vertex {
            Vertex::Item(item) => painter.draw_item(item, &mut drawing, &mut open),
            Vertex::Token(position, terminal) => {
                drawing.node(&vertex.id(), "box", &painter.token(position, terminal));
            }
        }
    }
    drawing.finish()
}

impl Vertex {
    fn id(self) -> String {
        match self {
            Self::Item(item) => format!("n{item}"),
            Self::Token(position, terminal) => format!("t{position}_{terminal}"),
        }
    }
}

impl Painter<'_> {
    fn draw_item(&self, item: u32, drawing: &mut Drawing, open: &mut Vec<Vertex>) {
        let chart = &self.forest.chart;
        let (id, readings) = (Vertex::Item(item).id(), self.readings(item));
        let mut labels = readings.iter().map(|(label, _)| *label);
        let common = readings[0]
            .0
            .filter(|_| labels.all(|label| label == readings[0].0));
        if self.is_rule(item) {
            let production = chart.network.completed(chart.items[item as usize].link.by) as usize;
            let rule = chart.network.rule_names[chart.network.productions[production].1 as usize];
            let label = common.map(|label| format!("::{label}")).unwrap_or_default();
            drawing.node(
                &id,
                "ellipse",
                &format!("{rule}{label} {}", self.span(item)),
            );
        } else {
            drawing.node(&id, "diamond", &self.span(item));
        }
        for (index, (label, children)) in readings.iter().enumerate() {
            let mut parent = id.clone();
            if readings.len() > 1 {
                parent = format!("{id}_{index}");
                match label.filter(|_| common.is_none()) {
                    Some(label) => drawing.node(&parent, "plain", label),
                    None => drawing.node(&parent, "point", ""),
                }
                drawing.edge(&id, &parent);
            }
            for child in children {
                drawing.edge(&parent, &child.id());
            }
            open.extend(children);
        }
    }

    fn is_rule(&self, item: u32) -> bool {
        self.forest.chart.items[item as usize].state() == DONE
    }

    /// Each with its alternative's label. A diamond that would be a whole alternative is left out.
    fn readings(&self, item: u32) -> Vec<(Option<&str>, Vec<Vertex>)> {
        let chart = &self.forest.chart;
        let mut readings = Vec::new();
        for link in chart.links_of(item) {
            let label = self.is_rule(item).then(|| self.label(link)).flatten();
            let children = self.children(item, link);
            match children[..] {
                [Vertex::Item(whole)] if !self.is_rule(whole) => {
                    let links = chart.links_of(whole);
                    readings.extend(links.map(|link| (label, self.children(whole, link))));
                }
                _ => readings.push((label, children)),
            }
        }
        readings
    }

    /// The symbols of one reading, as far back as there is no other.
    fn children(&self, mut item: u32, mut link: Link) -> Vec<Vertex> {
        let chart = &self.forest.chart;
        let mut children = Vec::new();
        while link.before != NONE {
            if link.child & TOKEN == 0 {
                children.push(Vertex::Item(link.child));
            } else if link.child != NONE && link.child as u16 != END {
                children.push(Vertex::Token(chart.position(item) - 1, link.child as u16));
            }
            item = link.before;
            if chart.links_of(item).nth(1).is_some() {
                children.push(Vertex::Item(item));
                break;
            }
            link = chart.items[item as usize].link;
        }
        children.reverse();
        children
    }

    fn label(&self, link: Link) -> Option<&str> {
        let production = self.forest.chart.network.completed(link.by);
        let recipes = &self.module.recipes;
        let recipe = &recipes.recipes[self.module.general.recipes[production as usize]];
        let Step::Build(build) = *recipe.steps.last()? else {
            return None;
        };
        recipes.builds[build].alternative.as_ref()?.label.as_deref()
    }

    fn span(&self, item: u32) -> String {
        let (chart, lexemes) = (&self.forest.chart, &self.forest.tokens.lexemes);
        let first = chart.calls[chart.items[item as usize].call as usize].position as usize;
        let mut before = lexemes[..chart.position(item).min(lexemes.len())].iter();
        let last = before.rfind(|lexeme| lexeme.start < lexeme.end);
        let end = last.map_or(0, |lexeme| lexeme.end);
        format!("{}..{end}", lexemes[first].start.min(end))
    }

    fn token(&self, position: usize, terminal: u16) -> String {
        let lexeme = self.forest.tokens.lexemes[position];
        let text = Quoted(&self.input[lexeme.start..lexeme.end]);
        match &self.module.recipes.tokens[TerminalId(terminal.into())] {
            (_, true) => text.to_string(),
            (name, false) => format!("{name} {text}"),
        }
    }
}
