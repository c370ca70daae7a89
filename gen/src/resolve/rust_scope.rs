//! What the `use` items of a file say about the paths in its Rust.

use crate::syntax::{Use, is_keyword};
use crate::util::{Map, Sorting};

/// One `use` may start from a name of another. No real file goes this many steps.
const MAX_USE_STEPS: usize = 16;

pub(super) struct RustScope<'a> {
    imports: Map<&'a str, &'a [String]>,
    /// The file's globs, as they go after a name in a key. Empty if it has none.
    glob_tag: String,
}

#[rustfmt::skip]
fn is_primitive(name: &str) -> bool {
    matches!(
        name,
        "bool" | "char" | "str" | "f32" | "f64" | "i8" | "i16" | "i32" | "i64" | "i128" | "isize"
            | "u8" | "u16" | "u32" | "u64" | "u128" | "usize"
    )
}

fn is_standard(name: &str) -> bool {
    matches!(name, "std" | "core" | "alloc")
}

impl<'a> RustScope<'a> {
    pub(super) fn new(uses: &'a [Use]) -> Self {
        let names = uses.iter().flat_map(|item| &item.names);
        let mut scope = Self {
            imports: names
                .map(|(name, path)| (name.as_str(), path.as_slice()))
                .collect(),
            glob_tag: String::new(),
        };
        let globs = uses.iter().flat_map(|item| &item.globs);
        let spelled = |glob: &'a Vec<String>| {
            scope
                .spelled(glob.iter().map(String::as_str).collect())
                .join("::")
        };
        let mut globs: Vec<_> = globs.map(spelled).collect();
        globs.order();
        globs.dedup();
        if !globs.is_empty() {
            scope.glob_tag = format!("@[{}]", globs.join(","));
        }
        scope
    }

    /// A path whose first segment is no longer a name that the file imports.
    pub(super) fn spelled<'p>(&self, mut path: Vec<&'p str>) -> Vec<&'p str>
    where
        'a: 'p,
    {
        for _ in 0..MAX_USE_STEPS {
            if path.len() > 1 && path[0] == "self" {
                path.remove(0);
            }
            let Some(import) = path.first().and_then(|first| self.imports.get(first)) else {
                break;
            };
            // After `use std::str;` the type `str` is still the primitive one.
            if path.len() == 1
                && is_primitive(path[0])
                && import.len() == 2
                && is_standard(&import[0])
            {
                break;
            }
            let is_crate = import[0] == path[0];
            path.splice(..1, import.iter().map(String::as_str));
            if is_crate {
                break;
            }
        }
        path
    }

    /// Text that is equal in two files only if the path means the same in both.
    pub(super) fn key(&self, path: Vec<&str>) -> String {
        let path = self.spelled(path);
        let (is_absolute, path) = match path.as_slice() {
            ["", rest @ ..] => (true, rest),
            all => (false, all),
        };
        match *path {
            [root, "primitive", name]
            | [root, "vec", name @ "Vec"]
            | [root, "boxed", name @ "Box"]
            | [root, "string", name @ "String"]
            | [root, "option", name @ "Option"]
            | [root, "result", name @ "Result"]
                if is_standard(root) =>
            {
                name.to_owned()
            }
            [root, ref rest @ ..] if is_standard(root) => format!("std::{}", rest.join("::")),
            [name @ ("Vec" | "Box" | "String" | "Option")] => name.to_owned(),
            [name] if is_primitive(name) => name.to_owned(),
            [first, ..] if is_absolute || is_keyword(first) => path.join("::"),
            _ => path.join("::") + &self.glob_tag,
        }
    }
}
