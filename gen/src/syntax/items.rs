//! The items of a file, and recovery between them.

use super::attributes::Attributes;
use super::reader::{Read, Reader, error};
use super::{
    Associativity, Declaration, DeclarationKind, Import, ImportForm, LexemeKind, MAX_ERRORS,
    Module, PrecedenceEntry, PrecedenceLine, Selection, habits,
};
use crate::diagnostic::{Diagnostic, Span, suggest};

impl Reader<'_> {
    pub(super) fn module(mut self) -> (Module, Vec<Diagnostic>) {
        let mut errors = Vec::new();
        while !self.at_end() {
            let start = self.at;
            if let Err(error) = self.item() {
                errors.push(self.recover(start, error));
            }
            if errors.len() == MAX_ERRORS {
                self.module.is_unreadable = true;
                break;
            }
        }
        (self.module, errors)
    }

    /// Moves to where the item after the broken one at `start` seems to begin.
    fn recover(&mut self, start: usize, mut error: Diagnostic) -> Diagnostic {
        let lexed = self.lexed;
        let failed_at = self.at;
        let indentation = |at| Some(lexed.gap_before(at).rsplit_once('\n')?.1.len());
        let own_indentation = indentation(start).unwrap_or(0);
        let mut at = start;
        while lexed.text(at) == "#" && lexed.text(at + 1) == "[" {
            at = lexed.after(at + 1);
        }
        while !lexed.is_end(at) {
            let text = lexed.text(at);
            if lexed.is_word(at) {
                self.module.lost_names.push(text.to_owned());
                self.module.is_unreadable |= matches!(text, "import" | "include");
            }
            at = lexed.after(at);
            if text == ";" {
                break;
            }
            let begins_line = indentation(at).is_some_and(|spaces| spaces <= own_indentation);
            if begins_line && self.may_begin_item(at) {
                if at <= failed_at && text != "}" && self.is_same_line(at, failed_at) {
                    let end = lexed.span(at - 1).end;
                    let place = Span {
                        start: end,
                        end,
                        ..lexed.span(at)
                    };
                    error.helps.clear();
                    error = error.label(place, "is a `;` missing here?");
                }
                break;
            }
        }
        self.at = at;
        error
    }

    fn is_same_line(&self, first: usize, last: usize) -> bool {
        (first + 1..=last).all(|at| !self.lexed.gap_before(at).contains('\n'))
    }

    /// Whether this looks more like the start of an item than like the middle of a rule.
    fn may_begin_item(&self, at: usize) -> bool {
        let is_defined = matches!(self.lexed.text(at + 1), "=" | ":" | "{" | "<" | "::" | "->");
        match self.lexed.text(at) {
            "#" | "%" | "start" | "private" | "token" | "skip" | "fragment" | "import" | "use"
            | "extend" | "context" | "error" | "input" | "transform" | "pub" => true,
            _ if habits::at_item_start(self.lexed, at).is_some() => true,
            _ if habits::misspelt_item_word(self.lexed, at).is_some() => true,
            _ => self.lexed.is_word(at) && is_defined,
        }
    }

    fn item(&mut self) -> Read<()> {
        if self.peek() == "#" && self.peek_second() == "!" {
            self.at += 2;
            return self.setting();
        }
        let attributes = self.attributes()?;
        if let Some(help) = habits::at_item_start(self.lexed, self.at) {
            let message = format!("no item starts with `{}`", self.peek());
            return Err(error(self.span(), message, "not an item").help(help));
        }
        // An item word can still be the name of a rule, where nothing else would make sense.
        let word = match (self.peek(), self.peek_second()) {
            (word @ ("precedence" | "use"), "{") => word,
            (_, "=" | ":" | "<" | "{") => "",
            (word, _) => word,
        };
        match word {
            "token" | "skip" => self.token(attributes),
            "fragment" => self.fragment(attributes),
            "import" | "use" | "extend" | "precedence" | "context" | "error" | "input" => {
                self.plain_item(word, attributes)
            }
            "transform" => {
                attributes.finish("a transformation")?;
                self.transformation()
            }
            _ => {
                let near = habits::misspelt_item_word(self.lexed, self.at);
                let span = self.span();
                self.rule(attributes, word == "start")
                    .map_err(|fault| match near {
                        Some(near) => {
                            error(span, format!("no item starts with `{word}`"), "not an item")
                                .help(format!("did you mean `{near}`?"))
                        }
                        None => fault,
                    })
            }
        }
    }

    /// An item that takes no attributes.
    fn plain_item(&mut self, word: &str, attributes: Attributes) -> Read<()> {
        attributes.finish(&format!("`{word}`"))?;
        match word {
            "import" => self.import(),
            "use" => self.use_item(),
            "extend" => self.extension(),
            "precedence" => self.precedence(),
            _ => self.declaration(word),
        }
    }

    #[cfg(not(feature = "transform"))]
    fn transformation(&mut self) -> Read<()> {
        let message = "a transformation needs the feature `transform` of the package `parlour`";
        let help = "in Cargo.toml, add `features = [\"transform\"]` to that dependency";
        Err(error(self.span(), message, "this build of Parlour lacks it").help(help))
    }

    fn import(&mut self) -> Read<()> {
        self.at += 1;
        let span = self.span();
        let path = self.string("a file name in double quotes")?;
        let form = if self.eat("as") {
            ImportForm::Qualified(self.name("a name for the file")?)
        } else if self.eat("{") {
            ImportForm::Selected(self.list("}", Self::selection)?)
        } else {
            ImportForm::Plain
        };
        self.expect(";")?;
        self.module.imports.push(Import { span, path, form });
        Ok(())
    }

    fn selection(&mut self) -> Read<Selection> {
        let theirs = self.name("a name")?;
        let ours = if self.eat("as") {
            self.name("a name")?
        } else {
            theirs.clone()
        };
        Ok(Selection { theirs, ours })
    }

    fn declaration(&mut self, word: &str) -> Read<()> {
        let start = self.at;
        self.at += 1;
        let kind = match word {
            "context" => {
                let name = self.rust_name("a name for the context")?;
                self.expect(":")?;
                DeclarationKind::Context(name, self.ty()?)
            }
            "error" => DeclarationKind::Error(self.ty()?),
            _ if self.peek_second() == ";" && self.eat("bytes") => DeclarationKind::InputBytes,
            _ => DeclarationKind::InputTokens(self.ty()?),
        };
        self.expect(";")?;
        let span = self.span_from(start);
        self.module.declarations.push(Declaration { span, kind });
        Ok(())
    }

    fn precedence(&mut self) -> Read<()> {
        self.at += 1;
        self.expect("{")?;
        let mut lines = Vec::new();
        while !self.eat("}") {
            lines.push(self.precedence_line()?);
        }
        self.module.precedence.push(lines);
        Ok(())
    }

    fn precedence_line(&mut self) -> Read<PrecedenceLine> {
        let start = self.at;
        let associativity = match self.peek() {
            "left" => Associativity::Left,
            "right" => Associativity::Right,
            "nonassoc" => Associativity::None,
            word => {
                let error = self.expected("`left`, `right` or `nonassoc`");
                return Err(match suggest(word, ["left", "right", "nonassoc"]) {
                    Some(near) => error.help(format!("did you mean `{near}`?")),
                    None => error,
                });
            }
        };
        self.at += 1;
        let mut entries = vec![self.precedence_entry()?];
        while !matches!(self.peek(), ";" | "}") {
            if matches!(self.peek(), "left" | "right" | "nonassoc" | ",") {
                let help = "a level is written `left \"+\" \"-\";`";
                return Err(self.expected("`;`").help(help));
            }
            entries.push(self.precedence_entry()?);
        }
        let span = self.span_from(start);
        self.eat(";");
        Ok(PrecedenceLine {
            span,
            associativity,
            entries,
        })
    }

    pub(super) fn precedence_entry(&mut self) -> Read<PrecedenceEntry> {
        match self.kind() {
            LexemeKind::String => Ok(PrecedenceEntry::Literal(self.literal()?)),
            LexemeKind::Word => Ok(PrecedenceEntry::Name(self.path()?)),
            _ => Err(self.expected("a literal or a name")),
        }
    }
}
