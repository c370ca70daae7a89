#!/usr/bin/env node
/** Counts words. */
function count(text, options) {
  var seen = {}, words = text.split(/[\s/]+/g), total = 0
  outer: for (var i = 0; i < words.length; i++) {
    switch (typeof words[i]) { case "string": break; default: continue outer }
    if (words[i] in seen) seen[words[i]] += 1  // again
    else seen[words[i]] = 1
    total
    ++i
  }
  do total >>>= 1; while (total / 2 > 1e3)
  try { throw new Error('naïve') } catch (e) { return } finally { debugger }
  --> an old comment
  return { get size() { return total }, set size(n) {}, 'all': [, seen,], }
}
for (var key in count("a b")) with (this) void 0 ? key.class : new new F()()
