// Usage: node transforms.js PARLOUR [FILE...]
// Runs the desugared program, and checks that the identity keeps the tree of jquery and each FILE.
"use strict";

const assert = require("node:assert");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const vm = require("node:vm");

if (!fs.existsSync(path.join(__dirname, "node_modules", "jquery"))) {
  const install = ["install", "--ignore-scripts", "--no-audit", "--no-fund"];
  execFileSync("npm", install, { cwd: __dirname, stdio: "inherit" });
}
const acorn = require("acorn");

const [parlour, ...files] = process.argv.slice(2);
const example = (name) => path.join(__dirname, "..", "transforms", name);
const transform = (name, file) =>
  execFileSync(parlour, ["transform", example(name), file], { encoding: "utf8", maxBuffer: 2 ** 29 });

/** The tree as ES5, without positions. */
function tree(text) {
  const parsed = acorn.parse(text, { ecmaVersion: 5, allowHashBang: true, preserveParens: true });
  return JSON.stringify(parsed, (key, value) => (key === "start" || key === "end" ? undefined : value));
}

const desugared = transform("sugar.plr", example("program.sugar"));
tree(desugared);
assert.strictEqual(vm.runInNewContext(desugared), "0 1 2 1 3 4 +a +b +c work -c -b -a else");
console.log("program.sugar: runs as it should");

for (const file of [require.resolve("jquery"), ...files]) {
  const isSame = tree(transform("identity.plr", file)) === tree(fs.readFileSync(file, "utf8"));
  assert.ok(isSame, `${file}: the identity has changed the tree`);
  console.log(`${path.basename(file)}: same tree`);
}
