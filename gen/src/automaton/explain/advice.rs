//! Says what would settle a conflict, going by the shape of its example.

use super::causes::Cause;
use super::drawing::Pen;
use super::evidence::Evidence;
use super::reading::{Child, Node};
use super::sites::Sites;
use super::{listed, operators};
use crate::automaton::inadequacies::Conflict;
use crate::diagnostic::Diagnostic;
use crate::resolve::RuleId;
use crate::specialize::{Origin, Symbol};
use crate::util::Sorting;

/// Inlining more rules than this is no longer a small mend.
const MOST_INLINED: usize = 4;

pub(super) fn add(mut report: Diagnostic, sites: &Sites, pen: Pen, cause: &Cause) -> Diagnostic {
    let conflict = cause.shown.conflict;
    let Some(evidence) = &cause.shown.evidence else {
        return report.help("let the two differ in the next token, or make them one alternative");
    };
    let adviser = Adviser {
        sites,
        pen,
        conflict,
        evidence,
    };
    if adviser.is_between_operators() {
        report.helps.extend(adviser.hidden_operator());
        if report.helps.is_empty() {
            report = operators::advise(report, sites, pen, cause);
        }
    }
    if report.helps.is_empty() {
        report.helps.push(adviser.best());
    }
    report
}

struct Adviser<'a> {
    sites: &'a Sites<'a>,
    pen: Pen<'a>,
    conflict: Conflict,
    evidence: &'a Evidence,
}

