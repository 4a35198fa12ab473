// How the sqlite3 shell has been told to show rows, and so what its output can be held to.
import { unquote } from "../../results/literals.ts";
import { byCells, phrasesOf } from "../../results/tables.ts";

const TABLE_MODES: readonly string[] = ["column", "box", "qbox", "table", "markdown"];
const QUOTING_MODES: readonly string[] = ["quote", "qbox", "csv", "json", "insert"];
const MODES: readonly string[] = ["list", "line", ...TABLE_MODES, ...QUOTING_MODES];

/** Older versions print 15 digits of a real number, and newer ones up to 17. */
export function toFifteenDigits(text: string): string {
  return text.replace(/\b\d+\.\d+/g, shortened);
}

function shortened(number: string): string {
  const digits = number.replace(".", "").replace(/^0+/, "").length;
  if (digits !== 16 && digits !== 17) return number;
  const rounded = Number(Number(number).toPrecision(15));
  return Number.isInteger(rounded) ? `${rounded}.0` : String(rounded);
}

export class Display {
  mode: string = "list";
  hasHeaders: boolean | undefined;
  nullText: string = "";
  /** A block's output may hold rows from before its last `.mode`. */
  readonly #used: Set<string> = new Set();
  #hasOwnSeparator: boolean = false;

  /** For commands whose settings do not last. */
  copy(): Display {
    const { mode, hasHeaders, nullText } = this;
    return Object.assign(new Display(), { mode, hasHeaders, nullText });
  }

  /** Whether the statement is one of the dot commands that this follows. */
  follow(statement: string): boolean {
    const [name = "", value = ""] = statement.trim().split(/\s+/);
    const is = (command: string): boolean => name.length > 2 && command.startsWith(name);
    this.#hasOwnSeparator ||= is(".separator");
    if (is(".headers")) this.hasHeaders = ["on", "yes", "true", "1"].includes(value.toLowerCase());
    else if (is(".nullvalue")) this.nullText = unquote(statement.slice(name.length).trim());
    else if (is(".mode") && value !== "")
      this.mode = MODES.find((mode) => `${mode}s`.startsWith(value)) ?? value;
    else return false;
    if (this.mode === "column") this.hasHeaders ??= true;
    this.#used.add(this.mode === "column" && !this.hasHeaders ? "bare columns" : this.mode);
    return true;
  }

  /** Whether NULL and an empty string are printed differently. */
  get showsNull(): boolean {
    return this.nullText !== "" || QUOTING_MODES.includes(this.mode);
  }

  /** Whether NULL is blank, in a mode that `.nullvalue` changes. */
  get mayShowNull(): boolean {
    return !this.showsNull && MODES.includes(this.mode);
  }

  /** Whether rows are shown as the shell starts out showing them. */
  get isPlain(): boolean {
    return this.mode === "list" && !this.#hasOwnSeparator;
  }

  /** Takes out what differs between versions. */
  comparable(text: string, isTrimmed: boolean = false): string {
    const hasTables = TABLE_MODES.some((mode) => this.#used.has(mode));
    const outsideTables = (line: string): string => {
      // A field is `name = value` in older versions, and `name: value` in newer ones.
      const field = this.#used.has("line") ? line.trim().replace(/(?: =|:)(?= |$)/, ":") : line;
      return this.#used.has("bare columns") ? phrasesOf(field).join("|") : field;
    };
    const plain = hasTables
      ? byCells(text, { other: outsideTables, isTrimmed })
      : text.split("\n").map(outsideTables).join("\n");
    return toFifteenDigits(plain);
  }
}
