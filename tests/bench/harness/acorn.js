// Prints acorn's best time for a file in seconds, and the number of statements at its top level.
const { parse } = require("acorn");

const text = require("fs").readFileSync(process.argv[2], "utf8");
const begun = performance.now();
let best = Infinity;
let statements;
for (let round = 0; round < 5 || performance.now() - begun < 3000; round++) {
  const [start, used] = [performance.now(), process.cpuUsage()];
  statements = parse(text, { ecmaVersion: 5 }).body.length;
  // Elapsed time counts other processes, and CPU time counts node's other threads: take the lesser.
  const { user, system } = process.cpuUsage(used);
  best = Math.min(best, performance.now() - start, (user + system) / 1000);
}
console.log(best / 1000, statements);
