// What each database's client looks like in a post.
import type { Database } from "../../model/services.ts";

interface Client {
  /** The fence languages that are its own. */
  readonly fences: readonly string[];
  /** What a shell starts it by. */
  readonly programs: readonly string[];
  readonly prompt: RegExp;
  /** Prompts that people shorten it to. They do not say which client it is. */
  readonly shortPrompts: readonly RegExp[];
  /** The prompt for a statement's later lines, given that of its first. */
  continuation(prompt: string): RegExp;
}

const NAMED_PROMPT = /^(?:[\w.-]*>|[→❯])(?:\s|$)/;

export const CLIENTS: Readonly<Record<Database, Client>> = {
  postgres: {
    fences: ["postgres", "postgresql", "psql", "pgsql", "plpgsql"],
    programs: ["psql"],
    // The last form is pgcli's.
    prompt:
      /^(?:[\w(][\w.@:/()[\]-]*(?: [\w([][\w.@:/()[\]-]*| (?==[*!?]?#))?)?=[*!?]?(?:#\s?|>(?:\s|$))|^[\w.-]+@[\w.:/()-]+:[\w.-]+>(?:\s|$)/,
    shortPrompts: [NAMED_PROMPT, /^[\w.-]*#(?:\s|$)/],
    continuation(prompt) {
      const name = prompt.split("=")[0]?.replace(/[^\w]/g, ".") ?? "";
      return new RegExp(`^(?:${name}[-('"$*][*!?]?[#>]|>>)(?:\\s|$)`);
    },
  },
  mysql: {
    fences: ["mysql", "mariadb"],
    programs: ["mysql", "mariadb"],
    prompt: /^(?:mysql|mariadb)(?: ?\[.*?\])?>\s?/i,
    shortPrompts: [NAMED_PROMPT],
    continuation: () => /^ *(?:[-'"`]|\/\*)>(?:\s|$)/,
  },
  redis: {
    fences: ["redis", "valkey", "redis-cli"],
    programs: ["redis-cli", "valkey-cli"],
    prompt: /^(?:(?:redis )?[\w.-]+:\d+|redis|valkey)(?:\[\d+\])?(?:\(TX\))?>\s?/,
    shortPrompts: [NAMED_PROMPT],
    continuation: () => /(?!)/,
  },
};

export function isComment(line: string, database: Database): boolean {
  const opening = { postgres: /^--/, mysql: /^(?:--|#)/, redis: /^#/ }[database];
  return line.trim() === "" || opening.test(line.trimStart());
}

/**
 * The index of the line that has the client's own first prompt, or -1. Before it there may be
 * comments, or the shell's command that started the client and the client's greeting.
 */
export function firstPrompt(lines: readonly string[], database: Database): number {
  const { prompt, programs } = CLIENTS[database];
  const start = lines.findIndex((line) => !isComment(line, database) && !line.startsWith("# "));
  const found = lines.findIndex((line) => prompt.test(line));
  const program = /^\S*[$%❯] (?:sudo (?:-\w+ \w+ )?)?(\S+)/.exec(lines[start] ?? "")?.[1] ?? "";
  const hasMoreCommands = lines.slice(start + 1, found).some((line) => /^[$%❯] /.test(line));
  return found === start || (programs.includes(program) && !hasMoreCommands) ? found : -1;
}
