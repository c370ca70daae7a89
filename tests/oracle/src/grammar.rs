//! A macro grammar as written, and substitution of arguments for parameters.

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    pub rules: Vec<Rule>,
    /// Blocks of levels, loosest first. No key is in two levels, so blocks are unrelated.
    pub precedence: Vec<Vec<Level>>,
}

#[derive(Clone, Debug)]
pub struct Level {
    pub associativity: Associativity,
    /// Tokens, or capital letters that are only names for `#[prec]`.
    pub keys: Vec<char>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Neither,
}

#[derive(Clone, Debug, Default)]
pub struct Rule {
    pub parameters: Vec<Parameter>,
    pub is_entry: bool,
    pub is_inline: bool,
    pub value: Value,
    pub arms: Vec<Arm>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    Symbol,
    /// A symbol whose argument is always a choice of tokens, so that a guard may name it.
    Tokens,
    /// `F<_>`
    Macro,
    Code,
}

/// A rule's type in the typed form.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Value {
    #[default]
    None,
    /// One of a few unrelated types.
    Plain(usize),
    /// A type that depends on that of the first parameter.
    Tagged,
}

#[derive(Clone, Debug, Default)]
pub struct Arm {
    pub precedence: Option<char>,
    pub alternatives: Vec<Vec<Expr>>,
    pub action: Action,
    /// The position of a symbol whose value the action does not take.
    pub unbound: Option<usize>,
}

/// What an arm does in the typed form.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Action {
    #[default]
    Logged,
    Fallible,
    /// No action, if the default value has the rule's type.
    Default,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    Token(char),
    Never,
    Parameter(usize),
    /// A rule or macro. With a [`Expr::Hole`] among its arguments, a partial application.
    Call(usize, Vec<Expr>),
    Hole,
    /// A parameter of kind `Macro`, and its argument.
    Apply(usize, Box<Expr>),
    /// Code that adds a number to the result of other code, or to its input.
    Code(usize, Option<Box<Expr>>),
    /// A choice of sequences.
    Group(Vec<Vec<Expr>>),
    Optional(Box<Expr>),
    Star(Box<Expr>),
    Plus(Box<Expr>),
    Guard(Box<Expr>),
}

impl Grammar {
    pub fn entries(&self) -> Vec<usize> {
        let rules = 0..self.rules.len();
        rules.filter(|&rule| self.rules[rule].is_entry).collect()
    }

    pub fn is_higher_order(&self) -> bool {
        self.rules.iter().any(Rule::is_higher_order)
    }

    pub fn name(&self, rule: usize) -> String {
        let letter = match &self.rules[rule] {
            Rule { is_entry: true, .. } => 'S',
            Rule { parameters, .. } if parameters.is_empty() => 'R',
            _ => 'M',
        };
        format!("{letter}{rule}")
    }

    /// The block that holds a key, and its level there.
    pub fn level(&self, key: char) -> Option<(usize, usize)> {
        let mut blocks = self.precedence.iter().enumerate();
        blocks.find_map(|(block, levels)| {
            let level = levels.iter().position(|level| level.keys.contains(&key))?;
            Some((block, level))
        })
    }
}

impl Rule {
    pub fn is_higher_order(&self) -> bool {
        self.parameters.contains(&Parameter::Macro)
    }

    /// Every expression in the rule, at any depth.
    pub fn subterms(&self) -> Vec<&Expr> {
        let alternatives = self.arms.iter().flat_map(|arm| &arm.alternatives);
        alternatives.flatten().flat_map(Expr::subterms).collect()
    }

    pub fn parameter_name(&self, index: usize) -> String {
        match self.parameters[index] {
            Parameter::Symbol | Parameter::Tokens => format!("X{index}"),
            Parameter::Macro => format!("F{index}"),
            Parameter::Code => format!("code{index}"),
        }
    }
}

impl Arm {
    pub fn new(items: Vec<Expr>) -> Self {
        Self {
            alternatives: vec![items],
            ..Self::default()
        }
    }
}

impl Expr {
    pub fn sequence(items: Vec<Expr>) -> Self {
        Self::Group(vec![items])
    }

    pub fn children(&self) -> Vec<&Expr> {
        match self {
            Self::Token(_) | Self::Never | Self::Parameter(_) | Self::Hole => Vec::new(),
            Self::Call(_, arguments) => arguments.iter().collect(),
            Self::Code(_, inner) => inner.as_deref().into_iter().collect(),
            Self::Group(choices) => choices.iter().flatten().collect(),
            Self::Apply(_, inner)
            | Self::Optional(inner)
            | Self::Star(inner)
            | Self::Plus(inner)
            | Self::Guard(inner) => vec![inner],
        }
    }

    pub fn children_mut(&mut self) -> Vec<&mut Expr> {
        match self {
            Self::Token(_) | Self::Never | Self::Parameter(_) | Self::Hole => Vec::new(),
            Self::Call(_, arguments) => arguments.iter_mut().collect(),
            Self::Code(_, inner) => inner.as_deref_mut().into_iter().collect(),
            Self::Group(choices) => choices.iter_mut().flatten().collect(),
            Self::Apply(_, inner)
            | Self::Optional(inner)
            | Self::Star(inner)
            | Self::Plus(inner)
            | Self::Guard(inner) => vec![inner],
        }
    }

    /// The expression itself, and all that it holds.
    pub fn subterms(&self) -> Vec<&Expr> {
        let mut found = vec![self];
        let mut next = 0;
        while next < found.len() {
            found.extend(found[next].children());
            next += 1;
        }
        found
    }

    pub fn depth(&self) -> usize {
        let children = self.children().into_iter();
        1 + children.map(Self::depth).max().unwrap_or(0)
    }

    /// Without the groups that hold nothing but one symbol.
    pub fn unwrapped(&self) -> &Expr {
        match self {
            Self::Group(choices) if choices.len() == 1 && choices[0].len() == 1 => {
                choices[0][0].unwrapped()
            }
            _ => self,
        }
    }

    /// Puts arguments in the place of parameters. Inside a sequence an argument stands in a
    /// group, because a parameter counts towards a default value even if its argument would not.
    pub fn substitute(&self, arguments: &[Expr]) -> Expr {
        let operand = |expr: &Expr| expr.substitute(arguments).unwrapped().clone();
        let sequence = |items: &Vec<Expr>| items.iter().map(|e| e.substitute(arguments)).collect();
        match self {
            Self::Token(_) | Self::Never | Self::Hole => self.clone(),
            Self::Parameter(index) => Self::sequence(vec![arguments[*index].clone()]),
            Self::Call(rule, given) => Self::Call(*rule, given.iter().map(operand).collect()),
            Self::Apply(index, argument) => {
                let mut call = arguments[*index].clone();
                for given in call.children_mut() {
                    if *given == Self::Hole {
                        *given = operand(argument);
                    }
                }
                Self::sequence(vec![call])
            }
            Self::Code(number, inner) => {
                Self::Code(*number, inner.as_deref().map(operand).map(Box::new))
            }
            Self::Group(choices) => Self::Group(choices.iter().map(sequence).collect()),
            Self::Optional(inner) => Self::Optional(Box::new(operand(inner))),
            Self::Star(inner) => Self::Star(Box::new(operand(inner))),
            Self::Plus(inner) => Self::Plus(Box::new(operand(inner))),
            Self::Guard(inner) => Self::Guard(Box::new(operand(inner))),
        }
    }
}
