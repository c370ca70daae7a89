// What both comparisons need: the two parsers, and the first difference between their trees.
"use strict";

const { execFileSync, spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");

const here = { cwd: __dirname, stdio: ["ignore", "pipe", "inherit"], encoding: "utf8" };

if (!fs.existsSync(path.join(__dirname, "node_modules", "acorn"))) {
  execFileSync("npm", ["install", "--ignore-scripts", "--no-audit", "--no-fund"], here);
}
const acorn = require("acorn");

function build() {
  const cargo = ["build", "--release", "--package", "example-js", "--message-format=json"];
  const messages = execFileSync("cargo", cargo, here).trim().split("\n").map(JSON.parse);
  return messages.find((message) => message.executable).executable;
}
const binary = process.env.EXAMPLE_JS ?? build();

/** Runs example-js once, and gives `{ tree }` or `{ error }` for each file. */
function parseFiles(files) {
  const run = spawnSync(binary, ["--", ...files], { encoding: "utf8", maxBuffer: 2 ** 29 });
  if (run.status !== 0 && run.status !== 1) {
    throw run.error ?? new Error(`example-js crashed (${run.signal ?? run.status}): ${run.stderr}`);
  }
  const trees = run.stdout.split("\n");
  const complaints = run.stderr.split("\n");
  const errors = new Map(complaints.map((line) => [line.replace(/:\d+:.*/s, ""), line]));
  return files.map((file) =>
    errors.has(file) ? { error: errors.get(file) } : { tree: JSON.parse(trees.shift()) },
  );
}

/** Gives `{ tree }` or `{ error }`. `Parser` may be a subclass of acorn's. */
function parseWithAcorn(text, Parser = acorn.Parser, options = {}) {
  try {
    const tree = Parser.parse(text, { ecmaVersion: 5, allowHashBang: true, ...options });
    return { tree: JSON.parse(JSON.stringify(tree)) };
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return { error: error.message };
  }
}

/** The text of a file in UTF-8, without a byte-order mark. */
function read(file) {
  return new TextDecoder().decode(fs.readFileSync(file));
}

/** For each offset in UTF-16 units, which acorn counts, the offset in bytes. */
function byteOffsets(text) {
  const offsets = new Uint32Array(text.length + 1);
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    const isSurrogate = unit >= 0xd800 && unit < 0xe000;
    offsets[at + 1] = offsets[at] + (unit < 0x80 ? 1 : unit < 0x800 || isSurrogate ? 2 : 3);
  }
  return offsets;
}

/** Says how two results for `text` differ, positions and `raw` included, or gives `null`. */
function difference(text, ours, theirs) {
  if (ours.error && theirs.error) return null;
  if (ours.error) return `only acorn accepts it: ${ours.error}`;
  if (theirs.error) return `only acorn rejects it: ${theirs.error}`;

  const bytes = byteOffsets(text);
  const shape = (value) => (value && typeof value === "object" ? Object.keys(value).sort().join() : value);
  const pending = [[ours.tree, theirs.tree, "the program"]];
  while (pending.length > 0) {
    const [a, b, place] = pending.pop();
    if (typeof a !== typeof b || Array.isArray(a) !== Array.isArray(b) || shape(a) !== shape(b)) {
      return `${place}: ${JSON.stringify(shape(a))}, but acorn has ${JSON.stringify(shape(b))}`;
    }
    if (a === null || typeof a !== "object") continue;
    for (const key of Object.keys(a)) {
      const expected = key === "start" || key === "end" ? bytes[b[key]] : b[key];
      pending.push([a[key], expected, a.type ? `\`${key}\` of the ${a.type} at byte ${a.start}` : place]);
    }
  }
  return null;
}

/** The files among `paths`, and those in the folders among them. */
function filesIn(paths) {
  return paths.flatMap((given) =>
    fs.statSync(given).isDirectory()
      ? filesIn(fs.readdirSync(given).sort().map((name) => path.join(given, name)))
      : [given],
  );
}

module.exports = { acorn, binary, difference, filesIn, parseFiles, parseWithAcorn, read };
