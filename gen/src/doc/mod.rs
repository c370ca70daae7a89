//! `parlour doc`: a grammar and its imports as one HTML page.
//!
//! Whatever comes from the grammar goes through `escape`, `markdown` or a diagram, which escape it.

mod comments;
mod diagram;
mod index;
mod markdown;
mod precedence;
mod rules;
mod tokens;

use crate::diagnostic::{FileId, Sources};
use crate::resolve::{Grammar, LevelId, Library};
use crate::specialize::Terms;
use crate::util::Map;
use index::{Index, Target};

const STYLE: &str = include_str!("style.css");

/// What the writers of the page's parts share.
struct Page<'a> {
    grammar: &'a Grammar<'a>,
    library: &'a Library,
    sources: &'a Sources,
    terms: Terms<'a>,
    index: Index,
    level_numbers: Map<LevelId, usize>,
}

pub(crate) fn write<'a>(mut terms: Terms<'a>, sources: &'a Sources) -> String {
    let grammar = terms.grammar;
    let mut page = Page {
        grammar,
        library: grammar.library,
        sources,
        index: Index::new(&mut terms, sources),
        level_numbers: precedence::number_levels(&grammar.precedence),
        terms,
    };
    let title = escape(sources.file_name(grammar.root));
    let contents = page.contents();
    let mut body = String::new();
    for (file, items) in page.index.files.clone() {
        body += &page.file(file, &items);
    }
    body += &page.precedence();
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="Parlour">
<title>{title}</title>
<style>
{STYLE}</style>
</head>
<body>
<nav aria-label="Contents">
{contents}</nav>
<main>
{body}</main>
</body>
</html>
"#
    )
}

impl Page<'_> {
    fn contents(&self) -> String {
        let mut out = String::new();
        for (file, items) in &self.index.files {
            out += &format!("<p>{}</p>\n<ul>\n", self.index.link(Target::File(*file)));
            for &item in items {
                out += &format!("<li>{}</li>\n", self.index.link(item));
            }
            out += "</ul>\n";
        }
        if !self.grammar.precedence.levels.is_empty() {
            out += "<p><a href=\"#precedence\">Precedence</a></p>\n";
        }
        out
    }

    fn file(&mut self, file: FileId, items: &[Target]) -> String {
        let target = Target::File(file);
        let level = if file == self.grammar.root { 1 } else { 2 };
        let mut out = format!(
            "<section id=\"{}\">\n<h{level}>{}</h{level}>\n",
            self.index.anchor(target),
            self.index.link(target)
        );
        out += &self.markdown(&comments::of_file(self.sources.text(file)));
        if file == self.grammar.root {
            let entries = self.grammar.entries.iter();
            out += &self.list(
                "Entry points",
                entries.map(|entry| Target::Rule(entry.rule)),
            );
        }
        let imported = self.library.files[file].imported.iter();
        out += &self.list("Imports", imported.map(|&file| Target::File(file)));
        out += &self.list("Imported by", self.index.users(target));
        let extended = self.index.extended.get(&file).into_iter().flatten();
        out += &self.list("Extends", extended.map(|&rule| Target::Rule(rule)));
        for &item in items {
            out += &format!("<article id=\"{}\">\n", self.index.anchor(item));
            out += &match item {
                Target::Rule(rule) => self.rule(rule),
                Target::Token(token) => self.token(token),
                Target::Fragment(fragment) => self.fragment(fragment),
                Target::File(_) | Target::Instance(_) => String::new(),
            };
            out += "</article>\n";
        }
        out + "</section>\n"
    }

    fn heading(&self, target: Target, after_name: &str, tags: &[&str]) -> String {
        let tags = tags
            .iter()
            .map(|tag| format!(" <span class=\"tag\">{tag}</span>"));
        let (link, tags) = (self.index.link(target), String::from_iter(tags));
        format!("<h3><code>{link}{}</code>{tags}</h3>\n", escape(after_name))
    }

    /// A line of links, unless there are none.
    fn list(&self, title: &str, targets: impl Iterator<Item = Target>) -> String {
        let links = targets.map(|target| format!("<code>{}</code>", self.index.link(target)));
        match Vec::from_iter(links).join(", ") {
            links if links.is_empty() => links,
            links => format!("<p class=\"links\"><b>{title}</b> {links}</p>\n"),
        }
    }

    fn markdown(&self, lines: &[String]) -> String {
        markdown::render(lines, &|name| self.index.by_name.get(name).cloned())
    }
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            '\n' | '\t' => escaped.push(character),
            _ if character.is_control() => escaped.extend(character.escape_default()),
            _ => escaped.push(character),
        }
    }
    escaped
}
