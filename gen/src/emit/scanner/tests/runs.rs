//! The runs that read a word at a time, against the one that reads a byte at a time.

use crate::runtime::scan_runs::{
    long_run_while, name_run_while, run_until, run_while, space_run_while,
};

/// Puts every byte at every place of a word, in a run of `filler`, before a few others.
#[track_caller]
fn assert_same(filler: u8, stays: fn(u8) -> bool, run: impl Fn(&[u8]) -> usize) {
    for byte in 0..=255 {
        for place in 0..11 {
            for after in [0x00, 0xFF, filler] {
                let mut bytes = [filler; 19];
                (bytes[place], bytes[place + 1]) = (byte, after);
                assert_eq!(run(&bytes), run_while(&bytes, 0, stays), "{bytes:?}");
            }
        }
    }
}

#[test]
fn every_byte_stops_a_run_or_not_as_it_should() {
    let name = |byte: u8| byte.is_ascii_alphanumeric();
    assert_same(b'Z', name, |bytes| {
        name_run_while(bytes, 0, b'a', true, name)
    });
    assert_same(b'7', name, |bytes| long_run_while(bytes, 0, name));
    let lower = |byte: u8| byte.is_ascii_lowercase();
    assert_same(b'a', lower, |bytes| {
        name_run_while(bytes, 0, b'a', false, lower)
    });
    let upper = |byte: u8| byte.is_ascii_uppercase();
    assert_same(b'Z', upper, |bytes| {
        name_run_while(bytes, 0, b'A', false, upper)
    });
    let space = |byte: u8| byte.is_ascii_whitespace();
    assert_same(b' ', space, |bytes| space_run_while(bytes, 0, space));
    let string = |byte: u8| byte >= 0x20 && byte != b'"' && byte != 0xE2;
    for filler in [b' ', b'#', 0x80, 0xE3] {
        assert_same(filler, string, |bytes| {
            run_until(bytes, 0, [b'"', 0xE2], 0x20, false)
        });
    }
    let ascii = |byte: u8| byte.is_ascii() && byte != b'\n';
    assert_same(0, ascii, |bytes| run_until(bytes, 0, [b'\n'], 0, true));
    assert_same(
        0x80,
        |byte| !byte.is_ascii(),
        |bytes| run_until(bytes, 0, [], 0x80, false),
    );
}
