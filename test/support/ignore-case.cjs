// Loaded with --require: makes _site a folder on a disk that ignores case.
const fs = require("node:fs");

const fold = (value) =>
  typeof value === "string" ? value.replace(/\/_site\/.*/, (rest) => rest.toLowerCase()) : value;
for (const name of Object.keys(fs).filter((each) => /^(?!realpath).*Sync$/.test(each))) {
  const original = fs[name];
  const pathCount = /^(rename|copyFile)/.test(name) ? 2 : 1;
  fs[name] = (...values) =>
    original(...values.map((value, index) => (index < pathCount ? fold(value) : value)));
}
// Node's own keeps the case that it is given, and nothing in _site is a link.
const { realpathSync } = fs;
fs.realpathSync = Object.assign(
  (file, ...rest) => (fold(file) === file ? realpathSync(file, ...rest) : file),
  realpathSync,
);
