// Where each database's client takes a statement to end.
import type { Database } from "../../model/services.ts";

/** The piece that has just been read. */
interface Reached {
  readonly text: string;
  /** Those of its statement so far, in lower case, without any inside brackets. */
  readonly words: readonly string[];
  readonly delimiter: string;
  /** How many brackets are open. */
  readonly depth: number;
}

export interface Cutting {
  /** Matches a comment, a quoted text, a word or a sign. */
  readonly piece: RegExp;
  readonly comment: RegExp;
  /** If the piece ends its statement: what else belongs to that, from here on. */
  ending(reached: Reached): RegExp | undefined;
}

const NOTHING = /^/;
const REST_OF_LINE = /^.*\S/;
const ROWS_TO_COPY = /^[\s\S]*?\n\\\.(?=\s|$)|^[\s\S]*\S/;

/** END stands for the end of the code, which a quote that is never closed runs up to. */
function anyOf(...patterns: readonly RegExp[]): RegExp {
  const source = patterns.map((pattern) => pattern.source).join("|");
  return new RegExp(source.replaceAll("END", "(?![^])"), "gm");
}

function countOf(words: readonly string[], ...wanted: readonly string[]): number {
  return words.filter((word) => wanted.includes(word.split(" ")[0] ?? "")).length;
}

const sqlite: Cutting = {
  piece: anyOf(/--.*|\/\*[\s\S]*?\*\//, /'[^']*'|"[^"]*"|`[^`]*`|\[[^\]\n]*\]/, /^\..*|\w+|\S/),
  comment: /^(--|\/\*)/,
  ending({ text, words }) {
    if (words.length === 1 && text.startsWith(".")) return NOTHING;
    // The statements inside a trigger end with semicolons too.
    const isTrigger = words[0] === "create" && words.slice(0, 3).includes("trigger");
    const isOver = !isTrigger || words.slice(-3).join(" ") === "; end ;";
    return text === ";" && isOver ? NOTHING : undefined;
  },
};

const postgres: Cutting = {
  piece: anyOf(
    /--.*|\/\*(?:\/\*[\s\S]*?\*\/|[\s\S])*?(?:\*\/|END)/,
    /[eE]'(?:[^'\\]|\\[\s\S]|'')*(?:'|END)|'[^']*(?:'|END)|"[^"]*(?:"|END)/,
    /\$(\w*)\$[\s\S]*?(?:\$\1\$|END)/,
    /\\;|\\.*\S|\w[\w$]*|\S/,
  ),
  comment: /^(--|\/\*)/,
  ending({ text, words, depth }) {
    const isCommand = text.startsWith("\\") && text !== "\\;";
    if (!isCommand && (text !== ";" || depth > 0)) return undefined;
    // psql has to read a condition in one go, as it does a function's body of statements.
    if (countOf(words, "\\if") > countOf(words, "\\endif")) return undefined;
    const hasBody = words[0] === "create" && words.includes("atomic");
    if (hasBody && countOf(words, "atomic", "case") > countOf(words, "end")) return undefined;
    return /^\\?copy .*\bfrom stdin\b/.test(words.join(" ")) ? ROWS_TO_COPY : NOTHING;
  },
};

/** The client's own, which need no delimiter. */
const MYSQL_COMMANDS: readonly string[] =
  "delimiter use source system status warnings nowarning charset connect exit quit".split(" ");

const mysql: Cutting = {
  piece: anyOf(
    /--(?:[ \t-].*|$)|#.*|\/\*[\s\S]*?(?:\*\/|END)/,
    /'(?:[^'\\]|\\[\s\S])*(?:'|END)|"(?:[^"\\]|\\[\s\S])*(?:"|END)|`[^`]*(?:`|END)/,
    /\\\S|\w+|\S/,
  ),
  // What stands in /*! and /*+ is for the server to read.
  comment: /^(--|#|\/\*(?![!+]|M!))/,
  ending({ text, words, delimiter }) {
    if (text === delimiter || ["\\g", "\\G", "\\c"].includes(text)) return NOTHING;
    if (words.length > 1) return undefined;
    if (words[0] === "use") return /^[^;\n]*;|^[ \t]*\S*/;
    const isCommand = text.startsWith("\\") || MYSQL_COMMANDS.includes(words[0] ?? "");
    return isCommand ? REST_OF_LINE : undefined;
  },
};

const redis: Cutting = {
  piece: anyOf(/#.*|\S+/),
  comment: /^#/,
  // A command is a line. The "#" in "#fff", or in SORT's "GET #", starts no comment.
  ending: () => /^(?:[ \t]*(?:"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|get #(?!\S)|#\S+|[^\s#]\S*))*/i,
};

export const CUTTINGS: Readonly<Record<Database | "sqlite", Cutting>> = {
  sqlite,
  postgres,
  mysql,
  redis,
};
