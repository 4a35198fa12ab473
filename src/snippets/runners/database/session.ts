// Runs a block and judges its results, whichever database is behind it.
import { ERROR } from "../../../base/languages/database/printed.ts";
import { readScript } from "../../../base/languages/database/script.ts";
import { withDotsAs } from "../../../base/languages/syntax/fragments.ts";
import type { Outcome, SnippetError } from "../../../base/model/outcome.ts";
import type { Session } from "../../../base/model/runner.ts";
import type { Snippet } from "../../../base/model/snippet.ts";
import { matchesOutput } from "../../results/expected-text.ts";
import {
  compareReplies,
  type Likeness,
  NULL_MARK,
  withoutNullMarks,
} from "../../results/replies.ts";
import { withoutTimings } from "../../results/timings.ts";
import type { StepResult } from "../common/console.ts";
import { type Execution, type Piece, sessionOf } from "../common/session.ts";
import { withoutRemarks } from "../common/transcript-output.ts";
import { type Compare, type Judged, judgePasted, watchComments } from "./comments.ts";
import type { Connection } from "./connection.ts";
import { errorLinesIn, firstStray, notShownIn, statesTimeout } from "./errors.ts";
import { type Exchange, exchangeAll } from "./exchange.ts";
import { Orders } from "./order.ts";
import { mentionsNull } from "./rows.ts";

/** By hand, the first to wait has looked for a deadlock before the next statement is typed. */
const PATIENCE_MS = 1100;

const RESERVATIONS: Readonly<Partial<Record<NonNullable<Likeness>, SnippetError>>> = {
  reordered: {
    text: "The rows are as stated, but came in another order, since the query has no ORDER BY",
    remedy: "Add ORDER BY, so that readers get them in the order that the post shows.",
  },
  shortened: {
    text: "The result also has a blank row, of NULL or an empty string, which the post does not show",
    remedy: 'An editor may have removed its line. Add the count of rows, such as "(2 rows)".',
  },
};

class Conversation {
  markedOutput: string = "";
  /** Whether NULL can be told from an empty string in that. */
  showsNull: boolean = true;
  /** Those of the block that is running. */
  exchanges: Exchange[] = [];
  /** Those of its errors that the post shows, as a client prints them. */
  shownErrors: SnippetError[] = [];
  /** The post shows that it gives up waiting, so it must be left to. */
  mayTimeOut: boolean = false;
  readonly #connection: Connection;
  readonly #orders: Orders;
  #delimiter: string = ";";

  constructor(connection: Connection) {
    this.#connection = connection;
    this.#orders = new Orders(connection.dialect);
  }

