// Whether a statement promises its rows in some order.
import {
  type Dialect,
  readScript,
  type Statement,
} from "../../../base/languages/database/script.ts";
import { unquote } from "../../results/literals.ts";
import { READS, WRITES } from "./rows.ts";

const SET_OPERATORS: readonly string[] = ["union", "intersect", "except"];

/** Follows a session's statements, since EXECUTE promises what the prepared one does. */
export class Orders {
  readonly #dialect: Dialect;
  readonly #prepared: Map<string, boolean> = new Map();

  constructor(dialect: Dialect) {
    this.#dialect = dialect;
  }

  isUnordered(statement: Statement): boolean {
    const { words } = statement;
    const [verb, name = "", link, text = ""] = words;
    if (verb === "execute") return this.#prepared.get(name) ?? false;
    if (verb !== "prepare") return this.#lacksOrder(statement, 0);
    // MySQL prepares a string.
    const lacksOrder =
      link === "from"
        ? this.#codeLacksOrder(unquote(text))
        : this.#lacksOrder(statement, words.indexOf("as") + 1);
    this.#prepared.set(name, lacksOrder);
    return false;
  }

  #codeLacksOrder(code: string): boolean {
    const [statement] = readScript(code, this.#dialect).statements;
    return statement !== undefined && this.#lacksOrder(statement, 0);
  }

  /** An ORDER BY in brackets, as in a window, orders the result only if they hold the whole query. */
  #lacksOrder({ words: all, bracketed }: Statement, start: number): boolean {
    const words = all.slice(start);
    const hasOrder = words.some((word, index) => word === "order" && words[index + 1] === "by");
    if (hasOrder || ![...READS, ...WRITES].includes(words[0] ?? "")) return false;
    const body = words.findIndex((word, index) =>
      word === "("
        ? index === 0 || words[index - 1] === ")"
        : word !== "with" && [...READS, ...WRITES].includes(word),
    );
    const inner = bracketed.get(start + body);
    const isJoined = words.some((word) => SET_OPERATORS.includes(word));
    return inner === undefined || isJoined || this.#codeLacksOrder(inner);
  }
}
