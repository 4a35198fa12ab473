import fs from "node:fs";
import { loadTestProject, readTestFile } from "../../src/author/vitest/test-file.ts";
import { formatDiagnostics } from "../../src/base/model/diagnostic.ts";
import { packageFile } from "../../src/base/system/files.ts";
import { describeVerdicts } from "../../src/snippets/describe.ts";
import { byIndex, provePost } from "../../src/snippets/test-post.ts";
import { applyFixes } from "../../src/snippets/update.ts";
import { Blog, POST } from "./blog.ts";

export function fence(info, code) {
  return `\`\`\`${info}\n${code}\n\`\`\`\n`;
}

export function block(info, code, output) {
  return fence(`${info} test:run`, code) + (output === undefined ? "" : fence("output", output));
}

export async function testFile(
  blog,
  { file = POST, audit = false, cache = false, strict = false, update = false } = {},
) {
  const project = await loadTestProject(blog.root);
  const { snippets, diagnostics } = await readTestFile(file, project, audit);
  const verdicts = byIndex(snippets, await provePost(file, snippets, project, { cache, update }));
  if (update) applyFixes(blog.root, [{ file, snippets, verdicts }], () => {});
  return {
    statuses: [...verdicts.values()].map(({ status }) => status).join(", "),
    report: formatDiagnostics([...diagnostics, ...describeVerdicts(snippets, verdicts, strict)]),
  };
}

/** The first half of `test --update`. It gives the verdicts from before the change. */
export function updateFile(blog) {
  return testFile(blog, { update: true });
}

export function testBlocks(...blocks) {
  return testFile(new Blog({ [POST]: blocks.join("") }));
}

/** For `toEqual`: every block passed, with nothing to report. */
export function passed(count = 1) {
  return { statuses: Array(count).fill("passed").join(", "), report: "" };
}

/** Gives a blog the repository's packages, such as React. */
export function withPackages(blog) {
  fs.symlinkSync(packageFile("node_modules"), blog.path("node_modules"));
  return blog;
}
