//! A yacc or Bison file -> a grammar file with the same language. `docs/import.md` has the rules.

mod binding;
mod code;
mod contexts;
mod findings;
mod grammar;
mod layout;
mod levels;
mod lexer;
mod names;
mod reader;
mod rules;
mod settle;
mod table;
#[cfg(test)]
mod tests;
mod verdicts;
mod writer;

use std::path::{Path, PathBuf};

use crate::diagnostic::{Diagnostic, FileId, Kind, Lint, Sources, Span, decode};
use crate::pipeline::{self, Job, OnStage};
use crate::resolve::Files;
use grammar::{TokenId, Yacc};
use writer::End;

/// What to do with the conflicts that yacc settles silently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conflicts {
    /// Write guards and precedence that settle them alike.
    Settle,
    /// Leave them in the result.
    Keep,
}

#[derive(Default)]
pub(crate) struct Imported {
    pub sources: Sources,
    pub diagnostics: Vec<Diagnostic>,
    /// `None` after an error.
    pub text: Option<String>,
}

type Fallible<T> = Result<T, Box<Diagnostic>>;

fn mistake(span: Span, message: impl Into<String>, label: impl Into<String>) -> Box<Diagnostic> {
    Box::new(Diagnostic::new(Kind::Syntax, message).label(span, label))
}

fn warning(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Kind::Warning(Lint::Yacc), message)
}

pub(crate) fn run(
    files: &mut dyn Files,
    path: &Path,
    mode: Conflicts,
    on_stage: OnStage,
) -> Imported {
    let mut imported = Imported::default();
    on_stage("reading the grammar");
    let text = load(files, path).and_then(|text| {
        let file = imported.sources.add(path.display().to_string(), text);
        let diagnostics = &mut imported.diagnostics;
        let yacc = read(imported.sources.text(file), file, diagnostics)?;
        if diagnostics.iter().any(Diagnostic::is_error) {
            return Ok(None);
        }
        convert(yacc, mode, diagnostics, on_stage).map(Some)
    });
    match text {
        Ok(text) => imported.text = text,
        Err(error) => imported.diagnostics.push(*error),
    }
    imported
}

fn load(files: &mut dyn Files, path: &Path) -> Fallible<String> {
    let bytes = files.read(path).map_err(|cause| cause.to_string());
    let text = bytes.and_then(|bytes| match decode(&bytes) {
        // Old grammars are mostly in Latin-1, and any other legacy encoding only garbles comments.
        Err(_) if !bytes.contains(&0) => {
            decode(String::from_iter(bytes.into_iter().map(char::from)).as_bytes())
        }
        decoded => decoded,
    });
    text.map_err(|cause| {
        let message = format!("cannot read `{}`: {cause}", path.display());
        Box::new(Diagnostic::new(Kind::Io, message))
    })
}

fn read(text: &str, file: FileId, diagnostics: &mut Vec<Diagnostic>) -> Fallible<Yacc> {
    let lexemes = lexer::lex(text, file)?;
    let written = reader::read(&lexemes, diagnostics)?;
    let mut yacc = binding::bind(&written, diagnostics);
    yacc.header = lexemes[0]
        .comments
        .iter()
        .map(|&each| each.into())
        .collect();
    Ok(yacc)
}

fn convert(
    mut yacc: Yacc,
    mode: Conflicts,
    diagnostics: &mut Vec<Diagnostic>,
    on_stage: OnStage,
) -> Fallible<String> {
    on_stage("looking for conflicts");
    let table = table::build(&yacc)?;
    let verdicts = verdicts::judge(&yacc, &table);
    let conflicts = verdicts::conflicts(&table, yacc.starts.len(), &verdicts);
    let settlement = match mode {
        Conflicts::Settle => settle::settle(&mut yacc, &table, &verdicts),
        Conflicts::Keep => settle::keep(&yacc, &verdicts),
    };
    diagnostics.extend(findings::report(&yacc, &conflicts, &settlement, mode));

    let weighs_end = verdicts
        .iter()
        .any(|each| each.token == TokenId::END && each.can_shift);
    let tokens = writer::needed_tokens(&yacc, weighs_end);
    let write = |end| writer::write(&yacc, &settlement, &tokens, (mode, end));
    let text = write(End::Inserted);
    let is_plain = settlement.means.is_empty() && !table.has_loop && !tokens.contains(TokenId::END);
    if is_plain || mode == Conflicts::Keep {
        return Ok(text);
    }
    on_stage("checking the result");
    let Some(fault) = first_fault(&text) else {
        return Ok(text);
    };
    if tokens.contains(TokenId::END) {
        let text = write(End::Placeholder);
        if first_fault(&text).is_none() {
            let name = yacc.tokens[TokenId::END].shown();
            let message = format!("the end of the input has become a placeholder, `{name}`");
            let note =
                "a rule could read the real end again and again, so input must end in this word";
            diagnostics.push(warning(message).note(note));
            return Ok(text);
        }
    }
    let unfinished = warning("the result does not build as it is").note(fault);
    diagnostics.push(unfinished.help("`parlour check` shows the place"));
    Ok(text)
}

fn first_fault(text: &str) -> Option<String> {
    let roots = [PathBuf::from("imported.plr")];
    let outcome = pipeline::run_on(&mut table::Text(text), &roots, &[], Job::Check);
    let error = outcome.diagnostics.into_iter().find(Diagnostic::is_error);
    error.map(|error| error.message)
}
