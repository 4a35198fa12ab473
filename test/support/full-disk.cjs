// Loaded with --require: the disk fills up at the Nth write. As on a real one, the file is made first.
const fs = require("node:fs");

let remaining = Number(process.env.FULL_AT);
const original = fs.writeFileSync;
fs.writeFileSync = (file, contents, ...rest) => {
  if (--remaining > 0) return original(file, contents, ...rest);
  original(file, "", ...rest);
  throw Object.assign(new Error("ENOSPC: no space left on device, write"), {
    code: "ENOSPC",
    syscall: "write",
  });
};
