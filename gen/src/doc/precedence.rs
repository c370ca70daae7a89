//! The table of precedence levels.

use super::index::{self, Target};
use super::{Page, escape};
use crate::resolve::{
    Associativity, LevelId, Precedence, PrecedenceKey, PrecedenceKeyId, Reference,
};
use crate::specialize::Terminal;
use crate::util::{IdVec, Map};

/// Numbers the levels from 1, each after all that are looser.
pub(super) fn number_levels(precedence: &Precedence) -> Map<LevelId, usize> {
    let mut order: Vec<_> = precedence.levels.ids().collect();
    order.sort_by_cached_key(|&level| precedence.levels[level].looser.len());
    order.into_iter().zip(1..).collect()
}

impl Page<'_> {
    pub(super) fn precedence(&self) -> String {
        let precedence = &self.grammar.precedence;
        if precedence.levels.is_empty() {
            return String::new();
        }
        let mut keys: IdVec<LevelId, _> = IdVec::filled(Vec::new(), precedence.levels.len());
        for (&key, &level) in &precedence.of_key {
            keys[level].push(key);
        }
        let mut levels: Vec<_> = precedence.levels.entries().collect();
        levels.sort_by_key(|&(id, _)| self.level_number(id));
        let mut rows = String::new();
        for (id, level) in levels {
            keys[id].sort();
            let names = keys[id].iter().map(|&key| {
                let (name, target) = self.key(key);
                target.map_or(escape(&name), |target| self.index.link_as(target, &name))
            });
            let associativity = match level.associativity {
                Associativity::Left => "left",
                Associativity::Right => "right",
                _ => "none",
            };
            let looser = level.looser.iter().map(|level| self.level_number(level));
            rows += &format!(
                "<tr id=\"level-{0}\"><td>{0}</td><td><code>{1}</code></td><td>{associativity}</td><td>{2}</td><td>{3}</td></tr>\n",
                self.level_number(id),
                Vec::from_iter(names).join(" "),
                ranges(looser.collect()),
                self.index.link(Target::File(level.span.file)),
            );
        }
        format!(
            "<section id=\"precedence\">\n<h2><a href=\"#precedence\">Precedence</a></h2>\n<table>\n\
             <tr><th>Level</th><th>Operators</th><th>Associativity</th><th>Tighter than</th><th>File</th></tr>\n\
             {rows}</table>\n</section>\n"
        )
    }

    pub(super) fn level_number(&self, level: LevelId) -> usize {
        self.level_numbers[&level]
    }

    pub(super) fn link_to_level(&self, level: LevelId, text: &str) -> String {
        let number = self.level_number(level);
        format!("<a href=\"#level-{number}\">{}</a>", escape(text))
    }

    pub(super) fn level_link(&self, key: PrecedenceKeyId) -> String {
        let (name, _) = self.key(key);
        let level = self.grammar.precedence.of_key.get(&key);
        level.map_or(escape(&name), |&level| self.link_to_level(level, &name))
    }

    fn key(&self, key: PrecedenceKeyId) -> (String, Option<Target>) {
        match &self.library.precedence_keys[key] {
            PrecedenceKey::Name(name) => (name.clone(), None),
            PrecedenceKey::Token(token) => (
                Terminal::Token(*token).written(self.grammar),
                Some(index::target(Reference::Token(*token), self.grammar)),
            ),
        }
    }
}

/// As in `1–3, 5`.
fn ranges(mut numbers: Vec<usize>) -> String {
    numbers.sort_unstable();
    let runs = numbers.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}–{last}"),
        _ => run[0].to_string(),
    });
    Vec::from_iter(runs).join(", ")
}