impl Adviser<'_> {
    fn best(&self) -> String {
        let specific = match (self.evidence.is_ambiguous, self.conflict.rival) {
            (true, Some(_)) => self.duplicate(),
            (true, None) => {
                let help = self.dangling().or_else(|| self.open_end());
                help.or_else(|| self.adjacent_lists())
            }
            (false, _) => self.trailing().or_else(|| self.inline()),
        };
        specific.unwrap_or_else(|| match self.evidence.is_ambiguous {
            true => {
                "decide which derivation is meant, and remove the other's alternative or set it \
                     apart with a token"
                    .into()
            }
            false => "let one rule cover both beginnings, and tell them apart where the inputs \
                      differ or in an action"
                .into(),
        })
    }

    /// The lowest node of the second reading that reaches across the conflict.
    fn continued(&self) -> Option<&Node> {
        let reading = &self.evidence.readings[1];
        let mut above = reading.upwards(reading.chosen).map(|id| &reading.nodes[id]);
        above.find(|node| node.tokens.start < reading.point)
    }

    /// One alternative ends with the operand with which the other begins.
    fn is_between_operators(&self) -> bool {
        let (Some(ending), Some(continued)) = (self.evidence.chosen(0), self.continued()) else {
            return false;
        };
        let reading = &self.evidence.readings[1];
        let is_operand = |child: &Child| matches!(*child, Child::Node(id) if reading.nodes[id].tokens.end == reading.point);
        let is_recursive = |child: &Child| self.pen.symbol(reading, *child) == continued.name;
        self.conflict.rival.is_none()
            && self.evidence.is_ambiguous
            && ending.children.len() > 1
            && matches!(ending.children.last(), Some(Child::Node(_)))
            && continued.children.first().is_some_and(is_operand)
            && continued.children.first().is_some_and(is_recursive)
            && self.sites.own(continued.origin).is_some()
    }

    /// Precedence cannot see a token inside `Op`, as in `E Op E`.
    fn hidden_operator(&self) -> Option<String> {
        let (ending, operator) = (self.evidence.chosen(0)?, self.evidence.chosen(1)?);
        let reading = &self.evidence.readings[0];
        let inner = &ending.children[..ending.children.len() - 1];
        let is_used = |&child: &Child| self.pen.symbol(reading, child) == operator.name;
        let is_apart = operator.tokens.start == reading.point && operator.name != ending.name;
        let rule = self
            .inlinable(operator)
            .filter(|_| is_apart && inner.iter().any(is_used))?;
        let name = &self.sites.grammar().library.rules[rule].name;
        let token = self.pen.name(self.conflict.terminal);
        Some(format!(
            "precedence cannot see the token inside `{name}`: write `#[inline]` before `{name}`, \
             and give each operator a level, as in `precedence {{ left {token}; }}`"
        ))
    }

    fn duplicate(&self) -> Option<String> {
        let (first, second) = (self.evidence.chosen(0)?, self.evidence.chosen(1)?);
        let productions = &self.sites.instances.rules.productions;
        let symbols = [self.conflict.reduce, self.conflict.rival?].map(|id| &productions[id].rhs);
        let reading = &self.evidence.readings[0];
        let text = match self.pen.input(&reading.tokens[first.tokens.clone()]) {
            text if text.is_empty() => "the empty text".into(),
            text => format!("`{text}`"),
        };
        let (name, other) = (&first.name, &second.name);
        if first.tokens != second.tokens {
            None
        } else if name != other {
            Some(format!(
                "`{name}` and `{other}` both match {text} here: take it out of one of them"
            ))
        } else if first.origin == second.origin {
            Some(format!(
                "this matches {text} in two ways: leave only one optional part or choice that can"
            ))
        } else if symbols[0] == symbols[1] {
            Some(format!(
                "two alternatives of `{name}` match {text}: remove the duplicate"
            ))
        } else {
            Some(format!(
                "two alternatives of `{name}` match {text}: take it out of one of them"
            ))
        }
    }

    /// A repetition ends, and what follows begins like its element.
    fn adjacent_lists(&self) -> Option<String> {
        let list = self
            .continued()
            .filter(|node| node.origin == Origin::RestOfList)?;
        let reading = &self.evidence.readings[0];
        let is_same = |node: &Node| node.name == list.name && node.tokens.end == reading.point;
        let (name, token) = (&list.name, self.pen.name(self.conflict.terminal));
        reading.nodes.iter().any(is_same).then(|| {
            format!(
                "nothing marks the end of `{name}`: close it with a token, or let it take all that \
                 it can with a guard: `{name} !{token}`"
            )
        })
    }

    /// One alternative is the beginning of another, as with a dangling `else`.
    fn dangling(&self) -> Option<String> {
        let (ending, taking) = (self.evidence.chosen(0)?, self.evidence.chosen(1)?);
        self.sites.own(ending.origin)?;
        let continued = self.continued().unwrap_or(taking);
        let begins_alike =
            |other: &Node| other.name == ending.name && other.tokens.start == ending.tokens.start;
        if !begins_alike(taking) && !begins_alike(continued) {
            return None;
        }
        let (name, token) = (&ending.name, self.pen.name(self.conflict.terminal));
        Some(match ending.origin == continued.origin {
            true => format!(
                "to give `{token}` to the nearest `{name}`, let the optional part refuse it where \
                 it is left out: `({token} … | !{token})`"
            ),
            false => format!(
                "to give `{token}` to the nearest `{name}`, end the shorter alternative with the \
                 guard `!{token}`"
            ),
        })
    }

    /// An alternative's last symbol can take what could also come after the alternative.
    fn open_end(&self) -> Option<String> {
        let node = self.evidence.open_ended()?;
        self.sites.own(node.origin)?;
        let last = self
            .pen
            .symbol(&self.evidence.readings[0], *node.children.last()?);
        let (name, token) = (&node.name, self.pen.name(self.conflict.terminal));
        Some(format!(
            "nothing marks the end of the `{last}` in `{name}`: close it with a token, use a rule \
             there that cannot take `{token}`, or let it take all with the guard `!{token}` after it"
        ))
    }

    /// The token is a list's separator, and may also stand after the list.
    fn trailing(&self) -> Option<String> {
        let [ended, going_on] = &self.evidence.readings;
        let separator = Child::Token(going_on.point);
        let list = self
            .evidence
            .chosen(1)
            .filter(|_| self.conflict.rival.is_none())?;
        let place = list.children.iter().position(|&child| child == separator)?;
        let name = |child: &Child| self.pen.symbol(going_on, *child);
        let element = match (&list.children[..place], &list.children[place + 1..]) {
            ([], [element]) if list.origin == Origin::FirstOfList => element,
            ([first], [element]) if name(first) == list.name => element,
            ([element], [last]) if name(last) == list.name => element,
            _ => return None,
        };
        let closer = &ended.nodes[ended.owner(ended.point)?];
        let after = closer
            .children
            .iter()
            .skip_while(|&&child| child != separator);
        if after.count() > 2 || matches!(closer.children.last(), Some(Child::Node(_))) {
            return None;
        }
        let (separator, element) = (self.pen.name(self.conflict.terminal), name(element));
        Some(format!(
            "for a list that may end with its separator, write `Trailing<{separator}, {element}>` \
             in place of both"
        ))
    }

    /// If no rule ends at the conflict, the parser need not choose there.
    fn inline(&self) -> Option<String> {
        let mut rules = Vec::new();
        for (reading, telling) in self.evidence.readings.iter().zip(&self.evidence.telling) {
            for node in telling.iter().map(|&index| &reading.nodes[index]) {
                if node.tokens.end == reading.point && node.production.is_some() {
                    rules.push(self.inlinable(node)?);
                }
            }
        }
        rules.order();
        rules.dedup();
        if rules.is_empty() || rules.len() > MOST_INLINED || self.use_each_other(&rules) {
            return None;
        }
        let library = self.sites.grammar().library;
        let names = rules
            .iter()
            .map(|&id| format!("`{}`", library.rules[id].name));
        Some(format!(
            "write `#[inline]` before {}, so that the choice can wait for more of the input",
            listed(&names.collect::<Vec<_>>())
        ))
    }

    fn inlinable(&self, node: &Node) -> Option<RuleId> {
        let (Origin::Alternative { rule, .. }, Some(_)) =
            (node.origin, self.sites.own(node.origin))
        else {
            return None;
        };
        let grammar = self.sites.grammar();
        let is_entry = grammar.entries.iter().any(|entry| entry.rule == rule);
        let has_skips = grammar.library.rules[rule].skips.is_some();
        (node.production.is_some() && !is_entry && !has_skips && !self.use_each_other(&[rule]))
            .then_some(rule)
    }

    /// Whether some of the rules lie on a cycle of their own, which could not be inlined.
    fn use_each_other(&self, rules: &[RuleId]) -> bool {
        let among = |id| self.sites.rule(id).filter(|rule| rules.contains(rule));
        let mut uses = Vec::new();
        for production in self.sites.instances.rules.productions.iter() {
            let Some(user) = among(production.lhs) else {
                continue;
            };
            uses.extend(production.rhs.iter().filter_map(|symbol| match *symbol {
                Symbol::Nonterminal(used) => Some((user, among(used)?)),
                Symbol::Terminal(_) => None,
            }));
        }
        for _ in rules {
            let users: Vec<_> = rules
                .iter()
                .filter(|&&id| uses.iter().any(|each| each.0 == id))
                .collect();
            uses.retain(|(_, used)| users.contains(&used));
        }
        !uses.is_empty()
    }
}
