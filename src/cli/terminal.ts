import { type Diagnostic, formatDiagnostics } from "../base/model/diagnostic.ts";

const isLive: boolean = process.stderr.isTTY && !process.env.CI && process.env.TERM !== "dumb";
/** A terminal gets one line that is redrawn; a log gets a plain line now and then. */
const PROGRESS_INTERVAL_MS: number = isLive ? 100 : 5000;

let isShowingProgress = false;
let lastProgressAt = Date.now();
let lastLogged = "";

function clearProgress(): void {
  if (isShowingProgress) process.stderr.write("\r\x1b[K");
  isShowingProgress = false;
}

export function showStatus(text: string): void {
  if (Date.now() - lastProgressAt < PROGRESS_INTERVAL_MS || text === lastLogged) return;
  if (!isLive) lastLogged = text;
  lastProgressAt = Date.now();
  clearProgress();
  // A line that wraps could not be redrawn.
  const line = harmless(text).slice(0, (process.stderr.columns || 200) - 1);
  process.stderr.write(isLive ? line : `${line.trimEnd()}\n`);
  isShowingProgress = isLive;
}

export function progress(task: string, done: number, total: number, waitingFor?: string): void {
  showStatus(`${task}: ${done} of ${total}${waitingFor ? `, waiting for ${waitingFor}` : ""}`);
}

/** Posts and snippets supply some of the text, and must not be able to steer the terminal. */
function harmless(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]/gu, "\uFFFD");
}

export function print(text: string): void {
  clearProgress();
  console.log(harmless(text));
}

export function printError(text: string): void {
  clearProgress();
  console.error(harmless(text));
}

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length > 0) printError(formatDiagnostics(diagnostics));
}
