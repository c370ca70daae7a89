//! A lossless tree as Rust: its kinds and labels, and the expressions that make its nodes.

use super::strip::Stripped;
use super::{docs, module, naming};
use crate::diagnostic::Sources;
use crate::resolve::{Constructor, ConstructorId, DerivedTree, Grammar, Input, TokenName};
use crate::specialize::Terminal;
use crate::util::{Map, Set};

const BUILDER: &str = include_str!("../runtime/tree/builder.rs");
const LOSSLESS: &str = include_str!("../runtime/tree/lossless.rs");
const DERIVE: &str = "#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]";

const DISPLAY: &str = "\
/// The texts of its tokens, which make up the input.
impl ::core::fmt::Display for Tree<'_> {
    fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
        self.root().tokens().try_for_each(|token| f.write_str(token.text()))
    }
}

";

pub(super) fn write(
    grammar: &Grammar,
    stripped: &Stripped,
    sources: &Sources,
    tree: &mut DerivedTree,
) {
    let library = &stripped.library;
    tree.rust += "pub use self::lossless::{Node, Tree};\n\n";
    let kinds = kinds(grammar, stripped, sources, &mut tree.rust);
    let labels = labels(stripped, &mut tree.rust);
    let token_kinds = kinds[stripped.rules.len()..].iter().cloned();
    tree.token_kinds = stripped.tokens.iter().copied().zip(token_kinds).collect();

    let call = |head: String| Constructor {
        positions: Vec::new(),
        pieces: vec![format!("self.tree.{head}&["), "])".into()],
    };
    let join = tree.constructors.push(call("join(".into()));
    debug_assert_eq!(join, ConstructorId::JOIN);
    let nodes = stripped.rules.iter().zip(kinds.iter().map(Some));
    let containers = stripped.containers.keys().map(|rule| (rule, None));
    for (&rule, kind) in nodes.chain(containers) {
        for (arm, written) in library.rules[rule].arms.iter().enumerate() {
            for (index, alternative) in written.alternatives.iter().enumerate() {
                let label = alternative
                    .label
                    .as_ref()
                    .map_or("None".into(), |(label, _)| {
                        format!("Some(super::tree::Label::{})", labels[label.as_str()])
                    });
                let id = kind.map_or(join, |kind| {
                    let head = format!("node(super::tree::Kind::{kind}, {label}, ");
                    tree.constructors.push(call(head))
                });
                tree.of_alternative.insert((rule, arm, index), id);
            }
        }
    }
    if matches!(grammar.input, Input::Text) {
        tree.rust += DISPLAY;
    }
    tree.rust += &module("mod lossless", LOSSLESS);
    tree.rust += &module("pub(super) mod builder", BUILDER);
}

/// Writes `Kind`, and returns the variant of each rule and then of each token.
fn kinds(
    grammar: &Grammar,
    stripped: &Stripped,
    sources: &Sources,
    out: &mut String,
) -> Vec<String> {
    let library = &stripped.library;
    let (mut wishes, mut written) = (Vec::new(), Vec::new());
    for rule in stripped.rules.iter().map(|&rule| &library.rules[rule]) {
        wishes.push(naming::wishes(&rule.name, rule.span, sources));
        written.push((rule.name.clone(), docs(&rule.docs, "    ")));
    }
    for &id in &stripped.tokens {
        let (token, name) = (&library.tokens[id], naming::of_token(id, library));
        wishes.push(match token.name {
            TokenName::Literal(_) => vec![name.clone(), name + "Token"],
            _ => naming::wishes(&name, token.span, sources),
        });
        written.push((
            Terminal::Token(id).written(grammar),
            docs(&token.docs, "    "),
        ));
    }
    let kinds = naming::distinct(&["Skipped", "Unknown"], &wishes);
    let (mut variants, mut names) = (String::new(), String::new());
    for (kind, (name, docs)) in kinds.iter().zip(written) {
        variants += &format!("{docs}    {kind},\n");
        names += &format!("            Self::{kind} => {name:?},\n");
    }
    *out += &format!(
        "\
/// The rule or token of a node.
{DERIVE}
pub enum Kind {{
{variants}    /// One match of a skip that has no name.
    Skipped,
    /// Text that is neither a token nor a known match of a skip, as what recovery passes over.
    Unknown,
}}

impl Kind {{
    /// As the grammar writes it.
    pub fn name(self) -> &'static str {{
        match self {{
{names}            Self::Skipped => \"skip\",
            Self::Unknown => \"unknown\",
        }}
    }}
}}

"
    );
    kinds
}

/// Writes `Label`, and returns the variant of each label. Rules share those that they spell alike.
fn labels<'a>(stripped: &'a Stripped, out: &mut String) -> Map<&'a str, String> {
    let rules = stripped.rules.iter();
    let arms = rules.flat_map(|&rule| &stripped.library.rules[rule].arms);
    let labels = arms
        .flat_map(|arm| &arm.alternatives)
        .flat_map(|each| &each.label);
    let mut seen = Set::default();
    let labels = labels.map(|(label, _)| label.as_str());
    let labels: Vec<_> = labels.filter(|&label| seen.insert(label)).collect();
    let wishes = labels.iter().map(|label| vec![naming::camel(label)]);
    let names = naming::distinct(&[], &Vec::from_iter(wishes));
    let variants: String = names.iter().map(|name| format!("    {name},\n")).collect();
    *out +=
        &format!("/// The label of an alternative.\n{DERIVE}\npub enum Label {{\n{variants}}}\n\n");
    labels.into_iter().zip(names).collect()
}
