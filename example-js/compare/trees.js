// Usage: node trees.js [FILE or FOLDER]...
// Holds example-js's trees against acorn's, on three libraries and on the given files.
"use strict";

const { difference, filesIn, parseFiles, parseWithAcorn, read } = require("./common.js");

const libraries = ["jquery/dist/jquery.js", "lodash/lodash.js", "typescript/lib/typescript.js"];
const files = [...libraries.map((name) => require.resolve(name)), ...filesIn(process.argv.slice(2))];

const counts = { "equal trees": 0, "rejected by both": 0, different: 0 };
for (const file of files) {
  const text = read(file);
  const [ours] = parseFiles([file]);
  const found = difference(text, ours, parseWithAcorn(text));
  if (found) console.log(`${file}: ${found}`);
  counts[found ? "different" : ours.tree ? "equal trees" : "rejected by both"]++;
}
console.log(counts);
process.exitCode = counts.different > 0 ? 1 : 0;
