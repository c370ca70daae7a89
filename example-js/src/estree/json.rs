//! Strings and numbers as `JSON.stringify` writes them.

use std::fmt::{Formatter, Result, Write};

pub fn string(out: &mut Formatter<'_>, units: impl IntoIterator<Item = u16>) -> Result {
    out.write_char('"')?;
    for character in char::decode_utf16(units) {
        match character {
            Ok('"') => out.write_str("\\\"")?,
            Ok('\\') => out.write_str("\\\\")?,
            Ok('\u{8}') => out.write_str("\\b")?,
            Ok('\t') => out.write_str("\\t")?,
            Ok('\n') => out.write_str("\\n")?,
            Ok('\u{C}') => out.write_str("\\f")?,
            Ok('\r') => out.write_str("\\r")?,
            Ok(control @ ..' ') => write!(out, "\\u{:04x}", u32::from(control))?,
            Ok(plain) => out.write_char(plain)?,
            Err(lone) => write!(out, "\\u{:04x}", lone.unpaired_surrogate())?,
        }
    }
    out.write_char('"')
}

/// The value of a literal, which is never negative or NaN.
pub fn number(out: &mut Formatter<'_>, value: f64) -> Result {
    if value.is_infinite() {
        out.write_str("null")
    } else if value >= 1e21 {
        out.write_str(&format!("{value:e}").replace('e', "e+"))
    } else if value != 0.0 && value < 1e-6 {
        write!(out, "{value:e}")
    } else {
        write!(out, "{value}")
    }
}
