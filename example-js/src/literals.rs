//! Literals. Each keeps its text, and works out its value only when asked.

use std::str::Chars;

/// A numeric literal.
#[derive(Clone, Copy, Debug)]
pub struct Number<'a>(pub(crate) &'a str);

/// A string literal.
#[derive(Clone, Copy, Debug)]
pub struct Str<'a>(pub(crate) &'a str);

/// A regular expression literal. Its pattern and flags have not been checked.
#[derive(Clone, Copy, Debug)]
pub struct Regex<'a>(pub(crate) &'a str);

impl<'a> Number<'a> {
    /// The literal as it is written.
    pub fn raw(self) -> &'a str {
        self.0
    }

    /// The nearest `f64`, which may be infinite.
    pub fn value(self) -> f64 {
        let is_octal = |digit: &u8| (b'0'..=b'7').contains(digit);
        match self.0.as_bytes() {
            [b'0', b'x' | b'X', ..] => integer(&self.0[2..], 16),
            [b'0', digits @ ..] if digits.iter().all(is_octal) => integer(self.0, 8),
            _ => (self.0.parse()).expect("Rust reads every decimal that the grammar does"),
        }
    }
}

/// Rounds once, however many digits there are. The radix is a power of two.
fn integer(digits: &str, radix: u32) -> f64 {
    let (mut leading, mut scale) = (0_u128, 1.0);
    for digit in digits.chars().filter_map(|digit| digit.to_digit(radix)) {
        if leading < 1 << 100 {
            leading = leading * u128::from(radix) + u128::from(digit);
        } else {
            // So far down, a digit can only break a tie.
            leading |= u128::from(digit != 0);
            scale *= f64::from(radix);
        }
    }
    leading as f64 * scale
}

impl<'a> Str<'a> {
    /// The literal as it is written, with its quotes.
    pub fn raw(self) -> &'a str {
        self.0
    }

    /// What is written between the quotes.
    pub fn inside(self) -> &'a str {
        &self.0[1..self.0.len() - 1]
    }

    /// The value as UTF-16, since it may hold lone surrogates.
    pub fn value(self) -> Vec<u16> {
        let mut units = Vec::with_capacity(self.0.len());
        let mut rest = self.inside().chars();
        while let Some(next) = rest.next() {
            match next {
                '\\' => escape(&mut rest, &mut units),
                _ => units.extend_from_slice(next.encode_utf16(&mut [0; 2])),
            }
        }
        units
    }
}

/// Reads what follows a backslash.
fn escape(rest: &mut Chars<'_>, units: &mut Vec<u16>) {
    let Some(first) = rest.next() else { return };
    match first {
        'b' => units.push(0x08),
        't' => units.push(0x09),
        'n' => units.push(0x0A),
        'v' => units.push(0x0B),
        'f' => units.push(0x0C),
        'r' => units.push(0x0D),
        'x' => units.push(more_digits(rest, 0, 16, 2)),
        'u' => units.push(more_digits(rest, 0, 16, 4)),
        '0'..='3' => units.push(more_digits(rest, first as u16 - u16::from(b'0'), 8, 2)),
        '4'..='7' => units.push(more_digits(rest, first as u16 - u16::from(b'0'), 8, 1)),
        '\r' if rest.as_str().starts_with('\n') => _ = rest.next(),
        '\n' | '\r' | '\u{2028}' | '\u{2029}' => {}
        _ => units.extend_from_slice(first.encode_utf16(&mut [0; 2])),
    }
}

fn more_digits(rest: &mut Chars<'_>, mut value: u16, radix: u16, at_most: usize) -> u16 {
    for _ in 0..at_most {
        let next = rest.clone().next();
        let Some(digit) = next.and_then(|next| next.to_digit(radix.into())) else {
            break;
        };
        value = value * radix + digit as u16;
        rest.next();
    }
    value
}

impl<'a> Regex<'a> {
    /// The literal as it is written.
    pub fn raw(self) -> &'a str {
        self.0
    }

    /// What is written between the slashes.
    pub fn pattern(self) -> &'a str {
        &self.0[1..self.0.len() - self.flags().len() - 1]
    }

    /// What is written after the last slash.
    pub fn flags(self) -> &'a str {
        self.0.rsplit('/').next().unwrap_or_default()
    }
}
