//! Inputs of a given size, the same on every run.

const WORDS: [&str; 16] = [
    "a",
    "of",
    "the",
    "item",
    "value",
    "parser",
    "between",
    "language",
    "important",
    "x",
    "left",
    "count",
    "offset",
    "node_id",
    "n2",
    "total",
];

/// Weighted as in ordinary programs: sums and products are the most common.
const OPERATORS: [&str; 26] = [
    "||", "&&", "&&", "|", "^", "&", "==", "==", "!=", "<", ">", "<=", ">=", "<<", ">>", "+", "+",
    "+", "+", "-", "-", "*", "*", "*", "/", "%",
];

struct Writer {
    seed: u64,
    text: String,
}

/// An array of records like a web service's, without white space, of at least `size` bytes.
pub fn records(size: usize) -> String {
    let mut writer = Writer::starting("[");
    writer.record();
    while writer.text.len() < size {
        writer.push(",");
        writer.record();
    }
    writer.text + "]"
}

/// Expressions that each end with a semicolon, of at least `size` bytes.
pub fn expressions(size: usize) -> String {
    let mut writer = Writer::starting("");
    while writer.text.len() < size {
        writer.expression(3);
        writer.push(";\n");
    }
    writer.text
}

impl Writer {
    fn starting(text: &str) -> Self {
        Self {
            seed: 0x9e37_79b9_7f4a_7c15,
            text: text.into(),
        }
    }

    /// Xorshift.
    fn below(&mut self, bound: usize) -> usize {
        self.seed ^= self.seed << 13;
        self.seed ^= self.seed >> 7;
        self.seed ^= self.seed << 17;
        (self.seed >> 32) as usize % bound
    }

    fn push(&mut self, text: &str) {
        self.text.push_str(text);
    }

    fn one_of(&mut self, choices: &[&str]) {
        let choice = self.below(choices.len());
        self.push(choices[choice]);
    }

    fn number(&mut self, bound: usize) {
        let number = self.below(bound);
        self.push(&number.to_string());
    }

    fn list(&mut self, most: usize, separator: &str, element: impl Fn(&mut Self)) {
        for index in 0..self.below(most + 1) {
            self.push(if index == 0 { "" } else { separator });
            element(self);
        }
    }

    fn sentence(&mut self, most: usize) {
        self.push("\"");
        self.one_of(&WORDS);
        self.list(most, "", |writer| match writer.below(60) {
            0 => writer.one_of(&["\\n", "\\\"", "\\u00e9", " é", " 語"]),
            _ => {
                writer.push(" ");
                writer.one_of(&WORDS);
            }
        });
        self.push("\"");
    }

    fn record(&mut self) {
        self.push("{\"id\":");
        self.number(10_000_000);
        self.push(",\"name\":");
        self.sentence(2);
        self.push(",\"active\":");
        self.one_of(&["true", "false", "null"]);
        self.push(",\"score\":");
        self.one_of(&["", "", "-"]);
        self.number(1000);
        self.push(".");
        self.number(1000);
        self.push(",\"tags\":[");
        self.list(4, ",", |writer| writer.sentence(0));
        self.push("],\"summary\":");
        self.sentence(16);
        self.push(",\"links\":[");
        self.list(3, ",", |writer| {
            writer.push("{\"target\":");
            writer.number(10_000);
            writer.push(",\"kind\":");
            writer.sentence(0);
            writer.push("}");
        });
        self.push("]}");
    }

    fn expression(&mut self, depth: usize) {
        self.operand(depth);
        self.list(2 * depth + 1, "", |writer| {
            writer.push(" ");
            writer.one_of(&OPERATORS);
            writer.push(" ");
            writer.operand(depth);
        });
    }

    fn operand(&mut self, depth: usize) {
        match self.below(20) {
            0 => {
                self.one_of(&["-", "!"]);
                self.operand(depth);
            }
            1..4 if depth > 0 => {
                self.push("(");
                self.expression(depth - 1);
                self.push(")");
            }
            4..10 => self.number(1000),
            _ => self.one_of(&WORDS),
        }
    }
}
