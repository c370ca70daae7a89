//! Reads the fuzzer's bytes as choices, and writes a grammar from them. The first choice is always
//! the simplest, so that the grammar ends when the bytes do.

const LITERALS: [&str; 8] = [
    r#""a""#, r#""+""#, r#""(""#, r#"")""#, r#""if""#, r#""*""#, r#""++""#, r#""é""#,
];
const REGEXES: [&str; 6] = [
    r#"r"[0-9]+""#,
    r#"r"[a-z]+""#,
    r#"r"(?i)if""#,
    r#"r"[+*]{1,3}""#,
    r#"r"[^a]""#,
    r#"r"(ab|é)*c""#,
];
const CONDITIONS: [&str; 5] = ["line_break", "!line_break", "end", "start", r#"!next("+")"#];
const RULES: [&str; 4] = ["A", "B", "C", "S"];

/// The texts of `main.plr` and `lib.plr`.
pub fn draw(choices: &[u8]) -> (String, String) {
    let mut drawer = Drawer {
        choices: choices.iter(),
        parameters: &[],
    };
    let library = drawer.library();
    (drawer.main(), library)
}

struct Drawer<'a> {
    choices: std::slice::Iter<'a, u8>,
    /// Of the macro that is being drawn.
    parameters: &'static [&'static str],
}

impl Drawer<'_> {
    fn below(&mut self, bound: usize) -> usize {
        self.choices.next().map_or(0, |&byte| byte as usize % bound)
    }

    fn pick(&mut self, texts: &[&str]) -> String {
        texts[self.below(texts.len())].to_owned()
    }

    fn rarely(&mut self, text: &str) -> String {
        self.pick(&["", "", "", text])
    }

    fn library(&mut self) -> String {
        let mut text = String::from("skip Space = \"_\";\n");
        text += &self.pick(&["", "skip r\"\\s+\";\n", "skip \"/*\" .. \"*/\";\n"]);
        text += &format!("token T = {};\n", self.token());
        text += &format!("token U: usize = {} => text.len();\n", self.token());
        text += &self.pick(&[
            "",
            "precedence { left \"+\"; left \"*\"; right \"if\" \"a\"; }\n",
            "precedence { nonassoc \"+\" \"(\"; right \"*\" T; }\n",
        ]);
        for name in RULES {
            text += &self.rule(name, &[]);
        }
        text += &self.rule("M<X>", &["X"]);
        text += &self.rule("N<X, Y>", &["X", "Y"]);
        text += &self.rule("H<F<_>, X>", &["X", "F<X>", "F<F<X>>", "H<F, X>"]);
        text
    }

    fn main(&mut self) -> String {
        self.parameters = &[];
        let mut text = String::from("import \"lib.plr\";\n");
        text += &self.rarely("#[push] ");
        text += &format!("start Top: () {{ {} }}\n", self.arm(true));
        match self.below(4) {
            1 => text += &format!("start Other = {};\n", self.sequence(2)),
            2 => text += &format!("extend A {{ {} }}\n", self.arm(false)),
            _ => {}
        }
        text
    }

    fn token(&mut self) -> String {
        match self.below(8) {
            5 => format!("{} if {}", self.pattern(2), self.pick(&CONDITIONS)),
            6 => format!("inserted if {}", self.pick(&CONDITIONS)),
            7 => "scan { rest.find('x') }".to_owned(),
            _ => self.pattern(2),
        }
    }

    fn pattern(&mut self, depth: usize) -> String {
        match self.below(if depth == 0 { 2 } else { 8 }) {
            0 => self.pick(&REGEXES),
            1 => self.pick(&LITERALS),
            2 => format!("({})+", self.pattern(depth - 1)),
            3 => format!("({} except keywords)", self.pattern(depth - 1)),
            _ => {
                let operator = self.pick(&["", "|", "& !", "..", "except"]);
                let (left, right) = (self.pattern(depth - 1), self.pattern(depth - 1));
                format!("({left} {operator} {right})")
            }
        }
    }

    fn rule(&mut self, head: &str, parameters: &'static [&'static str]) -> String {
        self.parameters = parameters;
        let attribute = match head {
            "A" => String::new(),
            _ => self.pick(&[
                "",
                "",
                "",
                "",
                "",
                "#[inline]",
                "#[skip()]",
                "#[skip(Space)]",
            ]),
        };
        let is_typed = head != "A" && self.below(2) == 1;
        let value = if is_typed { ": ()" } else { "" };
        let arms: Vec<_> = (0..=self.below(3)).map(|_| self.arm(is_typed)).collect();
        format!("{attribute} {head}{value} {{ {} }}\n", arms.join(", "))
    }

    fn arm(&mut self, is_typed: bool) -> String {
        let body = self.sequence(2);
        match if is_typed { self.below(4) } else { 0 } {
            0 => body,
            1 => format!("{body} => drop(span)"),
            2 => format!("{body} =>? Ok::<(), u8>(())"),
            _ => format!("x:{} {body} => drop(x)", self.pick(&["T", "U", "\"a\""])),
        }
    }

    fn sequence(&mut self, depth: usize) -> String {
        let symbols: Vec<_> = (0..=self.below(3)).map(|_| self.symbol(depth)).collect();
        symbols.join(" ")
    }

    fn symbol(&mut self, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        match self.below(if depth == 0 { 6 } else { 14 }) {
            2 => self.pick(&["T", "U"]),
            3 => self.pick(&RULES),
            4 | 5 if !self.parameters.is_empty() => self.pick(self.parameters),
            6 => format!("({}){}", self.sequence(inner), self.pick(&["?", "*", "+"])),
            7 => format!("({} | {})", self.sequence(inner), self.sequence(inner)),
            8 => format!("!{} {}", self.pick(&LITERALS), self.pick(&["()", "T", "B"])),
            9 => {
                let name = self.pick(&["M", "Boxed", "Spanned"]);
                format!("{name}<{}>", self.sequence(inner))
            }
            10 => {
                let name = self.pick(&["N", "SepList", "Trailing", "Perm2"]);
                format!("{name}<{}, {}>", self.symbol(inner), self.symbol(inner))
            }
            11 => {
                let function = self.pick(&["M", "Boxed", "N<\"a\", _>", "H<M, _>"]);
                format!("H<{function}, {}>", self.symbol(inner))
            }
            12 => self.pick(&["()", "Never"]),
            _ => self.pick(&LITERALS),
        }
    }
}
