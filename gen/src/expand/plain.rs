//! The productions as the automaton sees them. Only the guards at the end of one remain.

use super::Printer;
use super::names::stem;
use super::rules::joined;
use crate::specialize::{NonterminalId, Production, Role, SkipSetId, Symbol, Terminal, TerminalId};
use crate::util::IdVec;

impl Printer<'_> {
    pub(super) fn plain_rules(&mut self) -> String {
        let rules = std::mem::take(&mut self.instances.rules);
        let entries: Vec<_> = (rules.starts.iter())
            .map(|&start| rules.productions[rules.nonterminals[start].productions[0]].rhs[0])
            .collect();
        let names = rules.nonterminals.iter().map(|nonterminal| {
            let instance = &self.instances.instances[nonterminal.instance];
            let stem = stem(&self.instances.terms, instance.term);
            match instance.role {
                Role::Whole => Some(self.names.fresh(stem)),
                Role::Tail => Some(self.names.fresh(stem + "_Tail")),
                Role::Start => None,
            }
        });
        let names: IdVec<NonterminalId, _> = names.collect();

        let mut texts = Vec::new();
        for (id, nonterminal) in rules.nonterminals.entries() {
            let Some(name) = &names[id] else { continue };
            let mut text = self.own_skips(nonterminal.skips);
            if let Some(entry) = entries
                .iter()
                .position(|&entry| entry == Symbol::Nonterminal(id))
            {
                let is_general =
                    self.grammar.library.rules[self.grammar.entries[entry].rule].is_general;
                text += if is_general {
                    "#[general]\nstart "
                } else {
                    "start "
                };
            }
            text += &format!("{name} {{\n");
            for &production in &nonterminal.productions {
                text += &format!(
                    "    {},\n",
                    self.production(&rules.productions[production], &names)
                );
            }
            texts.push(text + "}\n");
        }
        texts.join("\n")
    }

    fn own_skips(&mut self, set: SkipSetId) -> String {
        if self.instances.skip_sets.len() == 1 {
            return String::new();
        }
        let members = self.instances.skip_sets[set].iter().filter_map(|id| {
            match self.instances.terminals[id] {
                Terminal::Token(token) => Some(token),
                Terminal::End | Terminal::NoMatch => None,
            }
        });
        let (unnamed, named): (Vec<_>, Vec<_>) =
            members.partition(|token| self.grammar.skips.contains(token));
        self.skip_attribute(!unnamed.is_empty(), &named)
    }

    fn production(
        &mut self,
        production: &Production,
        names: &IdVec<NonterminalId, Option<String>>,
    ) -> String {
        let mut symbols = Vec::new();
        let mut natural_level = None;
        for symbol in &production.rhs {
            match *symbol {
                Symbol::Nonterminal(id) => symbols.extend(names[id].clone()),
                Symbol::Terminal(id) => {
                    symbols.extend(self.terminal_name(id));
                    natural_level = self.instances.level(id).or(natural_level);
                }
            }
        }
        for refused in production.refused.iter().flat_map(|set| set.iter()) {
            symbols.extend(self.terminal_name(refused).map(|name| format!("!{name}")));
        }
        let level = production
            .level
            .filter(|&level| Some(level) != natural_level);
        let key = level.and_then(|level| self.keys_of(level).into_iter().next());
        key.map_or(String::new(), |key| format!("#[prec({key})] ")) + &joined(&symbols)
    }

    fn terminal_name(&mut self, id: TerminalId) -> Option<String> {
        match self.instances.terminals[id] {
            Terminal::Token(token) => Some(self.token_name(token)),
            Terminal::End | Terminal::NoMatch => None,
        }
    }
}
