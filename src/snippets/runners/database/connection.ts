// What a session asks of a database's client.
import type { Dialect, Statement } from "../../../base/languages/database/script.ts";
import type { SnippetError } from "../../../base/model/outcome.ts";
import type { IsAside } from "../../results/replies.ts";

export interface Answer {
  /** What the client printed. A NULL may be `NULL_MARK`. */
  readonly output: string;
  /** The same rows with what the post states and `output` lacks, such as a header. */
  readonly detailed?: string;
  /** Their lines count from the first that was sent. */
  readonly errors: readonly SnippetError[];
  /** The post spells out NULL, but here that cannot be told from an empty string. */
  readonly hidesNull?: boolean;
  readonly hasEnded?: boolean;
}

/** Some of a block, which is sent in one go. */
export interface Sending {
  readonly code: string;
  /** Present if the code is just this one. */
  readonly statement?: Statement;
  /** What the post states of the result, and perhaps of others too. */
  readonly stated: string;
}

export interface Connection {
  readonly dialect: Dialect;
  /** The client prints an error among its output, and goes on. */
  readonly printsErrors: boolean;
  readonly isAside: IsAside;
  /** Takes out of printed or stated text what differs between versions of the client. */
  comparable(text: string): string;
  /** The same for the text of cells alone. */
  tidy?(text: string): string;
  /** The same for a comment that gives rows, and for what `rowsOf` gives. */
  comparableInComments(text: string, showsNull: boolean): string;
  /** What a comment such as `-- => 3` is held against. */
  rowsOf(answer: Answer, showsNull: boolean): string;
  /** Takes out of a transcript's line what a reader's own client would not print. */
  asStated?(line: string): string;
  /** Whether two statements go to the client together. By default none do. */
  keepsTogether?(first: Statement, second: Statement, isEitherStated: boolean): boolean;
  send(sending: Sending): Promise<Answer>;
  /** Gives the first syntax error, and runs nothing. */
  parse(code: string): Promise<SnippetError | undefined>;
  /** Whether it waits for another connection at this moment. */
  isBlocked?(): Promise<boolean>;
}
