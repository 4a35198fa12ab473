import { Interruption, type Session, type Workspace } from "../../../base/model/runner.ts";
import { compareText } from "../../../base/text/wording.ts";
import { startClient } from "./client.ts";
import type { Answer, Sending } from "./connection.ts";
import { sessionOn } from "./session.ts";

/** Commands whose reply has no order, by how many of its items belong together. */
const UNORDERED: readonly (readonly [RegExp, number])[] = [
  [/^(?:keys|smembers|sinter|sunion|sdiff|hkeys|hvals|scan|sscan|pubsub channels)\b/i, 1],
  [/^(?:hgetall|hscan|config get)\b/i, 2],
];
const LISTENS = /^(?:[ps]?subscribe|monitor|p?sync)\b/i;
const ITEM = /^(?:\s*\d+[)~#] )+/;

/** The server orders a set by a hash whose seed is new on each start. */
function inStatedOrder(output: string, { code, stated }: Sending): string {
  const [, size] = UNORDERED.find(([command]) => command.test(code)) ?? [];
  if (!size) return output;
  const lines = output.trimEnd().split("\n");
  // A scan's first line is its cursor.
  const head = /^\w?scan\b/i.test(code) ? lines.splice(0, 1) : [];
  const items = lines.map((line) => line.replace(ITEM, ""));
  const groups = items.flatMap((_, index) =>
    index % size === 0 ? [items.slice(index, index + size)] : [],
  );
  const said = stated.split("\n").map((line) => line.replace(/^#/, "").replace(ITEM, "").trim());
  const placeOf = (group: readonly string[]): number => {
    const place = said.findIndex((_, start) =>
      group.every((item, at) => said[start + at] === item),
    );
    return place < 0 ? said.length : place;
  };
  const sorted = groups
    .sort((a, b) => placeOf(a) - placeOf(b) || compareText(a.join(), b.join()))
    .flat();
  const numbered = lines.map((line, index) => (ITEM.exec(line)?.[0] ?? "") + sorted[index]);
  return `${[...head, ...numbered].join("\n")}\n`;
}

/** Versions of the client, and the manual, word an empty reply differently. */
function comparable(text: string): string {
  return text
    .replaceAll("(empty list or set)", "(empty array)")
    .replace(/^"(OK|PONG|QUEUED)"$/gm, "$1");
}

export async function openSession(workspace: Workspace): Promise<Session> {
  const client = startClient(workspace, {
    command: '"$@" -h "$REDIS_HOST" -p "$REDIS_PORT" --no-raw',
    // It cannot start a shell. But it answers these two itself, also inside a transaction.
    signal: () => 'clear\n"',
    filter: (done) => `while IFS= read -r line; do
      case $line in *'\x1b[2J'*) signalled=1;; esac
      case $signalled:$line in
        :*) printf '%s\\n' "$line";;
        *'Invalid argument(s)') signalled=; ${done};;
      esac
    done`,
  });
  const id = /\d+/.exec((await client.type("CLIENT ID")).output)?.[0] ?? "0";

  async function send(sending: Sending): Promise<Answer> {
    const { code } = sending;
    if (LISTENS.test(code)) {
      const remedy = "Start it in the background from a shell block, or add test:skip.";
      throw new Interruption(
        `${code.split(" ")[0]} listens for ever, so the block cannot finish`,
        remedy,
      );
    }
    const { output: timed, hasEnded } = await client.type(code);
    const output = timed.replace(/^\(\d+\.\d+s\)\n/m, "");
    const [first = ""] = output.split("\n");
    const isError = first.startsWith("(error) ") || first === "Invalid argument(s)";
    return {
      output: inStatedOrder(output, sending),
      errors: isError ? [{ text: first }] : [],
      hasEnded,
    };
  }

  return sessionOn({
    dialect: "redis",
    printsErrors: true,
    isAside: (line) => line === "OK" || line === "QUEUED",
    comparable,
    tidy: comparable,
    comparableInComments: (text) =>
      comparable(text)
        .replace(/^\((?:integer|double)\) /gm, "")
        .replace(/^\(nil\)$/gm, "nil"),
    rowsOf: ({ output }) => output,
    // The client adds how long a slow command took.
    asStated: (line) => (/^\(\d+\.\d+s\)$/.test(line) ? "" : line),
    send,
    parse: async () => undefined,
    isBlocked: () => client.answers(["CLIENT", "LIST", "ID", id], "flags=b"),
  });
}
