// Applies a diff as people write one in a post: by its text, since headers are often absent or wrong.

/** Why a diff does not apply. `line` counts from 1 at its first line. */
export interface PatchProblem {
  readonly line: number;
  readonly message: string;
  readonly remedy: string;
  /** The file lacks that line, as opposed to having it more than once. */
  readonly isAbsent?: boolean;
}

interface Row {
  readonly line: number;
  readonly sign: "+" | "-" | " ";
  readonly text: string;
}

interface Hunk {
  /** The index of its first line in the file, if a header gives one. */
  readonly start?: number;
  readonly rows: Row[];
}

interface Placed extends Hunk {
  readonly start: number;
}

/** How many columns stand before the code, on an unchanged line and on a changed one. */
type Margins = readonly [unchanged: number, changed: number];

/** As `diff` prints it, with a space after each sign, and with signs typed into a copy of the code. */
const MARGINS: readonly Margins[] = [
  [1, 1],
  [2, 2],
  [0, 1],
];
const GIT_HEADER = /^(diff -|index [\da-f]+\.\.|(new|old) (file )?mode |Index: |={20})/;
const HUNK_HEADER = /^@@(?: -(\d+)(,0\b)?|\s|$)/;
/** Stands for lines that are left out, alone or as a comment. */
const ELISION = /^\s*(?:(?:\/\/|#|\/\*|<!--)\s*)?(?:\.{3}|…)\s*(?:\*\/|-->)?\s*$/;

function namesFiles(lines: readonly string[], index: number): boolean {
  return lines[index]?.startsWith("--- ") === true && lines[index + 1]?.startsWith("+++ ") === true;
}

/** How many lines at the top of a diff only name its file. */
export function headerLength(lines: readonly string[]): number {
  const length = lines.findIndex((line) => line !== "" && !GIT_HEADER.test(line));
  return namesFiles(lines, length) ? length + 2 : Math.max(0, length);
}

function hunksOf(diff: readonly string[], file: readonly string[], margins: Margins): Hunk[] {
  const hunks: Hunk[] = [{ rows: [] }];
  const first = headerLength(diff);
  for (const [index, written] of diff.entries()) {
    if (index < first || written.startsWith("\\ No newline")) continue;
    const [header, number, isEmpty] = HUNK_HEADER.exec(written) ?? [];
    const sign = (["+", "-"] as const).find((each) => written.startsWith(each)) ?? " ";
    const margin = new RegExp(`^ {0,${sign === " " ? margins[0] : margins[1] - 1}}`);
    const text = written.slice(sign === " " ? 0 : 1).replace(margin, "");
    const isElision = ELISION.test(written) && !file.some((line) => isSame(line, text));
    if (header === undefined && !isElision)
      hunks.at(-1)?.rows.push({ line: index + 1, sign, text });
    else hunks.push({ rows: [], start: number ? Number(number) - Number(!isEmpty) : undefined });
  }
  return hunks.filter(({ rows }) => rows.some(({ sign }) => sign !== " "));
}

/** Editors strip trailing spaces, from a file and from a diff alike. */
function isSame(line: string | undefined, other: string): boolean {
  return line?.trimEnd() === other.trimEnd();
}

function oldRows({ rows }: Hunk): Row[] {
  return rows.filter(({ sign }) => sign !== "+");
}

/** A blank line at either end may be there only to set the hunk apart. */
function withoutBlankEnds(hunk: Hunk): Hunk {
  const matters = ({ sign, text }: Row): boolean => sign !== " " || text.trim() !== "";
  const { rows } = hunk;
  return { rows: rows.slice(rows.findIndex(matters), rows.findLastIndex(matters) + 1) };
}

function place(hunk: Hunk, file: readonly string[], name: string): Placed | PatchProblem {
  const old = oldRows(hunk);
  const line = hunk.rows[0]?.line ?? 1;
  // For each place in the file, how many of the hunk's lines are there.
  const reaches = [...file, ""].map((_, start) => {
    const differs = old.findIndex(({ text }, offset) => !isSame(file[start + offset], text));
    return differs < 0 ? old.length : differs;
  });
  const starts = reaches.flatMap((reach, start) => (reach === old.length ? start : []));
  const start = starts.length === 1 ? starts[0] : starts.find((each) => each === hunk.start);
  if (start !== undefined) return { ...hunk, start };
  if (starts.length > 1) {
    const places = starts.slice(0, 5).map((each) => each + 1);
    const message =
      old.length === 0
        ? `The diff does not say where in ${name} these lines go`
        : `This change fits ${name} in ${starts.length} places, at lines ${places.join(", ")}${starts.length > 5 ? ", …" : ""}`;
    return { line, message, remedy: "Show an unchanged line above or below the change." };
  }
  const bare = withoutBlankEnds(hunk);
  if (bare.rows.length < hunk.rows.length) return place(bare, file, name);

  const reach = reaches.reduce((most, each) => Math.max(most, each));
  const found = reach > 0 ? file[reaches.indexOf(reach) + reach] : undefined;
  const there = found === undefined ? "" : `\nIn its place the file has: ${found}`;
  return {
    line: old[reach]?.line ?? line,
    isAbsent: true,
    message: `The diff does not apply: ${name} does not have this line${reach > 0 ? " here" : ""}${there}`,
    remedy: `Make the unchanged and removed lines the same as in ${name}, as the blocks above leave it. Write "@@" on a line between two changes that lie apart.`,
  };
}

function applyHunks(
  hunks: readonly Hunk[],
  file: readonly string[],
  name: string,
): string | PatchProblem {
  const placed: Placed[] = [];
  for (const hunk of hunks) {
    const found = place(hunk, file, name);
    if ("message" in found) return found;
    placed.push(found);
  }
  const parts: (readonly string[])[] = [];
  let copied = 0;
  for (const { start, rows } of placed.sort((a, b) => a.start - b.start)) {
    let at = start;
    for (const { line, sign, text } of rows) {
      if (sign !== " " && at < copied) {
        const message = `Two parts of the diff change the same lines of ${name}`;
        return { line, message, remedy: "Join them into one." };
      }
      if (sign !== " ") parts.push(file.slice(copied, at), sign === "+" ? [text] : []);
      if (sign !== "+") at++;
      if (sign !== " ") copied = at;
    }
  }
  return [...parts.flat(), ...file.slice(copied)].map((line) => `${line}\n`).join("");
}

function linesOf(text: string): string[] {
  return text === "" ? [] : text.replace(/\r?\n$/, "").split(/\r?\n/);
}

/** The text of the file after the change. Each hunk has to fit in exactly one place. */
export function applyPatch(text: string, diff: string, name: string): string | PatchProblem {
  const [file, lines] = [linesOf(text), linesOf(diff)];
  const first = headerLength(lines);
  const second = lines.findIndex(
    (line, index) =>
      index >= first &&
      (line.startsWith("diff --git ") ||
        (namesFiles(lines, index) && HUNK_HEADER.test(lines[index + 2] ?? ""))),
  );
  if (second >= 0) {
    const remedy = "Give each file a diff fence of its own.";
    return { line: second + 1, message: "The diff goes on to a second file", remedy };
  }
  const problems: PatchProblem[] = [];
  for (const margins of MARGINS) {
    const hunks = hunksOf(lines, file, margins);
    if (hunks.length === 0) {
      const remedy = 'Start each added line with "+", and each removed line with "-".';
      return { line: 1, message: "The diff changes nothing", remedy };
    }
    const result = applyHunks(hunks, file, name);
    // Other margins must not pick one of several places.
    if (typeof result === "string" || !result.isAbsent) return result;
    problems.push(result);
  }
  // The margins that got furthest are most likely those that were meant.
  return problems.reduce((best, each) => (each.line > best.line ? each : best));
}
