// Loaded with --require: kills the process just before its Nth change to the disk.
const fs = require("node:fs");

let remaining = Number(process.env.KILL_AT);
for (const name of [
  "writeFileSync",
  "appendFileSync",
  "renameSync",
  "rmSync",
  "rmdirSync",
  "copyFileSync",
]) {
  const original = fs[name];
  fs[name] = (...values) => {
    if (--remaining === 0) {
      // A write may be cut off halfway.
      if (/^(write|append)/.test(name))
        original(values[0], values[1].slice(0, values[1].length / 2));
      process.kill(process.pid, "SIGKILL");
    }
    return original(...values);
  };
}
