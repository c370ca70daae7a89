//! Tokens are the letters `a` to `z`, and [`END`].

use std::ops::{BitAnd, BitOr, Sub};

/// The end of the input. It is the character after `z`.
pub const END: char = '{';

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TokenSet(u32);

impl TokenSet {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self((1 << 27) - 1);

    /// Empty for a character that is no token.
    pub fn of(token: char) -> Self {
        match token {
            'a'..=END => Self(1 << (token as u8 - b'a')),
            _ => Self::NONE,
        }
    }

    pub fn contains(self, token: char) -> bool {
        self.0 & Self::of(token).0 != 0
    }

    pub fn iter(self) -> impl Iterator<Item = char> {
        ('a'..=END).filter(move |&token| self.contains(token))
    }
}

impl FromIterator<char> for TokenSet {
    fn from_iter<I: IntoIterator<Item = char>>(tokens: I) -> Self {
        let sets = tokens.into_iter().map(Self::of);
        sets.fold(Self::NONE, Self::bitor)
    }
}

impl BitOr for TokenSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for TokenSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for TokenSet {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}
