//! A module for each grammar file: its imports, its types, and a function for each of its actions.
//!
//! The user's text stays as it was written, and only lints about the signatures are turned off.

use super::lexer::{self, MATCHER};
use super::names::{MACHINE, Names};
use super::types::TypeWriter;
use super::writer::{Writer, comma_list};
use crate::diagnostic::FileId;
use crate::resolve::{Action, Code, CodePiece, File, Input, Matcher, Token, TokenId};
use crate::runtime::lexeme::NO_MATCH;
use crate::specialize::{Body, Function, FunctionId, Instances, Rust};
use crate::util::{Map, Set};

const ALLOW: &str = "\
#[allow(dead_code, non_camel_case_types, private_interfaces, unused_extern_crates, unused_lifetimes)]
#[allow(clippy::boxed_local, clippy::extra_unused_lifetimes, clippy::extra_unused_type_parameters)]
#[allow(clippy::needless_lifetimes, clippy::needless_pass_by_value, clippy::ptr_arg)]
#[allow(clippy::too_many_arguments, clippy::type_complexity, clippy::unused_unit)]";

/// What `std`'s prelude has from `alloc`, so that one grammar serves with and without `std`.
const ALLOC_PRELUDE: &str = "\
pub(super) mod prelude {
    pub use super::alloc::{borrow::ToOwned, boxed::Box, format, vec, vec::Vec};
    pub use super::alloc::string::{String, ToString};
}";

const SPAN: &str = "#[allow(unused_variables)] span: ::core::ops::Range<::core::primitive::usize>";

pub(super) fn write_prelude(out: &mut Writer) {
    out.lines(ALLOC_PRELUDE);
    out.line("");
}

/// Of the prelude, only the `called` functions are written. Returns how many are written in all.
pub(super) fn write(types: TypeWriter, called: &Set<FunctionId>, out: &mut Writer) -> usize {
    let TypeWriter { instances, names } = types;
    let grammar = instances.terms.grammar;
    let library = grammar.library;
    let mut bodies: Map<FileId, Writer> = grammar
        .files
        .iter()
        .map(|&file| (file, Writer::at_depth(1)))
        .collect();
    let mut in_scope = |file: FileId, write: &dyn Fn(&Scope, &mut Writer)| {
        let scope = Scope {
            types,
            instances,
            names,
            id: file,
            file: &library.files[file],
        };
        write(&scope, bodies.entry(file).or_default());
    };
    for &id in &names.aliased {
        in_scope(library.types[id].span.file, &|_, out| {
            types.define_alias(id, out)
        });
    }
    for id in grammar
        .tokens()
        .into_iter()
        .filter(|id| names.tokens.contains_key(id))
    {
        in_scope(library.tokens[id].span.file, &|scope, out| {
            scope.token(id, out)
        });
    }
    if let Input::Tokens(ty) = &grammar.input {
        let (ranked, ty) = (lexer::ranked(instances), types.plain(ty, None));
        for &file in &grammar.files {
            in_scope(file, &|scope, out| scope.matcher(&ranked, &ty, out));
        }
    }
    let mut count = 0;
    for (id, function) in instances.semantics.functions.entries() {
        if called.contains(&id) || !library.files[function.span.file].is_prelude {
            in_scope(function.span.file, &|scope, out| scope.function(id, out));
            count += 1;
        }
    }

    for &file in &grammar.files {
        let body = bodies.remove(&file).unwrap_or_default().finish();
        out.line("#[rustfmt::skip]");
        out.lines(ALLOW);
        if library.files[file].is_prelude {
            out.line("#[allow(unused_imports, clippy::all, clippy::pedantic)]");
        }
        out.item(format!("mod {}", names.module(file)), |out| {
            imports(&library.files[file], &body, names, out);
            out.verbatim(&body);
        });
    }
    count
}

fn imports(file: &File, body: &str, names: &Names, out: &mut Writer) {
    let uses: Vec<_> = file
        .uses
        .iter()
        .map(|code| text(code, &[], "", names))
        .collect();
    let names_alloc = |text: &str| {
        let mut befores = text.match_indices("alloc::").map(|(at, _)| &text[..at]);
        befores.any(|before| !before.ends_with(|c: char| c.is_alphanumeric() || "_:".contains(c)))
    };
    let has_own_alloc = file.imports.iter().any(|(name, _)| name == "alloc");
    if !has_own_alloc && (names_alloc(body) || uses.iter().any(|text| names_alloc(text))) {
        out.line("extern crate alloc;");
    }
    // With a lifetime these are an arena's, and two globs that bring in one name are ambiguous.
    let arena_types = ["Box<'", "String<'", "Vec<'"];
    if file.globs.is_empty() || !arena_types.iter().any(|name| body.contains(name)) {
        out.line("#[allow(unused_imports, clippy::wildcard_imports)]");
        out.line(format!("use super::{MACHINE}::prelude::*;"));
    }
    for text in &uses {
        // What needs the name may be left out of this parser, such as an idle `where` clause.
        out.line(format!("#[allow(unused_imports)] {text}"));
    }
    out.line("");
}

