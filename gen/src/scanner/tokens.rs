//! Each terminal's own automaton, and what kind of token that makes it.

use std::rc::Rc;

use super::alphabet::Alphabet;
use super::compile::Compiler;
use super::cycles::Cycles;
use super::dfa::{Dfa, Edge};
use super::expr::{ExprId, Reach};
use super::guard::Guard;
use super::limits;
use super::lower::{Lowering, Outcome, Test};
use super::nfa::STATE_LIMIT;
use crate::diagnostic::{Diagnostic, Kind, Report, Reported, Span};
use crate::resolve::{Matcher, Token, TokenName};
use crate::specialize::TerminalId;
use crate::util::Sorting;

/// A terminal that has a pattern or is inserted.
pub(super) struct Lowered<'a> {
    pub terminal: TerminalId,
    pub token: &'a Token,
    pub forms: Option<Forms>,
    pub test: Option<Test>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Forms {
    pub own: ExprId,
    /// Without its outermost `except`s. The token takes a whole match of this, or nothing.
    pub whole: ExprId,
    /// Without any `except`.
    pub base: ExprId,
}

impl<'a> Lowered<'a> {
    pub(super) fn new(
        terminal: TerminalId,
        token: &'a Token,
        lowering: &mut Lowering<'a>,
    ) -> Outcome<Self> {
        let mut forms = None;
        if let Matcher::Pattern(pattern) = &token.matcher {
            let own = lowering.definition(pattern)?;
            let whole = lowering.exprs.without_excepts(own, Reach::Outermost);
            let base = lowering.exprs.without_excepts(own, Reach::All);
            forms = Some(Forms { own, whole, base });
        }
        let test = token.condition.as_ref().map(|c| lowering.condition(c));
        Ok(Self {
            terminal,
            token,
            forms,
            test: test.transpose()?,
        })
    }

    pub(super) fn guard(&self, compiler: &mut Compiler) -> Outcome<Option<Guard>> {
        let guard = self.test.as_ref().map(|test| Guard::of(test, compiler));
        guard.transpose()
    }
}

/// A token or skip that has a pattern.
pub(super) struct Compiled<'a> {
    pub terminal: TerminalId,
    pub token: &'a Token,
    pub forms: Forms,
    pub dfa: Rc<Dfa>,
    pub condition: Option<Guard>,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Keyword,
    /// Endless and without white space: an identifier token of each keyword that it matches.
    Word,
    /// A run of text that can start with a letter and hold white space.
    CatchAll,
    Skip,
    Other,
}

/// Compiles the terminals that have patterns, and returns them in terminal order.
pub(super) fn compile<'a>(
    lowered: &[Lowered<'a>],
    compiler: &mut Compiler,
    report: &mut Report,
) -> Result<Vec<Compiled<'a>>, Reported> {
    let mut queue: Vec<_> = lowered.iter().filter_map(|l| Some((l, l.forms?))).collect();
    // Keywords come first, because other patterns can leave them out.
    queue.order_by_key(|(_, forms)| !compiler.exprs.facts[forms.own].is_spelled_out);
    let mut compiled = Vec::new();
    let mut states = 0;
    for (lowered, forms) in queue {
        let token = lowered.token;
        let dfa = dfa_of(token, forms.own, compiler).map_err(|error| report.error(*error))?;
        let is_spelled_out = compiler.exprs.facts[forms.own].is_spelled_out;
        let role = role(token, &dfa, is_spelled_out, compiler.alphabet);
        if role == Role::Keyword {
            compiler.keywords.push(forms.own);
        }
        states += dfa.len();
        compiled.push(Compiled {
            terminal: lowered.terminal,
            token,
            forms,
            dfa,
            condition: None,
            role,
        });
        if states > 8 * STATE_LIMIT {
            return Err(report.error(*too_large(compiled.iter())));
        }
    }
    compiled.order_by_key(|pattern| pattern.terminal);

    let mut errors = Vec::new();
    let with_patterns = lowered.iter().filter(|lowered| lowered.forms.is_some());
    for (pattern, lowered) in compiled.iter_mut().zip(with_patterns) {
        if pattern.dfa.accepts(0) {
            errors.push(matches_empty(pattern.token));
        }
        match lowered.guard(compiler) {
            Ok(condition) => pattern.condition = condition,
            Err(error) => errors.push(*error),
        }
    }
    report.errors(errors).map(|()| compiled)
}

