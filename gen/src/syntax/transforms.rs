//! A `transform` item, as written.

use super::reader::{Read, Reader, error};
use super::{LexemeKind, Name};
use crate::diagnostic::Span;

#[derive(Clone, Debug)]
pub(crate) struct Transformation {
    /// The word `transform`.
    pub span: Span,
    /// `None` for `self`.
    pub source: Option<Name>,
    pub target: Option<Name>,
    pub then: Option<Name>,
    pub transformers: Vec<Transformer>,
    pub brackets: Vec<(Name, Template)>,
}

/// A sort is kept as a `Name` that holds its text.
#[derive(Clone, Debug)]
pub(crate) struct Transformer {
    /// `None` for the default transformer of its source.
    pub name: Option<Name>,
    pub parameters: Vec<(Name, Name)>,
    pub source: Name,
    pub target: Option<Name>,
    pub body: Body,
}

#[derive(Clone, Debug)]
pub(crate) enum Body {
    Rule(Vec<Case>),
    Token(Vec<TokenCase>, Vec<(Name, String)>),
}

#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub span: Span,
    /// A label or a number.
    pub label: Option<Name>,
    pub parts: Vec<Name>,
    /// `let name: Sort = value;`
    pub locals: Vec<(Name, Option<Name>, Value)>,
    pub result: Value,
}

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Template(Template),
    Name(Name),
    Call(Name, Vec<Value>),
}

#[derive(Clone, Debug)]
pub(crate) struct TokenCase {
    pub prefix: String,
    pub body: Option<Name>,
    pub suffix: String,
    pub result: Template,
}

#[derive(Clone, Debug)]
pub(crate) struct Template {
    pub span: Span,
    /// If it spans lines of the file: that of the first, in columns.
    pub indent: u16,
    /// Without escapes, and with `$` for `$$`. Gaps are still in it.
    pub text: String,
    /// Where each byte of the text, and its end, is in the file.
    pub offsets: Vec<u32>,
    pub gaps: Vec<(std::ops::Range<usize>, Name)>,
}

impl Value {
    pub(crate) fn span(&self) -> Span {
        match self {
            Value::Template(template) => template.span,
            Value::Name(name) | Value::Call(name, _) => name.span,
        }
    }
}

