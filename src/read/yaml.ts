import { type Document, isMap, isNode, isScalar, LineCounter, parseDocument, visit } from "yaml";
import {
  BlogError,
  error,
  type Location,
  messageOf,
  type Report,
  warning,
} from "../model/diagnostic.ts";
import { LIMITS } from "../model/limits.ts";

export interface YamlMap {
  readonly values: Record<string, unknown>;
  /** Where a key is, or else the nearest of its parents. */
  locate(keys: readonly PropertyKey[]): Location;
}

export interface YamlRules {
  /** Keys whose value is prose, taken as typed: `title: Ruby: a tour`. */
  readonly prose: readonly string[];
  /** Keys under which `1.10`, `007` and `true` are names, not numbers and booleans. */
  readonly names: readonly string[];
}

const QUOTED = /^(?:"(?:[^"\\]|\\.)*"|'(?:[^']|'')*')(?:\s+#.*)?$/;

/** Reads a YAML map that begins at `start`, forgiving what people commonly type. */
export function parseYamlMap(
  text: string,
  start: Location,
  rules: YamlRules,
  report: Report,
): YamlMap {
  if (text.length > LIMITS.yamlLength) {
    const message = `The YAML is longer than ${LIMITS.yamlLength / 1024} KB`;
    throw new BlogError(error(start, message, "Move the data to a file of its own."));
  }
  const lineCounter = new LineCounter();
  const document = parseDocument(repair(text, rules), {
    lineCounter,
    merge: true,
    prettyErrors: false,
    uniqueKeys: false,
    logLevel: "error",
  });
  const at = (offset: number): Location => ({
    file: start.file,
    line: start.line + lineCounter.linePos(offset).line - 1,
  });

  const [problem] = document.errors;
  if (problem) {
    const remedy = 'Write each line as "key: value", and put quotes around unusual values.';
    throw new BlogError(error(at(problem.pos[0]), `Invalid YAML: ${problem.message}`, remedy));
  }
  if (isMap(document.contents)) {
    const seen = new Set<unknown>();
    for (const { key, value } of document.contents.items) {
      if (!isScalar(key)) continue;
      if (seen.has(key.value)) {
        const message = `"${key.value}" is set twice; the last one counts`;
        report(warning(at(key.range[0]), message, "Remove one of them."));
      }
      seen.add(key.value);
      if (isNode(value) && rules.names.includes(String(key.value))) keepAsTyped(value);
    }
  }
  return { values: toMap(document, start), locate: (keys) => at(offsetOf(document, keys)) };
}

function toMap(document: Document, start: Location): Record<string, unknown> {
  let values: unknown;
  try {
    values = document.toJS({ maxAliasCount: LIMITS.yamlAliases }) ?? {};
    // An alias of its own parent is a cycle, which nothing downstream could store.
    values = JSON.parse(JSON.stringify(values));
  } catch (thrown) {
    const message = `Invalid YAML: ${messageOf(thrown).split("\n")[0]}`;
    throw new BlogError(error(start, message, "Write the values out, or put them in quotes."));
  }
  if (typeof values === "object" && !Array.isArray(values)) {
    return values as Record<string, unknown>;
  }
  throw new BlogError(error(start, "The YAML has no keys", 'Write each line as "key: value".'));
}

function keepAsTyped(node: Parameters<typeof visit>[0]): void {
  visit(node, {
    Scalar(_key, scalar): void {
      if (scalar.value !== null && scalar.source !== undefined) scalar.value = scalar.source;
    },
  });
}

function offsetOf(document: Document, keys: readonly PropertyKey[]): number {
  if (keys.length === 0) return 0;
  const parent = document.getIn(keys.slice(0, -1), true);
  const node = isMap(parent)
    ? parent.items.findLast(({ key }) => isScalar(key) && key.value === keys.at(-1))?.key
    : document.getIn(keys, true);
  return (isNode(node) ? node.range?.[0] : undefined) ?? offsetOf(document, keys.slice(0, -1));
}

/** Mends slips line by line, so that line numbers stay true. */
function repair(text: string, { prose, names }: YamlRules): string {
  const lines = indentContinuations(
    text.split("\n").map((line) => line.replace(/^\t+/, (tabs) => "  ".repeat(tabs.length))),
  );
  return lines
    .map((line, index) => {
      const [, key = "", rest = ""] = /^([\w-]+)[ \t]*:(.*)$/.exec(line) ?? [];
      if (!prose.includes(key) && !names.includes(key)) return line;
      const value = rest.trim();
      const continues = /^\s+[^\s#]/.test(lines[index + 1] || lines[index + 2] || "");
      const isYaml =
        QUOTED.test(value) || /^($|~$|#(\s|$)|[|>][-+\d]*$|! |!!?\w+ |&\w+ )/.test(value);
      if (!prose.includes(key) || continues || isYaml) return `${key}: ${value}`;
      // "Issue #5" is a title; only " # " starts a comment.
      return `${key}: ${JSON.stringify(value.replace(/\s#(\s.*)?$/, "").trim())}`;
    })
    .join("\n");
}

/** Ruby's YAML lets a quoted value or a list run on at the margin, and editors wrap titles so. */
function indentContinuations(lines: string[]): string[] {
  for (const [index, line] of lines.entries()) {
    const value = /^[\w-]+: +(["'[].*)$/.exec(line)?.[1];
    const closer = value?.[0] === "[" ? "]" : value?.[0];
    if (
      !value ||
      !closer ||
      value
        .slice(1)
        .replace(/\\.|''/g, "")
        .includes(closer)
    )
      continue;
    const rest = lines.slice(index + 1, index + 20);
    const last = rest.findIndex((each) => each.includes(closer));
    const isNextKey = /^[\w-]+: +["'[]/.test(rest[last] ?? "");
    if (!rest[last]?.trimEnd().endsWith(closer) || isNextKey) continue;
    for (let offset = 0; offset <= last; offset++) lines[index + 1 + offset] = `  ${rest[offset]}`;
  }
  return lines;
}
