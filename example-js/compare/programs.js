// Random programs, most of them right or nearly right.
"use strict";

const words = (text) => text.trim().split(/\s+/);

const KEYWORDS = words(`break case catch continue debugger default delete do else finally for function
  if in instanceof new return switch this throw try typeof var void while with class const enum
  export extends import super null true false`);
const NAMES = words(String.raw`a b c get set let yield static $ _ inx in$ in\u0061 newer e1 x0 é 日本
  a\u200c \u0061 g\u0065t cl\u0061ss`);
const NUMBERS = words(`0 1 42 1. .5 1.5 1e3 1E-7 1.e+21 0x1F 0Xa 017 00 08 09.5 1e400 5e-324 0.000001
  123456789012345678901234567890 0x1000000000000081 0${"7654321".repeat(7)}`);
const STRINGS = [
  ...words(String.raw`"" 'a' "'" '\'' "\x41\u0042" "\ud800" '\0\08\377\400\8' "\b\f\v\q" "😀\😀"`),
  '"a\\\nb"', '"a\\\r\nb"', "'\\\u2028'",
];
const REGEXES = words(String.raw`/a/ /=/ /[/]/g /\//i /[\]/]/ /a*/gim /"/ /[]/`);
const BINARY = words("|| && | ^ & == != === !== < > <= >= instanceof in << >> >>> + - * / %");
const ASSIGNING = words("= = = *= /= %= += -= <<= >>= >>>= &= ^= |=");
const GAPS = [
  "\n", "\n", "\n", "\r", "\r\n", "\u2028", "\u2029", "\t", "\v", "\f", "\u00a0", "\ufeff", "\u3000",
  "/**/", "/*\n*/", "/*\u2028*/", "/***/", "//\n", "<!--x\n", "\n-->x\n", "\n/**/-->\n",
];
const SCRAPS = [
  ...words(String.raw`( ) [ ] { } ; , . : ? ! ~ ++ -- /* */ // --> <!-- #! " ' \ \u \u00 \x => ** 0x 1e
    e 8 \u0069f \u0069n \u0030 \u0020 \u005c \ud800 𐐀 ‿ · ℘ ゛`),
  "\0", "\u0085", "\u180e", "\u200b",
];
const TOKENS = [KEYWORDS, NAMES, NUMBERS, STRINGS, REGEXES, BINARY, ASSIGNING, GAPS, SCRAPS, SCRAPS];

// A word that names a rule is expanded, and a last `?` or `*` repeats it. The first choice ends soonest.
const RULES = {
  Name: NAMES,
  Key: ["Name", "Keyword", "Number", "String"],
  Keyword: KEYWORDS,
  Number: NUMBERS,
  String: STRINGS,
  Regex: REGEXES,
  Binary: BINARY,
  Assigning: ASSIGNING,
  Unary: words("delete void typeof + - ~ !"),
  Step: ["++", "--"],
  End: [";", ";", "\n", "\n", ""],
  Target: ["Name", "Name", "Left . Name", "Left . Keyword", "Left [ Expr ]", "( Target )"],
  Left: [
    "Name", "Target", "Number", "String", "Regex", "this", "null", "true", "( Expr )", "new Left",
    "Left ( )", "Left ( Listed* Expr )", "[ Slot* Expr? ]", "{ Entry* Property? }",
    "function Name? ( ) Block",
  ],
  Expr: [
    "Name", "Left", "Left", "Left", "Expr Binary Expr", "Expr Binary Expr", "Unary Expr", "Step Target",
    "Target Step", "Target Assigning Expr", "Expr ? Expr : Expr", "Expr , Expr",
  ],
  Listed: ["Expr ,"],
  Slot: [",", "Expr ,"],
  Entry: ["Property ,"],
  Property: ["Key : Expr", "get Key ( ) Block", "set Key ( Name ) Block"],
  Block: ["{ }", "{ Stmt* }"],
  Declarator: ["Name", "Name = Expr"],
  Var: ["var Declarator", "var Declarator , Declarator"],
  Case: ["default : Stmt*", "case Expr : Stmt*", "case Expr : Stmt*"],
  Stmt: [
    ";", "Expr End", "Expr End", "Expr End", "Expr End", "String End", "Var End", "Block",
    "if ( Expr ) Stmt", "if ( Expr ) Stmt else Stmt", "do Stmt while ( Expr ) End",
    "while ( Expr ) Stmt", "for ( Expr? ; Expr? ; Expr? ) Stmt", "for ( Var ; ; ) Stmt",
    "for ( Target in Expr ) Stmt", "for ( Var in Expr ) Stmt", "continue Name? End", "break Name? End",
    "return Expr? End", "throw Expr End", "with ( Expr ) Stmt", "switch ( Expr ) { Case* }",
    "Name : Stmt", "try Block catch ( Name ) Block", "try Block finally Block",
    "try Block catch ( Name ) Block finally Block", "debugger End", "function Name ( Name , Name ) Block",
  ],
};

/** Gives a function that draws one program. `samples` are texts to mutate. */
function drawer(seed, samples) {
  let state = seed >>> 0;
  const below = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const pick = (list) => list[below(list.length)];

  function expand(word, depth) {
    const [, name, mark] = word.match(/^([A-Z]\w*)([?*]?)$/) ?? [];
    if (!Object.hasOwn(RULES, name)) return [word];
    return Array.from({ length: { "": 1, "?": below(2), "*": below(3) }[mark] }).flatMap(() => {
      const choice = depth > 0 || below(2) ? pick(RULES[name]) : RULES[name][0];
      return choice.split(" ").flatMap((part) => expand(part, depth - 1));
    });
  }

  function derived() {
    const tokens = [...expand("Stmt", 1 + below(4)), ...expand("Stmt?", 2)];
    return tokens.flatMap((token) => [token, pick([" ", " ", " ", " ", " ", " ", "", pick(GAPS)])]);
  }

  const sampled = () => pick(samples).match(/[\w$]+|\s+|[^]/gu) ?? [];

  return () => {
    const tokens = samples.length > 0 && below(3) === 0 ? sampled() : derived();
    for (let edits = below(3); edits > 0; edits--) {
      const added = pick([[], [pick(pick(TOKENS))], [pick(pick(TOKENS))], [pick(tokens) ?? ""]]);
      tokens.splice(below(tokens.length + 1), added.length === 0 ? 1 : below(2), ...added);
    }
    return tokens.join("");
  };
}

module.exports = { drawer };
