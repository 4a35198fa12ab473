// Printed text as a terminal would leave it, without what differs from run to run.
import { stripVTControlCharacters } from "node:util";
import type { Rooms } from "../process/scratch.ts";

// biome-ignore lint/suspicious/noControlCharactersInRegex: a feed may not hold them
const CONTROLS = /[\x00-\x08\x0b-\x1f\x7f\ufffe\uffff]|\p{Cs}/gu;
/** As Python, Ruby and R give an object's address. */
const ADDRESS = /(?<=<[^<>\n]{1,200}(?: at |: ?))0x[\da-f]{6,16}\b/gi;
/** A frame of a stack trace that names a file of this machine. */
const FRAME = /^ +at .*(?:file:\/\/\/|\(\/| \/|node:).*\n?/gm;

/** A progress bar draws over its own line. */
function overwritten(line: string): string {
  return line.split("\r").reduce((shown, over) => over + shown.slice(over.length));
}

export function withoutControls(text: string): string {
  return text.replace(CONTROLS, "");
}

export function steadyText(printed: string, { root, home, temporary }: Rooms): string {
  const text = stripVTControlCharacters(printed)
    .split("\n")
    .map((line) => withoutControls(overwritten(line)).trimEnd())
    .join("\n")
    .replace(FRAME, "")
    .replace(ADDRESS, "0x…")
    .replaceAll(home, "~")
    .replaceAll(temporary, "/tmp")
    .replaceAll(root, "…/");
  return text.replace(/^\n+/, "").trimEnd();
}
