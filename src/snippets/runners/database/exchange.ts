// Sends a piece of a block to a database, a statement at a time, and keeps what came back.
import type { Script, ScriptComment, Statement } from "../../../base/languages/database/script.ts";
import { lineAt } from "../../../base/model/diagnostic.ts";
import { Interruption } from "../../../base/model/runner.ts";
import type { Reply } from "../../results/replies.ts";
import type { Answer, Connection } from "./connection.ts";
import type { Orders } from "./order.ts";

export interface Exchange extends Answer {
  /** Absent if several were sent together. */
  readonly statement?: Statement;
  /** Those that follow its statement. */
  readonly comments: readonly ScriptComment[];
  readonly reply: Reply;
}

export function stoppedEarly(): Interruption {
  return new Interruption(
    "The block stopped before its end",
    "Move .quit or exit to the end, and close every comment.",
  );
}

/** `stated` is what stands under the code. The errors' lines count from the code's first. */
export async function exchangeAll(
  connection: Connection,
  code: string,
  script: Script,
  stated: string,
  orders: Orders,
): Promise<Exchange[]> {
  const commentsAfter = new Map<Statement | undefined, ScriptComment[]>();
  for (const [comment, statement] of script.comments)
    commentsAfter.set(statement, [...(commentsAfter.get(statement) ?? []), comment]);
  const isStated = (statement: Statement): boolean => stated !== "" || commentsAfter.has(statement);

  const groups: Statement[][] = [];
  for (const next of script.statements) {
    const last = groups.at(-1)?.at(-1);
    if (last && connection.keepsTogether?.(last, next, isStated(last) || isStated(next)))
      groups.at(-1)?.push(next);
    else groups.push([next]);
  }

  const exchanges: Exchange[] = [];
  for (const group of groups) {
    if (exchanges.at(-1)?.hasEnded) throw stoppedEarly();
    const [first, last] = [group[0] as Statement, group.at(-1) as Statement];
    const statement = first === last ? first : undefined;
    const comments = (statement && commentsAfter.get(statement)) ?? [];
    const answer = await connection.send({
      code: code.slice(first.start, last.end),
      statement,
      stated: [stated, ...comments.map(({ text }) => text)].join("\n"),
    });
    const errors = answer.errors.map((error) => ({
      ...error,
      line: lineAt(code, first.start) + (error.line ?? 1) - 1,
    }));
    const reply = {
      text: connection.tidy?.(answer.detailed ?? answer.output) ?? answer.detailed ?? answer.output,
      isUnordered: statement !== undefined && errors.length === 0 && orders.isUnordered(statement),
    };
    exchanges.push({ ...answer, errors, statement, comments, reply });
  }
  return exchanges;
}
