// Usage: node recovery.js [COUNT [SEED [FILE]]]
// Deletes or inserts one token in FILE (jquery by default), until COUNT mutants are wrong, and tells
// how many errors `example-js --recover` reports for them.
"use strict";

const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { acorn, binary, read } = require("./common.js");

const count = Number(process.argv[2] ?? 1000);
let seed = Number(process.argv[3] ?? 1);
const text = read(process.argv[4] ?? require.resolve("jquery/dist/jquery.js"));
const tokens = [];
acorn.parse(text, { ecmaVersion: 5, onToken: tokens });
tokens.pop();

function randomToken() {
  seed = (seed * 48271) % 2147483647;
  return tokens[Math.floor((seed / 2147483647) * tokens.length)];
}

/** An inserted token is a copy of any other, so each kind is as likely as it is in the file. */
function mutant(kind) {
  const { start, end } = randomToken();
  if (kind === "deleted") return `${text.slice(0, start)} ${text.slice(end)}`;
  const other = randomToken();
  return `${text.slice(0, start)} ${text.slice(other.start, other.end)} ${text.slice(start)}`;
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "example-js-"));
const file = path.join(folder, "mutant.js");

/** The column of the table that `source` belongs in. */
function outcome(source) {
  fs.writeFileSync(file, source);
  const run = spawnSync(binary, ["--check", "--recover", file], { encoding: "utf8" });
  if (run.status !== 0 && run.status !== 1) {
    throw run.error ?? new Error(`example-js crashed (${run.signal ?? run.status}): ${run.stderr}`);
  }
  const lines = run.stderr.split("\n");
  const errors = lines.filter((line) => line.startsWith(`${file}:`)).length;
  if (errors !== 1) return errors === 0 ? "still correct" : "more errors";
  // Skipping the rest of the file would give one error too, so the repair must be seen to be small.
  const repair = lines.find((line) => line.startsWith("repair: ")) ?? "";
  const edits = repair.match(/inserted|deleted|replaced/g)?.length;
  const [, start = 0, end = 0] = repair.match(/(\d+)\.\.(\d+)/) ?? [];
  return edits === 1 && end - start <= 80 ? "one error, one edit" : "one error, more edits";
}

const row = () => ({ "still correct": 0, "one error, one edit": 0, "one error, more edits": 0, "more errors": 0 });
const table = { deleted: row(), inserted: row() };
try {
  for (let wrong = 0; wrong < count; ) {
    const kind = wrong % 2 === 0 ? "deleted" : "inserted";
    const column = outcome(mutant(kind));
    table[kind][column]++;
    if (column !== "still correct") wrong++;
  }
} finally {
  fs.rmSync(folder, { recursive: true });
}
console.table(table);
const single = count - table.deleted["more errors"] - table.inserted["more errors"];
console.log(`exactly one error: ${single} of ${count}`);
