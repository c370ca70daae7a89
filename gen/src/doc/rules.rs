//! A rule or macro on the page, with its extensions and instances.

use super::index::{self, INSTANCE_LIMIT, Target};
use super::{Page, comments, escape};
use crate::diagnostic::Span;
use crate::resolve::{Alternative, Arm, ParameterKind, Rule, RuleId, Type};
use crate::specialize::TermId;

impl Page<'_> {
    pub(super) fn rule(&mut self, id: RuleId) -> String {
        let rule = &self.library.rules[id];
        let tags = [
            (
                self.grammar.entries.iter().any(|entry| entry.rule == id),
                "start",
            ),
            (!rule.parameters.is_empty(), "macro"),
            (rule.is_inline, "inline"),
            (rule.is_push, "push"),
            (rule.recovers, "recover"),
            (rule.is_general, "general"),
            (rule.is_specific, "specific"),
        ];
        let tags = tags.into_iter().filter_map(|(has, tag)| has.then_some(tag));
        let after_name = parameters(rule) + &self.type_of(rule.ty.as_ref(), Some(rule));
        let mut out = self.heading(Target::Rule(id), &after_name, &Vec::from_iter(tags));
        out += &self.markdown(&rule.docs);

        let arms: Vec<_> = self
            .grammar
            .arms(id)
            .into_iter()
            .map(|(_, arm)| arm)
            .collect();
        if arms.is_empty() {
            out += "<p class=\"links\">It has no alternatives, and matches nothing.</p>\n";
        }
        let placeholders = self.terms.placeholders(id);
        let are_together =
            |a: &&Arm, b: &&Arm| (a.is_extension, a.span.file) == (b.is_extension, b.span.file);
        for some in arms.chunk_by(are_together) {
            let shown = self.diagram(some, &placeholders) + &self.listing(some);
            if !some[0].is_extension {
                out += &shown;
                continue;
            }
            let file = self.list("Extended in", [Target::File(some[0].span.file)].into_iter());
            let docs = self.markdown(&comments::of_extension(some[0].span, self.sources));
            out += &format!("<div class=\"extension\">\n{file}{docs}{shown}</div>\n");
        }
        if let Some(set) = &rule.skips {
            let default = set.with_default.then(|| "the unnamed skips".to_owned());
            let named = set
                .named
                .iter()
                .map(|&skip| self.index.link(Target::Token(skip)));
            let skips = Vec::from_iter(default.into_iter().chain(named)).join(", ");
            let skips = if skips.is_empty() { "nothing" } else { &skips };
            out += &format!("<p class=\"links\"><b>Skips</b> {skips}</p>\n");
        }
        out += &self.list("Used by", self.index.users(Target::Rule(id)));
        for instance in self.index.instances.get(&id).cloned().unwrap_or_default() {
            out += &self.instance(instance, &arms);
        }
        if self.index.has_more.contains(&id) {
            out += &format!(
                "<p class=\"links\">It has more instances; a page shows {INSTANCE_LIMIT} in all.</p>\n"
            );
        }
        out
    }

    /// The anchor is inside the folded part, so that a browser opens that on the way to it.
    fn instance(&mut self, instance: TermId, arms: &[&Arm]) -> String {
        let target = Target::Instance(instance);
        let arguments = self.terms.arguments(instance).to_vec();
        let diagram = self.diagram(arms, &arguments);
        format!(
            "<details>\n<summary>Instance <code>{}</code></summary>\n<div id=\"{}\">\n{diagram}{}</div>\n</details>\n",
            escape(&self.terms.name(instance)),
            self.index.anchor(target),
            self.list("Used by", self.index.users(target)),
        )
    }

    /// The alternatives as they are written, without their actions.
    fn listing(&self, arms: &[&Arm]) -> String {
        let mut out = String::from("<ul class=\"source\">\n");
        for arm in arms {
            let level = arm
                .precedence
                .map(|key| format!("#[prec({})] ", self.level_link(key)));
            let preferred = if arm.is_preferred { "#[prefer] " } else { "" };
            let alternatives = arm.alternatives.iter().map(|each| self.alternative(each));
            out += &format!(
                "<li><code>{preferred}{}{}</code>{}</li>\n",
                level.unwrap_or_default(),
                Vec::from_iter(alternatives).join("\n| "),
                self.markdown(&comments::of_arm(arm.span, self.sources)),
            );
        }
        out + "</ul>\n"
    }

    fn alternative(&self, alternative: &Alternative) -> String {
        let label = alternative.label.iter();
        let label: String = label
            .map(|(label, _)| format!("<i>{}</i> @ ", escape(label)))
            .collect();
        let references = alternative.references().into_iter();
        let references = references.map(|(used, span)| (index::target(used, self.grammar), span));
        label + &self.source(alternative.span, references.collect())
    }

    /// The text of `span` with links. Of a call, only the name is a link.
    pub(super) fn source(&self, span: Span, references: Vec<(Target, Span)>) -> String {
        let text = self.sources.text(span.file);
        let (mut out, mut at) = (String::new(), span.start as usize);
        for (target, place) in references {
            let mut name = self.sources.snippet(place);
            if matches!(target, Target::Rule(_)) {
                name = name.split('<').next().unwrap_or(name);
            }
            if let Some(before) = text.get(at..place.start as usize) {
                out += &(escape(before) + &self.index.link_as(target, name));
                at = place.start as usize + name.len();
            }
        }
        out += &escape(text.get(at..span.end as usize).unwrap_or_default());
        // The file's indentation would be out of place.
        let lines: Vec<_> = out.lines().map(str::trim).collect();
        lines.join("\n    ")
    }

    /// `: Type`, or nothing.
    pub(super) fn type_of(&self, ty: Option<&Type>, rule: Option<&Rule>) -> String {
        ty.map_or(String::new(), |ty| format!(": {}", self.spell(ty, rule)))
    }

    fn spell(&self, ty: &Type, rule: Option<&Rule>) -> String {
        let name = |index: usize| rule.map_or("_", |rule| &rule.parameters[index].name);
        match ty {
            Type::Unit => "()".into(),
            Type::Parameter(index) => name(*index).into(),
            Type::Applied(index, given) if given.is_empty() => name(*index).into(),
            Type::Applied(index, given) => {
                let given = given.iter().map(|ty| self.spell(ty, rule));
                format!("{}<{}>", name(*index), Vec::from_iter(given).join(", "))
            }
            Type::Written(id, _) => self.sources.snippet(self.library.types[*id].span).into(),
        }
    }
}

fn parameters(rule: &Rule) -> String {
    let each = rule
        .parameters
        .iter()
        .map(|parameter| match parameter.kind {
            ParameterKind::Symbol { .. } => parameter.name.clone(),
            ParameterKind::Macro { arity } => {
                format!("{}<{}>", parameter.name, vec!["_"; arity].join(", "))
            }
            ParameterKind::Code { .. } => format!("fn {}", parameter.name),
        });
    match Vec::from_iter(each).join(", ") {
        list if list.is_empty() => list,
        list => format!("<{list}>"),
    }
}