/// The code and then `closing`, each line with a comment that leads back to the grammar.
fn text(code: &Code, types: &[String], closing: &str, names: &Names) -> String {
    let mut text = String::new();
    let mut types = types.iter();
    for piece in &code.pieces {
        match piece {
            CodePiece::Text(written) => text += written,
            CodePiece::ExitStart => text += &format!("super::{MACHINE}::failure::converted("),
            CodePiece::ExitEnd => text.push(')'),
            CodePiece::Type(_) => text.extend(types.next().map(String::as_str)),
            CodePiece::LineEnd(line) => text += &(names.origin_line(code.span.file, *line) + "\n"),
        }
    }
    let mut end = code.span;
    end.start = end.end;
    text + closing + &names.origin(end)
}

struct Scope<'a> {
    types: TypeWriter<'a>,
    instances: &'a Instances<'a>,
    names: &'a Names<'a>,
    id: FileId,
    file: &'a File,
}

/// Everything about a function that is not its action.
struct Frame {
    /// `name<generics>`
    head: String,
    parameters: Vec<String>,
    output: String,
    bounds: Option<String>,
    origin: String,
}

impl Scope<'_> {
    fn function(&self, id: FunctionId, out: &mut Writer) {
        let function = &self.instances.semantics.functions[id];
        let ty = |ty| self.types.in_function(ty, function);
        let types = |rust: &Rust| rust.types.iter().copied().map(ty).collect::<Vec<_>>();
        let generics = ["'input".into()]
            .into_iter()
            .chain(function.generics.iter().copied().map(ty));
        let frame = Frame {
            head: format!("{}<{}>", self.names.functions[id], comma_list(generics)),
            parameters: self.parameters(function),
            output: ty(function.output),
            bounds: (function.bounds.as_ref())
                .map(|rust| text(rust.code, &types(rust), "", self.names)),
            origin: self.names.origin(function.span),
        };
        match &function.body {
            Body::Action(action, rust) => self.action(frame, action, &types(rust), out),
            Body::Identity => {
                let body = format!("{}{}", function.inputs[0].0, frame.origin);
                frame.write(&body, false, out);
            }
            Body::Code(rust) => {
                // Passing the argument through a function tells a closure its parameters' types.
                let inputs = comma_list(function.inputs.iter().map(|(_, input)| ty(*input)));
                let bound = format!("::core::ops::FnOnce({inputs}) -> {}", frame.output);
                let helper = format!("{}_typed", self.names.functions[id]);
                let generics: String = function
                    .generics
                    .iter()
                    .map(|&each| ty(each) + ", ")
                    .collect();
                let typed = Frame {
                    head: format!("{helper}<'input, {generics}ParlourCode: {bound}>"),
                    parameters: vec!["code: ParlourCode".into()],
                    output: "ParlourCode".into(),
                    bounds: frame.bounds.clone(),
                    origin: frame.origin.clone(),
                };
                typed.write("code", false, out);
                let values = comma_list(function.inputs.iter().map(|(name, _)| name.clone()));
                let code = text(rust.code, &types(rust), &format!(")({values})"), self.names);
                let call = format!("{helper}::<{generics}_>({code}");
                frame.write(&format!("#![allow(unused_braces)] {call}"), false, out);
            }
        }
    }

    fn parameters(&self, function: &Function) -> Vec<String> {
        let ty = |ty| self.types.in_function(ty, function);
        let mut parameters = self.supplied(|name| function.asks_for(name));
        let rule = &self.instances.terms.grammar.library.rules[function.rule];
        parameters.extend(function.callbacks.iter().map(|callback| {
            let name = &rule.parameters[callback.parameter].name;
            let inputs = comma_list(callback.inputs.iter().copied().map(ty));
            let bound = format!(
                "::core::marker::Copy + ::core::ops::Fn({inputs}) -> {}",
                ty(callback.output)
            );
            format!("#[allow(unused_variables)] {name}: impl {bound}")
        }));
        parameters.extend(
            function
                .inputs
                .iter()
                .map(|(pattern, input)| format!("{pattern}: {}", ty(*input))),
        );
        parameters
    }

    /// The context and the span, for code that asks for them. A mention may turn out to be no use.
    fn supplied(&self, asks_for: impl Fn(&str) -> bool) -> Vec<String> {
        let context = self.context("&mut ", &asks_for);
        context
            .into_iter()
            .chain(asks_for("span").then(|| SPAN.into()))
            .collect()
    }

    fn context(&self, reference: &str, asks_for: impl Fn(&str) -> bool) -> Option<String> {
        let context = self
            .file
            .context
            .as_ref()
            .filter(|context| asks_for(&context.name))?;
        let ty = self.types.plain(&context.ty, None);
        Some(format!(
            "#[allow(unused_variables)] {}: {reference}{ty}",
            context.name
        ))
    }

    fn token(&self, id: TokenId, out: &mut Writer) {
        let grammar = self.instances.terms.grammar;
        let token = &grammar.library.tokens[id];
        let name = &self.names.tokens[&id];
        let text_type = format!("&'input {}", self.types.text());
        if let Matcher::Function(code) = &token.matcher {
            let given = [
                ("input", &text_type[..]),
                ("at", "usize"),
                ("rest", &text_type),
            ];
            let given = given.map(|(name, ty)| format!("#[allow(unused_variables)] {name}: {ty}"));
            let context = self.context("&", |name| code.mentions(name));
            let frame = Frame {
                head: format!("{name}_length<'input>"),
                parameters: context.into_iter().chain(given).collect(),
                output: "::core::option::Option<usize>".into(),
                bounds: None,
                origin: self.names.origin(token.span),
            };
            frame.write(&text(code, &[], "", self.names), true, out);
        }
        if let (Matcher::Variant(pattern), Input::Tokens(ty)) = (&token.matcher, &grammar.input) {
            self.variant(token, name, pattern, &self.types.plain(ty, None), out);
        } else if let Some(action) = &token.action {
            let mut frame = self.token_frame(token, format!("{name}<'input>"), action);
            frame
                .parameters
                .push(format!("#[allow(unused_variables)] text: {text_type}"));
            self.action(frame, action, &[], out);
        }
    }

    /// One function for all of the file's `match` tokens, so that rustc makes one jump of them.
    fn matcher(&self, ranked: &[(&Token, u32)], ty: &str, out: &mut Writer) {
        let (mut arms, mut origin) = (String::new(), None);
        for (rank, (token, terminal)) in ranked.iter().enumerate() {
            if let (Matcher::Variant(pattern), true) = (&token.matcher, token.span.file == self.id)
            {
                // Bindings move only after the guard, so returning from it leaves the token whole.
                let closing = format!(" if return ({rank}, {terminal}) => {{}}");
                arms += &format!("\t\t\t{}\n", text(pattern, &[], &closing, self.names));
                origin.get_or_insert_with(|| self.names.origin(token.span));
            }
        }
        let Some(origin) = origin else { return };
        let frame = Frame {
            head: format!("{MATCHER}<'input>"),
            parameters: vec![format!("parlour_token: &{ty}")],
            output: "(::core::primitive::usize, ::core::primitive::u16)".into(),
            bounds: None,
            origin,
        };
        out.separate();
        out.line("#[allow(unused, clippy::all, clippy::pedantic, clippy::nursery)]");
        let body =
            format!("match *parlour_token {{\n{arms}\t\t\t_ => {{}}\n\t\t}}\n\t\t(!0, {NO_MATCH})");
        frame.write_attached(&body, false, out);
    }

    /// The function that takes a `match` token apart for its action.
    fn variant(&self, token: &Token, name: &str, pattern: &Code, ty: &str, out: &mut Writer) {
        let Some(action) = &token.action else { return };
        let mut frame = self.token_frame(token, format!("{name}<'input>"), action);
        let parameter = format!("parlour_token: ::core::option::Option<{ty}>");
        frame.parameters.push(parameter);
        let (body, _) = self.action_body(&mut frame, action, &[]);
        let pattern = text(pattern, &[], ") =>", self.names);
        let arm = format!("::core::option::Option::Some({pattern}\n{body}");
        let otherwise = format!("_ => super::{MACHINE}::values::out_of_step()");
        frame.write(
            &format!("match parlour_token {{ {arm}\n, {otherwise} }}"),
            false,
            out,
        );
    }

    fn token_frame(&self, token: &Token, head: String, action: &Action) -> Frame {
        Frame {
            head,
            parameters: self.supplied(|name| action.code.mentions(name)),
            output: token
                .ty
                .as_ref()
                .map_or("()".into(), |ty| self.types.plain(ty, Some(self.id))),
            bounds: None,
            origin: self.names.origin(token.span),
        }
    }

    fn action(&self, mut frame: Frame, action: &Action, types: &[String], out: &mut Writer) {
        let (body, is_block) = self.action_body(&mut frame, action, types);
        frame.write(&body, is_block, out);
    }

    /// The code, and whether it is a block. A fallible action's frame gets its `Result`.
    fn action_body(&self, frame: &mut Frame, action: &Action, types: &[String]) -> (String, bool) {
        if action.is_fallible {
            let error = match self.file.has_typed_error {
                true => self.types.error(),
                false => format!("super::{MACHINE}::failure::Message"),
            };
            frame.output = format!("::core::result::Result<{}, {error}>", frame.output);
        }
        (text(&action.code, types, "", self.names), action.is_block)
    }
}

impl Frame {
    fn write(&self, body: &str, is_block: bool, out: &mut Writer) {
        out.separate();
        self.write_attached(body, is_block, out);
    }

    /// Right after an attribute.
    fn write_attached(&self, body: &str, is_block: bool, out: &mut Writer) {
        let Self {
            head,
            output,
            origin,
            ..
        } = self;
        let parameters = self.parameters.join(", ");
        out.line("#[inline]");
        out.line(format!(
            "pub(super) fn {head}({parameters}) -> {output}{origin}"
        ));
        if let Some(bounds) = &self.bounds {
            out.line(format!("where {bounds}"));
        }
        if is_block {
            return out.line(body);
        }
        out.open("{");
        out.line(body);
        out.close("}");
    }
}