  #notesAt(line: number, likeness: Likeness): SnippetError[] {
    // sqlite3 prints no count that could settle it, and released posts have no such warning.
    const isBeyondCure = likeness === "shortened" && this.#connection.dialect === "sqlite";
    const note = likeness && !isBeyondCure && RESERVATIONS[likeness];
    return note ? [{ ...note, line }] : [];
  }

  readonly compare: Compare = (stated, exchanges) => {
    const { tidy = String, isAside } = this.#connection;
    // The block is judged for an error that it does not show.
    const mayBeLeftOut = (line: string): boolean =>
      isAside(line) ||
      (this.#connection.printsErrors && ERROR.test(line) && errorLinesIn(stated).length === 0);
    const replies = exchanges.map(({ reply }) => reply);
    return compareReplies(tidy(stated.join("\n")).split("\n"), replies, mayBeLeftOut);
  };

  /** What an error or `--update` shows: the rows in the form that the post has chosen. */
  outputOf(exchanges: readonly Exchange[], stated: readonly string[]): string {
    const plain = withoutNullMarks(exchanges.map(({ output }) => output).join(""));
    if (stated.length === 0 || matchesOutput(stated, plain, this.#connection.comparable))
      return plain;
    const detailed = exchanges.map(({ detailed, output }) => detailed ?? output).join("");
    return detailed.replaceAll(NULL_MARK, mentionsNull(stated.join("\n")) ? "NULL" : "");
  }

  /** Gives the error that fails the block, if the post does not show them all. */
  #accountForErrors(
    exchanges: readonly Exchange[],
    pasted: readonly Judged[],
    stated: readonly string[],
    { throws }: Snippet,
  ): SnippetError | undefined {
    const raised = exchanges.flatMap(({ errors }) => errors);
    if (!this.#connection.printsErrors) return raised[0];
    const inComments = pasted.flatMap(({ exchange, showsError }) =>
      showsError ? exchange.errors : [],
    );
    const unshown = notShownIn(
      stated,
      raised.filter((each) => !inComments.includes(each)),
    );
    this.shownErrors.push(...raised.filter((each) => !unshown.includes(each)));
    return firstStray(unshown, throws);
  }

  async execute(piece: Piece): Promise<Execution> {
    const { code, snippet, step } = piece;
    const connection = this.#connection;
    const language = connection.dialect === "redis" ? "redis" : "sql";
    const under = withoutRemarks(step?.output ?? [], language);
    const stated = under.length > 0 ? under : (snippet.output?.text.split("\n") ?? []);
    const script = readScript(code, connection.dialect, this.#delimiter);
    this.#delimiter = script.delimiter;
    this.mayTimeOut = statesTimeout([...code.split("\n"), ...stated], snippet.throws);

    const exchanges = await exchangeAll(connection, code, script, stated.join("\n"), this.#orders);
    this.exchanges.push(...exchanges);
    const pasted = exchanges.flatMap(
      (each) => judgePasted(each, piece, connection, this.compare) ?? [],
    );
    const isTaken = (comment: object): boolean =>
      pasted.some(({ exchange }) => exchange.comments.some((each) => each === comment));
    const comments = [...script.comments.keys()].filter((comment) => !isTaken(comment));
    const { markedOutput, events, ...watched } = watchComments(
      exchanges,
      comments,
      piece,
      connection,
    );
    this.markedOutput = markedOutput;
    this.showsNull = !exchanges.some(({ hidesNull }) => hidesNull);

    const error = this.#accountForErrors(exchanges, pasted, stated, snippet);

    // A blank line after the output may be its last row.
    const blanks = step?.output.slice(under.length).filter((line) => line.trim() === "") ?? [];
    const notes = [
      ...(under.length > 0 ? this.#notesAt(1, this.compare([...under, ...blanks], exchanges)) : []),
      ...pasted.flatMap(({ likeness, claim }) => this.#notesAt(claim.line, likeness)),
    ];
    const amend = (result: StepResult): StepResult => ({
      ...result,
      output: this.outputOf(exchanges, step ? under : stated),
      claims: [...(result.claims ?? []), ...pasted.map(({ claim }) => claim)],
      notes,
      isStatedBy: (lines) => this.compare(lines, exchanges) !== undefined,
      // A timing alone states nothing.
      stated: connection.printsErrors && withoutTimings(under.join("\n")) === "" ? [] : undefined,
      hasFailed:
        exchanges.some(({ errors }) => errors.length > 0) || errorLinesIn(stated).length > 0,
      hasTentativeWatches: false,
    });
    const last = { ...error, error: error?.text, hasExited: exchanges.at(-1)?.hasEnded };
    return { ...watched, events: [...events, last], amend };
  }

  /** Adds what can only be said of a whole block. */
  conclude({ output, throws }: Snippet, outcome: Outcome): Outcome {
    const { exchanges } = this;
    const likeness = output && this.compare(output.text.replace(/\n$/, "").split("\n"), exchanges);
    const meant = this.shownErrors.find(
      ({ text }) => throws !== undefined && text.includes(throws),
    );
    return {
      ...outcome,
      error: outcome.error ?? meant,
      notes: [...(outcome.notes ?? []), ...this.#notesAt(1, likeness)],
      isStatedBy: (lines) => this.compare(lines, exchanges) !== undefined,
    };
  }
}

export function sessionOn(connection: Connection): Session {
  const conversation = new Conversation(connection);
  const { comparable, comparableInComments, asStated, printsErrors, parse, isBlocked } = connection;
  const session = sessionOf(
    { takeMarkedOutput: () => conversation.markedOutput },
    {
      printCall: connection.dialect === "sqlite" ? /^(?:select|with|values)\b/i : /^/,
      comparable,
      comparableInComments: (text) => comparableInComments(text, conversation.showsNull),
      console: { showsErrors: !printsErrors, asStated },
      execute: (piece) => conversation.execute(piece),
      parsesEachCommand: printsErrors,
      parse,
      completions: (code) => ["_", ""].map((filling) => withDotsAs(code, filling)),
    },
  );

  /** The number of the statement that was last seen to wait, and since when. */
  let waiting: { readonly count: number; readonly since: number } | undefined;
  return {
    ...session,
    async run(snippet): Promise<Outcome> {
      [conversation.exchanges, conversation.shownErrors, waiting] = [[], [], undefined];
      return conversation.conclude(snippet, (await session.run?.(snippet)) ?? {});
    },
    async isWaiting(): Promise<boolean> {
      const isHeldUp = !conversation.mayTimeOut && (await isBlocked?.());
      const count = conversation.exchanges.length;
      if (!isHeldUp) waiting = undefined;
      else if (waiting?.count !== count) waiting = { count, since: Date.now() };
      return waiting !== undefined && Date.now() - waiting.since >= PATIENCE_MS;
    },
  };
}
