import path from "node:path";
import { type Passage, type Report, warning } from "../base/model/diagnostic.ts";
import type { Correction } from "../base/model/outcome.ts";
import { writeAtomically } from "../base/system/files.ts";
import { continuationPrefix } from "../markdown/template/writer.ts";
import { encodeText, readText } from "../read/formats/text.ts";
import { passageOf } from "./describe.ts";
import type { TestedPost } from "./test-posts.ts";

interface Fix {
  readonly passage: Passage;
  readonly correction: Correction;
  readonly isUnsteady?: boolean;
}

function fixesIn({ snippets, verdicts }: TestedPost): Fix[] {
  return snippets.flatMap((snippet) => {
    const { findings = [], fillings = [] } = verdicts.get(snippet.index) ?? {};
    const corrected = findings.flatMap((finding) => {
      const { correction, isUnsteady } = finding;
      return correction ? [{ passage: passageOf(finding, snippet), correction, isUnsteady }] : [];
    });
    return [...corrected, ...fillings.map((correction) => ({ passage: snippet.code, correction }))];
  });
}

/** Rewrites the wrong results of the posts in their files, and says how many it changed. */
export function applyFixes(root: string, tested: readonly TestedPost[], report: Report): number {
  const byFile = new Map<string, Map<number, Fix>>();
  for (const fix of tested.flatMap(fixesIn)) {
    const fixes = byFile.get(fix.passage.file) ?? new Map();
    // By line, because two posts may include the same file.
    byFile.set(fix.passage.file, fixes.set(fix.passage.line + fix.correction.line, fix));
  }

  let total = 0;
  for (const [file, fixes] of byFile) {
    const saved = readText(root, file, () => {});
    const lines = saved.text.split("\n");
    const bottomUp = [...fixes].sort(([a], [b]) => b - a).map(([, fix]) => fix);
    // All are checked against the file before any changes it.
    const possible = bottomUp.filter((fix) => {
      const obstacle = findObstacle(lines, fix);
      const at = { file, line: fix.passage.line + fix.correction.line - 1 };
      if (obstacle) report(warning(at, `Not updated: ${obstacle}`, "Edit it yourself."));
      return !obstacle;
    });
    for (const fix of possible) splice(lines, fix);
    const bytes = encodeText(lines.join("\n"), saved);
    if (!bytes) {
      const message = `Not updated: saving it as ${saved.encoding} would lose characters`;
      report(warning({ file, line: 1 }, message, "Save the file as clean UTF-8 first."));
    } else if (possible.length > 0) {
      writeAtomically(path.resolve(root, file), [bytes]);
      total += possible.length;
    }
  }
  return total;
}

function findObstacle(lines: readonly string[], fix: Fix): string | undefined {
  const { passage, correction, isUnsteady } = fix;
  if (isUnsteady) return 'the result differs from run to run; write "..." for the part that varies';
  const tested = passage.text.split("\n").slice(0, -1);
  const isAsTested = tested.every((text, index) =>
    lines[passage.line - 1 + index]?.trimEnd().endsWith(text.trim()),
  );
  if (!isAsTested) return "the block in the file is not the one that was tested";
  const fence = /`{3,}|~{3,}/.exec(lines[passage.line - 2] ?? "")?.[0];
  const endsBlock = (line: string): boolean =>
    fence ? line.trim().startsWith(fence) : /\{%-?\s*end/.test(line);
  if (correction.insert.some(endsBlock))
    return "the result would end the code block; use a longer fence";
  if (correction.insert.some((line) => /[^\P{Cc}\t]/u.test(line)))
    return "the result has control characters";
  return undefined;
}

function splice(lines: string[], { passage, correction }: Fix): void {
  const opening = lines[passage.line - 2] ?? "";
  // Inside a list or a quote, every line of the block carries the fence's own margin.
  const margin = ["```", "~~~", "{%"].some((sign) => opening.includes(sign))
    ? continuationPrefix(opening)
    : "";
  const insert = correction.insert.map((line) => (margin + line).trimEnd());
  const start = passage.line + correction.line - 2;
  const rest = lines.splice(start).slice(correction.remove);
  for (const line of [...insert, ...rest]) lines.push(line);
}
