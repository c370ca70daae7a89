//! A typed tree as Rust: its types, its visitor, and the expressions that make its nodes.

use super::model::{Field, Model, Node, Variant};
use super::shapes::Shape;
use super::{docs, module, naming};
use crate::resolve::{Constructor, DerivedTree, Library, Rule};

const SUPPORT: &str = include_str!("../runtime/tree/support.rs");
const VISITOR: &str = "visitor: &mut (impl Visitor<'input> + ?::core::marker::Sized)";

pub(super) fn write(model: &Model, library: &Library, tree: &mut DerivedTree) {
    let methods = model
        .nodes
        .iter()
        .map(|node| vec![naming::snake(&node.name)]);
    let methods = naming::distinct(&["token"], &Vec::from_iter(methods));
    let type_names: Vec<_> = model.nodes.iter().map(|node| node.name.as_str()).collect();
    let reserved = [&type_names[..], &["Token", "Visitable", "Visitor"]].concat();
    let mut visits = String::new();
    tree.rust += "pub use self::support::{Token, Visitable, discard};\n\n";
    for (node, method) in model.nodes.iter().zip(methods) {
        let rule = &library.rules[node.rule];
        let wishes = node.generics.iter().filter_map(Shape::parameter);
        let wishes: Vec<_> = wishes
            .map(|index| vec![naming::camel(&rule.parameters[index].name)])
            .collect();
        let writer = NodeWriter {
            model,
            node,
            generics: match wishes.is_empty() {
                true => Vec::new(),
                false => naming::distinct(&reserved, &wishes),
            },
        };
        tree.rust += &writer.definition(rule);
        tree.rust += &writer.methods(&method);
        visits += &writer.visit(&method);
        for variant in &node.variants {
            let (arm, alternative) = variant.origin;
            let id = tree.constructors.push(constructor(node, variant));
            tree.of_alternative
                .insert((node.rule, arm, alternative), id);
        }
    }
    tree.rust += &format!(
        "\
/// Has a method for each type of node, which by default goes on to the node's parts.
///
/// Start with `tree.accept(&mut visitor)`. In a method of your own, `node.walk(self)` goes on.
pub trait Visitor<'input> {{
    fn visit_token(&mut self, token: &'input Token<'input>) {{}}
{visits}}}

"
    );
    tree.rust += &module("pub(super) mod support", SUPPORT);
}

fn constructor(node: &Node, variant: &Variant) -> Constructor {
    let mut text = match node.is_struct {
        true => format!("super::tree::{} {{ ", node.name),
        false => format!("super::tree::{}::{} {{ ", node.name, variant.name),
    };
    for field in &variant.fields {
        let value = match field.is_boxed {
            true => boxing(&field.shape, "$"),
            false => "$".into(),
        };
        text += &format!("{}: {value}, ", field.name);
    }
    text += "span: $ }";
    Constructor {
        positions: variant.fields.iter().map(|field| field.position).collect(),
        pieces: text.split('$').map(String::from).collect(),
    }
}

fn boxing(shape: &Shape, value: &str) -> String {
    match shape {
        Shape::Option(inner) => format!("{value}.map(|inner| {})", boxing(inner, "inner")),
        _ => format!("alloc::boxed::Box::new({value})"),
    }
}

fn boxed(shape: &Shape) -> Shape {
    match shape {
        Shape::Option(inner) => Shape::Option(Box::new(boxed(inner))),
        _ => Shape::Boxed(Box::new(shape.clone())),
    }
}

struct NodeWriter<'a> {
    model: &'a Model,
    node: &'a Node,
    /// A name for each of the node's generics.
    generics: Vec<String>,
}

