//! Recursive descent over bytes, with string bodies taken eight bytes at a time.

use trees::json::{Json, Member, Text, plain, unescaped};

const DEPTH_LIMIT: usize = 1000;

struct Parser<'a> {
    input: &'a str,
    at: usize,
}

pub fn by_hand(input: &str) -> Option<Json<'_>> {
    let mut parser = Parser { input, at: 0 };
    let value = parser.value(DEPTH_LIMIT)?;
    parser.after_spaces().is_none().then_some(value)
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Option<u8> {
        self.input.as_bytes().get(self.at).copied()
    }

    fn after_spaces(&mut self) -> Option<u8> {
        loop {
            match self.peek()? {
                b' ' | b'\t' | b'\r' | b'\n' => self.at += 1,
                byte => return Some(byte),
            }
        }
    }

    fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        if is_next {
            self.at += 1;
        }
        is_next
    }

    fn value(&mut self, depth: usize) -> Option<Json<'a>> {
        Some(match self.after_spaces()? {
            b'"' => Json::String(self.string()?),
            b'[' => {
                let depth = depth.checked_sub(1)?;
                Json::Array(self.list(b']', |parser| parser.value(depth))?)
            }
            b'{' => {
                let depth = depth.checked_sub(1)?;
                Json::Object(self.list(b'}', |parser| parser.member(depth))?)
            }
            b'n' => self.word("null").map(|()| Json::Null)?,
            b't' => self.word("true").map(|()| Json::Bool(true))?,
            b'f' => self.word("false").map(|()| Json::Bool(false))?,
            _ => Json::Number(self.number()?),
        })
    }

    fn word(&mut self, word: &str) -> Option<()> {
        let rest = &self.input.as_bytes()[self.at..];
        self.at += word.len();
        rest.starts_with(word.as_bytes()).then_some(())
    }

    fn list<T>(&mut self, close: u8, element: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut list = Vec::new();
        self.at += 1;
        if self.after_spaces()? != close {
            list.reserve(4);
            list.push(element(self)?);
            while self.after_spaces()? == b',' {
                self.at += 1;
                list.push(element(self)?);
            }
        }
        self.eat(close).then_some(list)
    }

    fn member(&mut self, depth: usize) -> Option<Member<'a>> {
        self.after_spaces().filter(|&byte| byte == b'"')?;
        let key = self.string()?;
        self.after_spaces().filter(|&byte| byte == b':')?;
        self.at += 1;
        Some((key, self.value(depth)?))
    }

    #[inline(always)]
    fn string(&mut self) -> Option<Text<'a>> {
        let start = self.at;
        let mut has_escapes = false;
        self.at += 1;
        loop {
            self.skip_ordinary_words();
            match self.peek()? {
                b'"' => break,
                b'\\' => (self.at, has_escapes) = (self.at + 2, true),
                ..b' ' => return None,
                _ => self.at += 1,
            }
        }
        self.at += 1;
        let quoted = &self.input[start..self.at];
        match has_escapes {
            true => unescaped(quoted).ok(),
            false => Some(plain(quoted)),
        }
    }

    /// Stops at a quote, a backslash or a control character, or within eight bytes of the end.
    fn skip_ordinary_words(&mut self) {
        const ONES: u64 = u64::MAX / 255;
        let below = |word: u64, bound: u8| word.wrapping_sub(ONES * u64::from(bound)) & !word;
        let equal = |word: u64, byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
        let bytes = self.input.as_bytes();
        while let Some(chunk) = bytes.get(self.at..).and_then(|rest| rest.first_chunk()) {
            let word = u64::from_le_bytes(*chunk);
            let stops = (equal(word, b'"') | equal(word, b'\\') | below(word, b' ')) & (ONES << 7);
            if stops != 0 {
                self.at += stops.trailing_zeros() as usize / 8;
                return;
            }
            self.at += 8;
        }
    }

    fn number(&mut self) -> Option<f64> {
        let start = self.at;
        self.eat(b'-');
        if !self.eat(b'0') {
            self.digits()?;
        }
        if self.eat(b'.') {
            self.digits()?;
        }
        if self.eat(b'e') || self.eat(b'E') {
            if !self.eat(b'+') {
                self.eat(b'-');
            }
            self.digits()?;
        }
        self.input[start..self.at].parse().ok()
    }

    fn digits(&mut self) -> Option<()> {
        let start = self.at;
        while let Some(b'0'..=b'9') = self.peek() {
            self.at += 1;
        }
        (self.at > start).then_some(())
    }
}
