// Drivers write marks into the output as a watched statement starts and ends. So what a statement
// printed is the very text that a terminal would show, whichever function or process wrote it.

/** Then a sign, the site's id and U+001F: `<` and `>` around a visit, `+` and `-` around a callback. `*` is for a display. */
const MARK_START = "\x1e\x1f";
// biome-ignore lint/suspicious/noControlCharactersInRegex: no text has them, which is the point
const MARK = /\x1e\x1f([<>+@*-])([\d ]*)\x1f/g;

export function mark(sign: "<" | ">" | "+" | "-", id: number): string {
  return `${MARK_START}${sign}${id}\x1f`;
}

export function withoutMarks(marked: string): string {
  return marked.replace(MARK, "");
}

/** How many bytes of a piece of output are marks, which do not count against its limit. */
export function markBytes(latin1: string): number {
  return latin1.length - withoutMarks(latin1).length;
}

/** Turns the shell's marks, which name the lines that are running, into those of sites. */
export function fromLineMarks(marked: string, sitesAt: (lines: number[]) => number[]): string {
  let open: number[] = [];
  return marked.replace(MARK, (_mark, _sign, lines: string) => {
    const [before, now] = [open, sitesAt(lines.split(" ").map(Number))];
    open = now;
    const ended = before.filter((id) => !now.includes(id)).map((id) => mark(">", id));
    const begun = now.filter((id) => !before.includes(id)).map((id) => mark("<", id));
    return [...ended, ...begun].join("");
  });
}

export interface Trace {
  /** What the statement printed, each time that it ran. */
  readonly visits: string[];
  /** Where in the whole output it last ended. */
  end: number;
  /** It started and did not end, so the block stopped inside it. */
  isOpen: boolean;
}

export interface Traced {
  readonly text: string;
  readonly traces: ReadonlyMap<number, Trace>;
}

export function readTraces(marked: string): Traced {
  const text = withoutMarks(marked);
  const traces = new Map<number, Trace>();
  // A stack for each site, since a statement can run inside itself.
  const starts = new Map<number, number[]>();
  let skipped = 0;
  for (const { 0: whole, 1: sign, 2: digits, index } of marked.matchAll(MARK)) {
    const [id, position] = [Number(digits), index - skipped];
    skipped += whole.length;
    if (sign === "*") continue;
    const trace = traces.get(id) ?? { visits: [], end: position, isOpen: false };
    const stack = starts.get(id) ?? [];
    traces.set(id, trace);
    starts.set(id, stack);
    if (sign === "<" || sign === "+") {
      stack.push(position);
      continue;
    }
    const printed = text.slice(stack.pop() ?? position, position);
    if (sign === "-") trace.visits.push((trace.visits.pop() ?? "") + printed);
    else {
      trace.visits.push(printed);
      trace.end = position;
    }
  }
  for (const [id, stack] of starts) (traces.get(id) as Trace).isOpen = stack.length > 0;
  return { text, traces };
}