pub(super) fn dfa_of(token: &Token, form: ExprId, compiler: &mut Compiler) -> Outcome<Rc<Dfa>> {
    let dfa = compiler.dfa(form);
    dfa.map_err(|_| limits::one_pattern(&name(token), pattern_span(token)))
}

/// Blames the largest of some patterns that are too large together.
pub(super) fn too_large<'a>(patterns: impl Iterator<Item = &'a Compiled<'a>>) -> Box<Diagnostic> {
    let mut patterns: Vec<_> = patterns.collect();
    patterns.order_by_key(|pattern| std::cmp::Reverse(pattern.dfa.len()));
    let blame = |pattern: &&Compiled| (name(pattern.token), pattern_span(pattern.token));
    limits::all_patterns(&patterns.iter().take(3).map(blame).collect::<Vec<_>>())
}

fn role(token: &Token, dfa: &Dfa, is_spelled_out: bool, alphabet: &Alphabet) -> Role {
    if token.is_skip {
        return Role::Skip;
    }
    let touches = |kind: &[bool], edge: &Edge| kind[edge.first..=edge.last].contains(&true);
    let has_space = |row: &Vec<Edge>| row.iter().any(|edge| touches(&alphabet.has_space, edge));
    let holds_space = dfa.rows.iter().any(has_space);
    if is_spelled_out {
        // The classes of a literal hold nothing but its cases, so one sample speaks for each.
        let has = |edge: &Edge, kind: fn(&char) -> bool| {
            alphabet.samples[edge.first..=edge.last].iter().any(kind)
        };
        let is_no_letter = |c: &char| !c.is_alphabetic() && *c != '_';
        let follows = |edge: &Edge| {
            has(edge, is_no_letter) || alphabet.is_bytes && has(edge, |c| !c.is_ascii())
        };
        let mut without_letter = dfa.reach([0], follows).into_iter();
        let is_digit: fn(&char) -> bool = match alphabet.is_bytes {
            true => char::is_ascii_digit,
            false => |c| c.is_numeric(),
        };
        let is_other = holds_space
            || without_letter.any(|state| dfa.accepts(state))
            || dfa.rows[0].iter().any(|edge| has(edge, is_digit));
        return if is_other { Role::Other } else { Role::Keyword };
    }
    if !Cycles::new(&dfa.rows, |_| true).any() {
        return Role::Other;
    }
    if !holds_space {
        return Role::Word;
    }
    let letters = dfa.rows[0].iter();
    let letters = letters.filter(|edge| touches(&alphabet.has_letter, edge));
    let after_letter = dfa.reach(letters.map(|edge| edge.target), |_| true);
    match after_letter.iter().any(|&s| has_space(&dfa.rows[s])) {
        true => Role::CatchAll,
        false => Role::Other,
    }
}

fn matches_empty(token: &Token) -> Diagnostic {
    let message = format!("{} can match the empty text", name(token));
    let help = match token.is_skip {
        true => "skips repeat by themselves; make each match take a character, with `+` for `*`",
        false => {
            "make each match take a character, with `+` for `*`, and put `?` after the token \
                  where rules use it"
        }
    };
    let diagnostic = Diagnostic::new(Kind::Pattern, message);
    diagnostic.label(pattern_span(token), "").help(help)
}

/// How a message names a token.
pub(super) fn name(token: &Token) -> String {
    match &token.name {
        TokenName::Named(name) => format!("`{name}`"),
        TokenName::Literal(bytes) => format!("{:?}", String::from_utf8_lossy(bytes)),
        TokenName::Unnamed => "a skip".to_owned(),
    }
}

pub(super) fn pattern_span(token: &Token) -> Span {
    match &token.matcher {
        Matcher::Pattern(pattern) => pattern.span,
        _ => token.span,
    }
}
