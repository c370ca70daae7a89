//! Copies the modules of `src/runtime` that a parser needs into the output.

use super::writer::Writer;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Module {
    name: &'static str,
    source: &'static str,
}

macro_rules! module {
    ($name:literal) => {
        Module {
            name: $name,
            source: include_str!(concat!("../runtime/", $name, ".rs")),
        }
    };
}

pub(super) const ALWAYS: [Module; 8] = [
    module!("driver"),
    module!("error"),
    module!("failure"),
    module!("lexeme"),
    module!("sketch"),
    module!("stack"),
    module!("tables"),
    module!("values"),
];
pub(super) const TEXT: [Module; 3] = [module!("scan_hooks"), module!("sets"), module!("text")];
pub(super) const RECOVER: [Module; 7] = [
    module!("recover"),
    module!("recover_closing"),
    module!("recover_probe"),
    module!("recover_report"),
    module!("recover_search"),
    module!("recover_source"),
    module!("recover_stacks"),
];
pub(super) const RECOVER_DEFERRED: Module = module!("recover_deferred");
pub(super) const RECOVER_TEXT: Module = module!("recover_text");
pub(super) const RECOVER_TOKENS: Module = module!("recover_tokens");
pub(super) const DEFERRED: Module = module!("deferred");
pub(super) const DOUBTS: Module = module!("doubts");
pub(super) const TOKENS: Module = module!("tokens");
pub(super) const PUSH: Module = module!("push");
pub(super) const PUSH_SCAN: Module = module!("push_scan");
pub(super) const PUSH_TEXT: Module = module!("push_text");
pub(super) const PUSH_TOKENS: Module = module!("push_tokens");
pub(super) const GENERAL: [Module; 5] = [
    module!("ambiguity"),
    module!("chart"),
    module!("derivation"),
    module!("forest"),
    module!("network"),
];
pub(super) const GENERAL_TEXT: Module = module!("general_text");
pub(super) const GENERAL_TOKENS: Module = module!("general_tokens");

/// The modules with items that users see.
const DOCUMENTED: [&str; 4] = ["recover_report", "error", "push", "tokens"];

/// Comments are left out, but for those that document public items. So is `ErrorKind::Ambiguous`,
/// unless the parser `is_general`.
pub(super) fn write(module: Module, is_general: bool, out: &mut Writer) {
    out.item(format!("pub(super) mod {}", module.name), |out| {
        let is_kept = |line: &&str| {
            let line = line.trim_start();
            !line.starts_with("//")
                || (DOCUMENTED.contains(&module.name) && line.starts_with("///"))
        };
        let is_wanted = |line: &&str| is_general || !line.contains("mbiguous");
        let lines = module.source.lines().filter(is_kept).filter(is_wanted);
        lines
            .skip_while(|line| line.is_empty())
            .for_each(|line| out.own_line(line));
    });
}
