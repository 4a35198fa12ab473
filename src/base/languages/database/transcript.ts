// Splits a session at a database's prompt into steps. People paste them with prompts and without.

import type { Database } from "../../model/services.ts";
import { escapePattern } from "../../text/wording.ts";
import type { Step } from "../step.ts";
import { CLIENTS, firstPrompt, isComment } from "./clients.ts";
import {
  CHANGE_COUNT,
  COMMAND_TAG,
  ERROR,
  isRule,
  NOTICE,
  RECORD,
  ROW_COUNT,
  startsTable,
} from "./printed.ts";
import { readScript, type Script } from "./script.ts";

/** How a statement starts. */
export const KEYWORD: RegExp =
  /^(?:\\[a-z!]|(?:select|with|values|table|insert|update|delete|merge|replace|create|alter|drop|truncate|begin|start|commit|end|rollback|savepoint|release|set|reset|show|explain|analyze|vacuum|grant|revoke|comment|copy|do|call|prepare|execute|declare|fetch|close|lock|listen|notify|refresh|reindex|use|desc|describe|delimiter)\b)/i;
/** A row, or a record's field, whose first cell happens to be a keyword. */
const ROW = /^\w+ +\||^\w+: /;
/** psql says this between COPY and its rows. */
const COPY_NOTICE = /^(?:Enter data to be copied|End with a backslash and a period)/;

class Reader {
  readonly #lines: readonly string[];
  readonly #database: Database;
  readonly #prompt: RegExp | undefined;
  /** The index of the line with the first prompt. */
  readonly #first: number = 0;
  #delimiter: string = ";";

  constructor(lines: readonly string[], database: Database) {
    this.#lines = lines;
    this.#database = database;
    const { prompt, shortPrompts } = CLIENTS[database];
    const own = firstPrompt(lines, database);
    const start = lines.findIndex((line) => !isComment(line, database));
    const short = shortPrompts.map((each) => each.exec(lines[start] ?? "")?.[0]).find(Boolean);
    if (own >= 0) [this.#prompt, this.#first] = [prompt, own];
    // Only that very prompt, so that output is not taken for another.
    else if (short)
      [this.#prompt, this.#first] = [new RegExp(`^${escapePattern(short.trim())}(?: |$)`), start];
  }

  get isTranscript(): boolean {
    if (this.#prompt || this.#database === "redis") return this.#prompt !== undefined;
    return this.#lines.some(
      (_, index) => this.#startsResult(index) && this.#followsStatement(index),
    );
  }

  steps(): Step[] {
    const greeting = this.#lines.slice(0, this.#first);
    const steps: Step[] = [];
    for (const [index, line] of this.#lines.entries()) {
      if (index < this.#first) continue;
      const step = steps.at(-1);
      const shown = this.#prompt?.exec(line)?.[0];
      const continuation =
        step && shown === undefined ? this.#continuationAt(index, step) : undefined;
      if (step && continuation !== undefined) {
        step.input.push({ prompt: continuation, text: line.slice(continuation.length) });
      } else if (!step || shown !== undefined || (!this.#prompt && this.#startsStatement(index))) {
        if (step) this.#delimiter = this.#scriptOf(step).delimiter;
        const input = [{ prompt: shown ?? "", text: line.slice(shown?.length) }];
        steps.push({ line: index + 1, input, output: [] });
      } else step.output.push(line);
    }
    return greeting.length > 0 ? [{ line: 1, input: [], output: greeting }, ...steps] : steps;
  }

  #scriptOf({ input }: Step): Script {
    return readScript(
      input.map(({ text }) => `${text}\n`).join(""),
      this.#database,
      this.#delimiter,
    );
  }

  /** Whether a statement would start here, after another, and outside any comment. */
  #followsStatement(index: number): boolean {
    const before = `${this.#lines.slice(0, index).join("\n")}\n`;
    const { statements } = readScript(`${before}x`, this.#database);
    return statements.length > 1 && statements.at(-1)?.start === before.length;
  }

  #startsResult(index: number): boolean {
    const written = this.#lines[index] ?? "";
    const line = written.trim();
    if (isComment(line, this.#database) && !RECORD.test(line)) return false;
    const isHeader =
      startsTable(this.#lines, index) && !line.endsWith(";") && !KEYWORD.test(written);
    const isCount = CHANGE_COUNT.test(line) && !line.startsWith("SELECT");
    return isHeader || isCount || ERROR.test(line) || NOTICE.test(line);
  }

  #startsStatement(index: number): boolean {
    const [line = "", next = ""] = this.#lines.slice(index, index + 2);
    if (!KEYWORD.test(line) || ROW.test(line) || (isRule(next) && !line.includes(";")))
      return false;
    // `CREATE TABLE` alone is what psql answers, unless the next line can only be the rest of it.
    const standsAlone =
      isComment(next, this.#database) ||
      [KEYWORD, this.#prompt, /^Time: /].some((start) => start?.test(next)) ||
      this.#startsResult(index + 1);
    return !(COMMAND_TAG.test(line.trim()) && standsAlone);
  }

  /** A statement may be pasted without its semicolon. But dashes inside one are a comment. */
  #surelyStartsResult(index: number): boolean {
    const isPlain = (line: string = ""): boolean => /^-+$/.test(line.trim());
    const isCounted = this.#lines.slice(index).some((line) => ROW_COUNT.test(line));
    return this.#startsResult(index) && (!isPlain(this.#lines[index + 1]) || isCounted);
  }

  /** The prompt with which a line goes on with the step's input, if it does. */
  #continuationAt(index: number, step: Step): string | undefined {
    if (step.output.length > 0 || this.#database === "redis") return undefined;
    const line = this.#lines[index] ?? "";
    const shown = CLIENTS[this.#database].continuation(step.input[0]?.prompt ?? "").exec(line)?.[0];
    if (shown !== undefined && this.#prompt) return shown;
    if (COPY_NOTICE.test(line)) return line;

    const { words = [], isFinished = true } = this.#scriptOf(step).statements.at(-1) ?? {};
    const isCopying = /^\\?copy .*\bfrom stdin\b/.test(words.join(" "));
    if (isCopying) return step.input.at(-1)?.text.trim() === "\\." ? undefined : "";
    if (!isFinished) return this.#prompt && this.#surelyStartsResult(index) ? undefined : "";
    // Several statements may be pasted at one prompt.
    const isPasted = this.#prompt && !words[0]?.startsWith("\\") && this.#startsStatement(index);
    return isPasted ? "" : undefined;
  }
}

/** `undefined` for ordinary code, which has no prompt, and no result between its statements. */
export function readSteps(code: string, database: Database): Step[] | undefined {
  const reader = new Reader(code.replace(/\n$/, "").split("\n"), database);
  return reader.isTranscript ? reader.steps() : undefined;
}
