//! The types of a typed tree: their variants, fields, generics and boxes.

use super::Fallible;
use super::naming::{self, Arrangement, Describer};
use super::shapes::{Container, Shape, Shapes};
use super::strip::Stripped;
use crate::diagnostic::{Diagnostic, Kind, Sources};
use crate::resolve::{Alternative, Callee, Rule, RuleId};
use crate::util::{Map, Set, components};

const RESERVED: [&str; 4] = ["Text", "Token", "Visitable", "Visitor"];
/// How many generic parameters a type may have beyond one for each parameter of its macro.
const EXTRA_GENERICS: usize = 64;

pub(super) struct Model {
    pub nodes: Vec<Node>,
    pub places: Map<RuleId, usize>,
}

pub(super) struct Node {
    pub rule: RuleId,
    pub name: String,
    pub is_struct: bool,
    /// Whether it holds text, and so has the lifetime `'input`.
    pub borrows: bool,
    pub generics: Vec<Shape>,
    pub variants: Vec<Variant>,
}

pub(super) struct Variant {
    pub name: String,
    /// The arm, and the alternative in it.
    pub origin: (usize, usize),
    pub fields: Vec<Field>,
}

pub(super) struct Field {
    pub name: String,
    pub position: usize,
    pub shape: Shape,
    /// The box goes inside the shape's outer options.
    pub is_boxed: bool,
}

/// Also gives each rule of the library its type.
pub(super) fn build(stripped: &mut Stripped, sources: &Sources) -> Fallible<Model> {
    let mut shapes = Shapes {
        stripped,
        generics: Map::default(),
    };
    let rules = &stripped.library.rules;
    let wishes = stripped.rules.iter().map(|&id| &rules[id]);
    let wishes = wishes.map(|rule| naming::wishes(&rule.name, rule.span, sources));
    let names = naming::distinct(&RESERVED, &Vec::from_iter(wishes));
    let nodes = stripped.rules.iter().zip(names);
    let mut model = Model {
        nodes: nodes
            .map(|(&rule, name)| node(rule, name, &shapes))
            .collect(),
        places: stripped.rules.iter().copied().zip(0..).collect(),
    };
    model.expand(&mut shapes)?;
    model.find_lifetimes();
    model.find_boxes();

    let mut types = stripped.library.types.clone();
    let mut of_rules = Vec::new();
    for node in &model.nodes {
        let own = Shape::Node(node.rule, node.generics.clone());
        let rule = &rules[node.rule];
        let ty = model.written(&own, rule, &shapes, &mut types);
        of_rules.push(ty.ok_or_else(|| no_type(rule))?);
    }
    for (node, ty) in model.nodes.iter().zip(of_rules) {
        stripped.library.rules[node.rule].ty = Some(ty);
    }
    stripped.library.types = types;
    Ok(model)
}

fn no_type(rule: &Rule) -> Box<Diagnostic> {
    let message = format!("no Rust type can hold the tree of `{}`", rule.name);
    let error = Diagnostic::new(Kind::Limit, message)
        .label(
            rule.span,
            "its type would be endless, or generic over a macro",
        )
        .note(
            "this happens where a higher-order parameter is given a macro, or its own macro's node",
        )
        .help("`#![tree(lossless)]` takes any grammar");
    Box::new(error)
}

fn node(id: RuleId, name: String, shapes: &Shapes) -> Node {
    let Stripped {
        library,
        containers,
        ..
    } = shapes.stripped;
    let is_prelude = |rule: &Rule| library.files[rule.span.file].is_prelude;
    let arrangement = |callee| match callee {
        Callee::Rule(rule) => match containers.get(&rule) {
            Some(Container::List) => Some(Arrangement::List),
            Some(_) => Some(Arrangement::Other),
            None => {
                let rule = &library.rules[rule];
                (is_prelude(rule) && rule.name.starts_with("Choice")).then_some(Arrangement::Choice)
            }
        },
        Callee::Parameter(_) => None,
    };
    let rule = &library.rules[id];
    let describer = Describer {
        library,
        rule,
        arrangement: &arrangement,
    };
    let (mut variants, mut wishes) = (Vec::new(), Vec::new());
    for (arm, written) in rule.arms.iter().enumerate() {
        for (index, alternative) in written.alternatives.iter().enumerate() {
            let symbols = alternative.items.iter().map(|item| &item.expr);
            wishes.push(match &alternative.label {
                Some((label, _)) => vec![naming::camel(label)],
                None if is_prelude(rule) && symbols.len() == 3 => vec!["Binary".into()],
                None => vec![String::new(), describer.sequence(symbols)],
            });
            variants.push(Variant {
                name: String::new(),
                origin: (arm, index),
                fields: fields(alternative, id, describer, shapes),
            });
        }
    }
    for (variant, name) in variants.iter_mut().zip(naming::distinct(&[], &wishes)) {
        variant.name = name;
    }
    Node {
        rule: id,
        name,
        is_struct: variants.len() == 1 && rule.arms[0].alternatives[0].label.is_none(),
        borrows: false,
        generics: Vec::new(),
        variants,
    }
}

