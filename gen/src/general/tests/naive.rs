//! Small context-free grammars, and their derivations counted from the definition.

use crate::util::Map;

/// Stands for endlessly many.
pub(super) const ENDLESS: u64 = u64::MAX;
pub(super) const LONGEST_INPUT: usize = 5;

/// For each rule `A`, `B`, ..., its alternatives over the rules and the tokens `a` and `b`.
pub(super) struct Cfg(pub Vec<Vec<String>>);

pub(super) struct Counts<'c> {
    cfg: &'c Cfg,
    derivations: Map<(char, String), u64>,
    /// Whether a rule derives some text that begins so.
    beginnings: Map<(char, String), bool>,
}

pub(super) fn inputs() -> Vec<String> {
    let mut all = vec![String::new()];
    let mut next = 0;
    while all[next].len() < LONGEST_INPUT {
        all.extend(["a", "b"].map(|token| all[next].clone() + token));
        next += 1;
    }
    all
}

impl Cfg {
    pub(super) fn draw(seed: u64) -> Self {
        let mut state = seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) | 1;
        let mut below = |bound: usize| {
            state ^= state << 13;
            state ^= state >> 7;
            state ^= state << 17;
            (state >> 32) as usize % bound
        };
        let symbols = &b"ababABCD"[..5 + below(4)];
        let rules = (4..symbols.len()).map(|_| {
            let alternatives = (0..1 + below(3)).map(|_| {
                let length = [0, 1, 1, 2, 2, 2, 3, 3, 4][below(9)];
                (0..length)
                    .map(|_| char::from(symbols[below(symbols.len())]))
                    .collect()
            });
            alternatives.collect()
        });
        let mut rules: Vec<Vec<String>> = rules.collect();
        // Chance alone seldom hides left recursion behind an empty rule.
        if rules.len() > 1 && seed.is_multiple_of(4) {
            rules[0].push("BAb".into());
            rules[1].push(String::new());
        }
        Self(rules)
    }

    fn rules(&self) -> impl Iterator<Item = (char, &Vec<String>)> {
        ('A'..).zip(&self.0)
    }

    /// Each alternative has an action, so that no two share an arm.
    pub(super) fn print(&self) -> String {
        let symbol = |c: char| {
            if c.is_uppercase() {
                format!("{c} ")
            } else {
                format!("\"{c}\" ")
            }
        };
        let rules = self.rules().map(|(name, alternatives)| {
            let arms = alternatives
                .iter()
                .map(|each| format!("() {}=> (),", String::from_iter(each.chars().map(symbol))));
            format!("{name} {{ {} }}\n", String::from_iter(arms))
        });
        "#[general] start ".to_string() + &String::from_iter(rules)
    }

    pub(super) fn has_hidden_left_recursion(&self, counts: &Counts) -> bool {
        self.rules().any(|(name, alternatives)| {
            let before = alternatives
                .iter()
                .filter_map(|each| each.rfind(name).map(|at| &each[..at]));
            before
                .into_iter()
                .any(|prefix| !prefix.is_empty() && counts.of_sequence(prefix, "") > 0)
        })
    }
}

impl<'c> Counts<'c> {
    pub(super) fn new(cfg: &'c Cfg) -> Self {
        let mut counts = Self {
            cfg,
            derivations: Map::default(),
            beginnings: Map::default(),
        };
        // A finite count is settled once each rule has had its turn, so one that still grows is endless.
        let turns = cfg.0.len() + 1;
        for text in inputs() {
            for turn in 0..3 * turns {
                if !counts.go_round(&text, turn >= turns) {
                    break;
                }
            }
        }
        counts
    }

    fn go_round(&mut self, text: &str, is_overdue: bool) -> bool {
        let mut has_changed = false;
        for (name, alternatives) in self.cfg.rules() {
            let each = alternatives
                .iter()
                .map(|symbols| self.of_sequence(symbols, text));
            let (old, new) = (self.of(name, text), each.fold(0, u64::saturating_add));
            if new > old {
                self.derivations
                    .insert((name, text.into()), if is_overdue { ENDLESS } else { new });
                has_changed = true;
            }
            if !self.begins(name, text)
                && alternatives
                    .iter()
                    .any(|symbols| self.sequence_begins(symbols, text))
            {
                self.beginnings.insert((name, text.into()), true);
                has_changed = true;
            }
        }
        has_changed
    }

    pub(super) fn of(&self, symbol: char, text: &str) -> u64 {
        match symbol {
            'a' | 'b' => u64::from(text.chars().eq([symbol])),
            _ => *self.derivations.get(&(symbol, text.into())).unwrap_or(&0),
        }
    }

    fn of_sequence(&self, symbols: &str, text: &str) -> u64 {
        let Some(first) = symbols.chars().next() else {
            return u64::from(text.is_empty());
        };
        let splits = (0..=text.len()).map(|at| match self.of(first, &text[..at]) {
            0 => 0,
            count => count.saturating_mul(self.of_sequence(&symbols[1..], &text[at..])),
        });
        splits.fold(0, u64::saturating_add)
    }

    pub(super) fn begins(&self, symbol: char, text: &str) -> bool {
        match symbol {
            'a' | 'b' => text.is_empty() || text.chars().eq([symbol]),
            _ => self.beginnings.contains_key(&(symbol, text.into())),
        }
    }

    fn sequence_begins(&self, symbols: &str, text: &str) -> bool {
        let Some(first) = symbols.chars().next() else {
            return text.is_empty();
        };
        let rest = &symbols[1..];
        (self.begins(first, text) && self.sequence_begins(rest, ""))
            || (0..=text.len()).any(|at| {
                self.of(first, &text[..at]) > 0 && self.sequence_begins(rest, &text[at..])
            })
    }
}