impl NodeWriter<'_> {
    fn spell(&self, shape: &Shape) -> String {
        self.model.spell(shape, "", &|generic| {
            let place = self.node.generics.iter().position(|own| own == generic);
            self.generics[place.unwrap_or_default()].clone()
        })
    }

    fn own_type(&self) -> String {
        self.spell(&Shape::Node(self.node.rule, self.node.generics.clone()))
    }

    /// The generics, each with its bound and a comma.
    fn bounded(&self) -> String {
        let each = self.generics.iter();
        each.map(|name| format!("{name}: Visitable<'input>, "))
            .collect()
    }

    fn fields(&self, variant: &Variant, before: &str) -> String {
        let field = |field: &Field| {
            let ty = match field.is_boxed {
                true => self.spell(&boxed(&field.shape)),
                false => self.spell(&field.shape),
            };
            format!("{before}{}: {ty},\n", field.name)
        };
        let fields: String = variant.fields.iter().map(field).collect();
        format!("{fields}{before}span: support::Range<usize>,\n")
    }

    fn definition(&self, rule: &Rule) -> String {
        let (word, body) = match &self.node.variants[..] {
            [only] if self.node.is_struct => ("struct", self.fields(only, "    pub ")),
            variants => {
                let each = variants.iter().map(|variant| {
                    let fields = self.fields(variant, "        ");
                    format!("    {} {{\n{fields}    }},\n", variant.name)
                });
                ("enum", each.collect())
            }
        };
        let (docs, ty) = (docs(&rule.docs, ""), self.own_type());
        format!("{docs}#[derive(Clone, Debug, PartialEq, Eq)]\npub {word} {ty} {{\n{body}}}\n\n")
    }

    /// The arms of a `match`, given each variant's field patterns and its code.
    fn arms(&self, arm: impl Fn(&Variant) -> (String, String)) -> String {
        let arms = self.node.variants.iter().map(|variant| {
            let path = match self.node.is_struct {
                true => "Self".into(),
                false => format!("Self::{}", variant.name),
            };
            let (patterns, code) = arm(variant);
            format!("            {path} {{ {patterns}.. }} => {{ {code}}}\n")
        });
        arms.collect()
    }

    /// Arms that call a method of `Visitable` on each field.
    fn for_each_field(&self, mode: &str, method: &str, argument: &str) -> String {
        self.arms(|variant| {
            let (mut patterns, mut code) = (String::new(), String::new());
            for (index, field) in variant.fields.iter().enumerate() {
                patterns += &format!("{}: {mode}field_{index}, ", field.name);
                code += &format!("Visitable::{method}(field_{index}, {argument}); ");
            }
            (patterns, code)
        })
    }

    fn methods(&self, method: &str) -> String {
        let (ty, generics, bounded) = (self.own_type(), self.generics.join(", "), self.bounded());
        let spans = self.arms(|_| ("ref span, ".into(), "span.start..span.end ".into()));
        let walks = self.for_each_field("ref ", "accept", "visitor");
        let drops = self.for_each_field("", "take_apart", "pile");
        format!(
            "\
impl<'input, {generics}> {ty} {{
    /// From its first token to its last, in bytes.
    pub fn span(&self) -> support::Range<usize> {{
        match *self {{
{spans}        }}
    }}
}}

impl<'input, {bounded}> Visitable<'input> for {ty} {{
    fn accept(&'input self, {VISITOR}) {{
        visitor.visit_{method}(self);
    }}

    fn walk(&'input self, {VISITOR}) {{
        match *self {{
{walks}        }}
    }}

    fn take_apart(self, pile: &mut support::Pile<'input>) {{
        match self {{
{drops}        }}
    }}
}}

"
        )
        .replace(", >", ">")
    }

    fn visit(&self, method: &str) -> String {
        let generics = match self.bounded().strip_suffix(", ") {
            Some(bounded) => format!("<{bounded}>"),
            None => String::new(),
        };
        let ty = self.own_type();
        format!(
            "    fn visit_{method}{generics}(&mut self, node: &'input {ty}) {{ node.walk(self); }}\n"
        )
    }
}
