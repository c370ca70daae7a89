// Usage: node fuzz.js COUNT SEED [FILE or FOLDER]...
// Holds example-js against acorn on random programs, and on mutants of the given files.
"use strict";

const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { acorn, difference, filesIn, parseFiles, parseWithAcorn, read } = require("./common.js");
const { drawer } = require("./programs.js");

const BATCH = 1000;
const EARLY_ERROR = /^(Unsyntactic|Label '|Redefinition|Identifier '.*' has already|for-in loop variable)/;

/** acorn without the early errors, which example-js leaves out. */
class GrammarOnly extends acorn.Parser {
  strictDirective() {
    return false;
  }
  validateRegExpFlags() {}
  validateRegExpPattern() {}
  raise(position, message) {
    if (!EARLY_ERROR.test(message)) super.raise(position, message);
  }
  raiseRecoverable(position, message) {
    this.raise(position, message);
  }
  // A pattern that node cannot compile would have the value `null`, and flags that end in `n`
  // would pass for a BigInt.
  parseLiteral(value) {
    const node = super.parseLiteral(this.type === acorn.tokTypes.regexp ? {} : value);
    delete node.bigint;
    return node;
  }
}

const [count, seed] = process.argv.slice(2, 4).map(Number);
if (!(count > 0 && Number.isInteger(seed))) {
  console.error("Usage: node fuzz.js COUNT SEED [FILE or FOLDER]...");
  process.exit(2);
}
const draw = drawer(seed, filesIn(process.argv.slice(4)).map(read));
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "example-js-"));
const counts = { "equal trees": 0, "rejected by both": 0, different: 0 };

try {
  for (let done = 0; done < count; done += BATCH) {
    const files = Array.from({ length: Math.min(BATCH, count - done) }, (_, at) => path.join(folder, `${at}.js`));
    // The byte-order mark keeps a leading NUL from passing for UTF-16.
    files.forEach((file) => fs.writeFileSync(file, `\ufeff${draw()}`));
    parseFiles(files).forEach((ours, at) => {
      const text = read(files[at]);
      const theirs = parseWithAcorn(text, GrammarOnly, { allowReturnOutsideFunction: true });
      const found = difference(text, ours, theirs);
      if (found) console.log(`${JSON.stringify(text)}\n    ${found}`);
      counts[found ? "different" : ours.tree ? "equal trees" : "rejected by both"]++;
    });
  }
} finally {
  fs.rmSync(folder, { recursive: true });
}
console.log(counts);
process.exitCode = counts.different > 0 ? 1 : 0;