fn fields(
    alternative: &Alternative,
    rule: RuleId,
    describer: Describer,
    shapes: &Shapes,
) -> Vec<Field> {
    let (mut fields, mut wishes) = (Vec::new(), Vec::new());
    for (position, item) in alternative.items.iter().enumerate() {
        let shape = shapes.of(&item.expr, rule);
        wishes.push(match &item.binding {
            Some(binding) if binding.names.is_empty() => continue,
            Some(binding) => vec![naming::field(&binding.names.join("_").replace("r#", ""))],
            None if shape == Shape::Unit || !shapes.counts(&item.expr) => continue,
            None => vec![String::new(), naming::field(&describer.symbol(&item.expr))],
        });
        fields.push(Field {
            name: String::new(),
            position,
            shape,
            is_boxed: false,
        });
    }
    for (field, name) in fields.iter_mut().zip(naming::distinct(&["span"], &wishes)) {
        field.name = name;
    }
    fields
}

impl Node {
    fn fields(&self) -> impl Iterator<Item = &Field> {
        self.variants.iter().flat_map(|variant| &variant.fields)
    }

    fn fields_mut(&mut self) -> impl Iterator<Item = &mut Field> {
        let variants = self.variants.iter_mut();
        variants.flat_map(|variant| &mut variant.fields)
    }
}

impl Model {
    /// Finds the fewest generics that will do, for Rust refuses one that only recursion uses.
    fn expand(&mut self, shapes: &mut Shapes) -> Fallible<()> {
        let rules = &shapes.stripped.library.rules;
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for node in &mut self.nodes {
                let rule = &rules[node.rule];
                let mut generics = node.generics.clone();
                for field in node.fields().filter(|_| !rule.parameters.is_empty()) {
                    let expanded = shapes.expand(&field.shape).ok_or_else(|| no_type(rule))?;
                    expanded.collect_generics(&mut generics);
                }
                if generics.len() > rule.parameters.len() + EXTRA_GENERICS {
                    return Err(no_type(rule));
                }
                if generics.len() > node.generics.len() {
                    has_grown = true;
                    generics.sort_by_key(Shape::parameter);
                    node.generics.clone_from(&generics);
                    shapes.generics.insert(node.rule, generics);
                }
            }
        }
        for node in &mut self.nodes {
            let rule = &rules[node.rule];
            for field in node.fields_mut() {
                field.shape = shapes.expand(&field.shape).ok_or_else(|| no_type(rule))?;
            }
        }
        Ok(())
    }

    fn find_lifetimes(&mut self) {
        let mut users = vec![Vec::new(); self.nodes.len()];
        let mut open = Vec::new();
        for (place, node) in self.nodes.iter().enumerate() {
            for field in node.fields() {
                field.shape.for_each(&mut |shape| match shape {
                    Shape::Token => open.push(place),
                    Shape::Node(rule, _) => users[self.places[rule]].push(place),
                    _ => {}
                });
            }
        }
        while let Some(place) = open.pop() {
            self.nodes[place].borrows = true;
            open.append(&mut users[place]);
        }
    }

    /// Boxes each field that could hold its own node with no heap between them. Unlike a smallest
    /// set of boxes, this does not depend on the order of the rules.
    fn find_boxes(&mut self) {
        let mut held_generics = Set::default();
        let held = loop {
            let known = held_generics.len();
            let mut held = Vec::new();
            for (place, node) in self.nodes.iter().enumerate() {
                let fields = node.fields();
                let fields = fields.map(|field| self.held(&field.shape, place, &mut held_generics));
                held.push(Vec::from_iter(fields));
            }
            if held_generics.len() == known {
                break held;
            }
        };
        let cycles = components(&Vec::from_iter(held.iter().map(|fields| fields.concat())));
        for (place, (node, held)) in self.nodes.iter_mut().zip(held).enumerate() {
            for (field, held) in node.fields_mut().zip(held) {
                field.is_boxed = held.iter().any(|&other| cycles[other] == cycles[place]);
            }
        }
    }

    /// The nodes that a field of `owner` holds in place. `generics` gathers each node's generics
    /// that it holds so.
    fn held(&self, field: &Shape, owner: usize, generics: &mut Set<(usize, usize)>) -> Vec<usize> {
        let mut nodes = Vec::new();
        let mut open = vec![field];
        while let Some(shape) = open.pop() {
            match shape {
                Shape::List(_) | Shape::Boxed(_) => {}
                Shape::Parameter(..) => {
                    let index = self.nodes[owner]
                        .generics
                        .iter()
                        .position(|own| own == shape);
                    generics.extend(index.map(|index| (owner, index)));
                }
                Shape::Node(rule, arguments) => {
                    let place = self.places[rule];
                    nodes.push(place);
                    let numbered = arguments.iter().enumerate();
                    let held = numbered.filter(|(index, _)| generics.contains(&(place, *index)));
                    open.extend(held.map(|(_, argument)| argument));
                }
                _ => open.extend(shape.parts()),
            }
        }
        nodes
    }
}