impl Reader<'_> {
    pub(super) fn transformation(&mut self) -> Read<()> {
        let span = self.span();
        if let Some(first) = &self.module.transformation {
            let error = error(span, "a file can hold one transformation", "the second");
            return Err(error.label(first.span, "the first"));
        }
        self.at += 1;
        let source = self.language()?;
        self.expect("->")?;
        let target = self.language()?;
        let then = self.eat("then").then(|| self.quoted("a file name"));
        let mut whole = Transformation {
            span,
            source,
            target,
            then: then.transpose()?,
            transformers: Vec::new(),
            brackets: Vec::new(),
        };
        self.expect("{")?;
        while !self.eat("}") {
            let is_item_word = self.lexed.is_word(self.at + 1);
            if is_item_word && self.eat("bracket") {
                let sort = self.sort()?;
                self.expect("=")?;
                whole.brackets.push((sort, self.template()?));
                self.expect(";")?;
            } else {
                let is_token = is_item_word && self.eat("token");
                whole.transformers.push(self.transformer(is_token)?);
            }
        }
        self.module.transformation = Some(whole);
        Ok(())
    }

    fn language(&mut self) -> Read<Option<Name>> {
        if self.eat("self") {
            return Ok(None);
        }
        self.quoted("`self` or a file name in double quotes")
            .map(Some)
    }

    fn quoted(&mut self, what: &str) -> Read<Name> {
        let span = self.span();
        let text = self.string(what)?;
        Ok(Name { text, span })
    }

    fn sort(&mut self) -> Read<Name> {
        let start = self.at;
        let mut angles = 0;
        while !self.at_end() {
            match self.peek() {
                "->" | "{" | "=" | ";" | "," if angles <= 0 => break,
                "<" => angles += 1,
                ">" => angles -= 1,
                _ => {}
            }
            self.at = self.lexed.after(self.at);
        }
        if self.at == start {
            return Err(self.expected("a rule or a token"));
        }
        Ok(Name {
            text: (start..self.at).map(|at| self.lexed.text(at)).collect(),
            span: self.span_from(start),
        })
    }

    fn transformer(&mut self, is_token: bool) -> Read<Transformer> {
        let (mut name, mut parameters) = (None, Vec::new());
        if self.lexed.is_word(self.at) && matches!(self.peek_second(), ":" | "(") {
            name = Some(self.name("a name")?);
            if !is_token && self.eat("(") {
                parameters = self.list(")", |reader| {
                    let name = reader.name("a parameter")?;
                    reader.expect(":")?;
                    Ok((name, reader.sort()?))
                })?;
            }
            self.expect(":")?;
        }
        let source = self.sort()?;
        let target = self.eat("->").then(|| self.sort()).transpose()?;
        let body = if is_token {
            self.token_cases()?
        } else {
            self.expect("{")?;
            let mut cases = Vec::new();
            while !self.eat("}") {
                cases.push(self.case()?);
                let is_block = self.lexed.text_before(self.at) == "}";
                if !self.eat(",") && !is_block && self.peek() != "}" {
                    return Err(self.expected("`,` or `}`"));
                }
            }
            Body::Rule(cases)
        };
        Ok(Transformer {
            name,
            parameters,
            source,
            target,
            body,
        })
    }

    /// Any word or number, `_` included.
    fn word(&mut self, what: &str) -> Read<Name> {
        if !matches!(self.kind(), LexemeKind::Word | LexemeKind::Number) {
            return Err(self.expected(what));
        }
        let (text, span) = (self.peek().to_owned(), self.span());
        self.at += 1;
        Ok(Name { text, span })
    }

    fn case(&mut self) -> Read<Case> {
        let start = self.at;
        let label = (self.peek() != "(").then(|| self.word("the label of an alternative"));
        let label = label.transpose()?;
        let mut parts = Vec::new();
        if self.eat("(") {
            parts = self.list(")", |reader| reader.word("a name or `_`"))?;
        }
        let span = self.span_from(start);
        self.expect("=>")?;
        let is_block = self.eat("{");
        let mut locals = Vec::new();
        while is_block && self.eat("let") {
            let name = self.name("a name")?;
            let sort = self.eat(":").then(|| self.sort()).transpose()?;
            self.expect("=")?;
            locals.push((name, sort, self.value()?));
            self.expect(";")?;
        }
        let result = self.value()?;
        if is_block {
            self.expect("}")?;
        }
        Ok(Case {
            span,
            label,
            parts,
            locals,
            result,
        })
    }

    fn value(&mut self) -> Read<Value> {
        if self.kind() == LexemeKind::String {
            return self.template().map(Value::Template);
        }
        let name = self.name("a template, a name or a call")?;
        if !self.eat("(") {
            return Ok(Value::Name(name));
        }
        let arguments = self.list(")", |reader| reader.nested(Self::value))?;
        Ok(Value::Call(name, arguments))
    }

    fn token_cases(&mut self) -> Read<Body> {
        let (mut cases, mut replacements) = (Vec::new(), Vec::new());
        if self.eat(";") {
            return Ok(Body::Token(cases, replacements));
        }
        self.expect("{")?;
        while !self.eat("}") {
            if self.eat("replace") {
                let old = self.affix()?.ok_or_else(|| self.expected("a literal"))?;
                self.expect("=>")?;
                replacements.push((old, self.string("a string")?));
            } else {
                let prefix = self.affix()?;
                let has_body = prefix.is_none() || self.peek() != "=>";
                let body = has_body.then(|| self.word("a literal or a name"));
                let (body, suffix) = (body.transpose()?, self.affix()?);
                self.expect("=>")?;
                cases.push(TokenCase {
                    prefix: prefix.map(|text| text.text).unwrap_or_default(),
                    body,
                    suffix: suffix.map(|text| text.text).unwrap_or_default(),
                    result: self.template()?,
                });
            }
            if !self.eat(",") && self.peek() != "}" {
                return Err(self.expected("`,` or `}`"));
            }
        }
        Ok(Body::Token(cases, replacements))
    }

    /// `r"..."` is refused, for it would be taken for a regular expression.
    fn affix(&mut self) -> Read<Option<Name>> {
        if self.at_regex() {
            let message = "a token transformer matches literals, not regular expressions";
            return Err(error(self.span(), message, "write this without the `r`"));
        }
        let is_literal = self.kind() == LexemeKind::String;
        is_literal.then(|| self.quoted("a literal")).transpose()
    }
}
