// A driver reports what a block displays as an event, and may mark its place in the output.
import type { Display } from "../../base/model/outcome.ts";
import type { DriverEvent } from "../../base/model/runner.ts";
import { withoutMarks } from "./traces.ts";

// biome-ignore lint/suspicious/noControlCharactersInRegex: no text has them, which is the point
const PLACE = /\x1e\x1f\*(\d+)\x1f/;

function displayIn({ forms, alt, width, isShaded }: DriverEvent): Display {
  const texts = Object.entries(Object(forms)).filter(
    (form): form is [string, string] => typeof form[1] === "string",
  );
  return {
    forms: Object.fromEntries(texts),
    alt: typeof alt === "string" && alt !== "" ? alt : undefined,
    width: typeof width === "number" && width >= 1 ? width : undefined,
    isShaded: isShaded === true,
  };
}

/**
 * Output and displays in their order. An event has `display`, which is its id, and `forms`. A later
 * one with that id replaces it, one with `clears` removes all before it, and one with no mark comes last.
 */
export function inOrder(marked: string, events: readonly DriverEvent[]): (string | Display)[] {
  const waiting = new Map(
    events.filter((event) => "display" in event).map((event) => [String(event.display), event]),
  );
  const shown: (string | Display)[] = [];
  for (const [index, piece] of marked.split(PLACE).entries()) {
    if (index % 2 === 0) {
      shown.push(withoutMarks(piece));
      continue;
    }
    const event = waiting.get(piece);
    waiting.delete(piece);
    if (event?.clears) shown.length = 0;
    else if (event) shown.push(displayIn(event));
  }
  return [...shown, ...[...waiting.values()].map(displayIn)];
}

/** Adds more output, or a display as a terminal would show it, on lines of its own. */
export function withPlainForm(text: string, item: string | Display): string {
  if (typeof item === "string") return text + item;
  const plain = item.forms["text/plain"];
  if (plain === undefined) return text;
  return `${text}${text === "" || text.endsWith("\n") ? "" : "\n"}${plain}\n`;
}
