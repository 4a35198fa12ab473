// Finds the statement before each stated result, in languages with braces and semicolons.
import { countNewlines } from "../../../model/diagnostic.ts";
import type { Comment } from "../../results/comments.ts";
import type { Style } from "../../results/markers.ts";
import { findSites, type Site } from "../../results/sites.ts";

export interface Token {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

export interface BraceLanguage {
  /** Matches one comment, string or other token that must stay whole. */
  readonly opaque: RegExp;
  /** What joins the calls of a chain. */
  readonly link: RegExp;
  /** The first words of statements that nothing can be put around. */
  readonly unwatchable: RegExp;
  isComment(text: string): boolean;
}

export interface Place {
  readonly site: Site;
  /** `simple` ends with a semicolon, which is its last token. `link` is the start of a chain. */
  readonly kind: "simple" | "compound" | "link";
  readonly tokens: readonly Token[];
  readonly start: number;
  readonly end: number;
}

const OPENER = /^[([{]$|^#\[$/;
const CLOSER = /^[)\]}]$/;
const GUARD = /^(?:if|elseif|for|foreach|while)$/;
const COMPOUND = /^(?:if|for|foreach|while|switch|try|do|synchronized)$/;
const CLAUSE = /^(?:else|elseif|catch|finally)$/;
const TYPE_KEYWORD = /^(?:class|interface|enum|record|trait|new)$/;

/** `written` is the code as the post has it, if its lines have since gained something. */
export function locateSites(
  code: string,
  language: BraceLanguage,
  style: Style,
  written: string = code,
): { sites: Site[]; places: Place[] } {
  const pattern = new RegExp(`${language.opaque.source}|[$\\w\\\\]+|\\S`, "g");
  const tokens: Token[] = [];
  const lastTokens = new Map<Comment, number>();
  let [line, counted] = [1, 0];
  for (const { 0: text, index: start } of code.matchAll(pattern)) {
    if (!language.isComment(text)) {
      tokens.push({ text, start, end: start + text.length });
      continue;
    }
    line += countNewlines(code.slice(counted, start));
    counted = start;
    lastTokens.set({ line, text }, tokens.length - 1);
  }

  const sites = findSites([...lastTokens.keys()], written, style);
  const reader = new StatementReader(tokens, language);
  const places = sites.flatMap((site): Place[] => {
    const found = reader.endingAt(lastTokens.get(site.anchor) ?? -1);
    const [first, last] = [found?.tokens[0], found?.tokens.at(-1)];
    return found && first && last ? [{ site, ...found, start: first.start, end: last.end }] : [];
  });
  return { sites, places };
}

export function statementsOf(places: readonly Place[], code: string): Map<number, string> {
  return new Map(places.map(({ site, start, end }) => [site.id, code.slice(start, end)]));
}

/** Reads backwards from the last token of a statement. */
class StatementReader {
  readonly #tokens: readonly Token[];
  readonly #language: BraceLanguage;

  constructor(tokens: readonly Token[], language: BraceLanguage) {
    this.#tokens = tokens;
    this.#language = language;
  }

  endingAt(last: number): Pick<Place, "kind" | "tokens"> | undefined {
    const slice = (first: number): Token[] => this.#tokens.slice(first, last + 1);
    if (this.#language.link.test(this.#text(last + 1)))
      return { kind: "link", tokens: slice(this.#chainStart(last)) };
    const compound = this.#compoundStart(last);
    if (compound !== undefined) return { kind: "compound", tokens: slice(compound) };
    if (this.#text(last) !== ";") return undefined;

    const start = this.#statementStart(last);
    const first = this.#afterGuards(start, last);
    const isWatchable = first < last && !this.#language.unwatchable.test(this.#text(first));
    return isWatchable && this.#isInCode(start)
      ? { kind: "simple", tokens: slice(first) }
      : undefined;
  }

  #text(index: number): string {
    return this.#tokens[index]?.text ?? "";
  }

  /** The bracket that is still open at a token, or that the token closes. -1 if there is none. */
  #openerBefore(index: number): number {
    for (let [at, depth] = [index - 1, 0]; at >= 0; at--) {
      if (CLOSER.test(this.#text(at))) depth++;
      else if (OPENER.test(this.#text(at)) && depth-- === 0) return at;
    }
    return -1;
  }

  #statementStart(last: number): number {
    let first = last;
    while (first > 0) {
      const previous = this.#text(first - 1);
      // A brace ends the statement before, unless an operator goes on from it.
      const endsBlock = previous === "}" && /^[$\w\\"'[(+@]/.test(this.#text(first));
      if (previous === ";" || OPENER.test(previous) || /<\?(php|=)$/.test(previous) || endsBlock)
        break;
      first = CLOSER.test(previous) ? Math.max(0, this.#openerBefore(first - 1)) : first - 1;
    }
    return first;
  }

  /** The start of a loop or the like that ends here, with all its clauses. */
  #compoundStart(last: number): number | undefined {
    let brace = last;
    if (this.#text(last) === ";") {
      const keyword = this.#text(last - 1) === ")" ? this.#openerBefore(last - 1) - 1 : -1;
      brace = this.#text(keyword) === "while" ? keyword - 1 : -1;
    } else if (CLAUSE.test(this.#text(last + 1)) || /^[),;]$/.test(this.#text(last + 1)))
      return undefined;

    while (this.#text(brace) === "}") {
      const first = this.#statementStart(this.#openerBefore(brace));
      const head = this.#text(first);
      if (COMPOUND.test(head))
        return (head === "do") === (this.#text(last) === ";") ? first : undefined;
      brace = CLAUSE.test(head) ? first - 1 : -1;
    }
    return undefined;
  }

  /** In `if (ready) total(); // => 3` the marker is about `total()`. */
  #afterGuards(first: number, last: number): number {
    const head = this.#text(first);
    let end = first;
    if (GUARD.test(head)) {
      do end++;
      while (end < last && !(this.#text(end) === ")" && this.#openerBefore(end) === first + 1));
    } else if (head === "case" || head === "default") {
      while (end < last && this.#text(end) !== ":") end++;
    } else if (head !== "else" && head !== ":") return first;
    return this.#afterGuards(end + 1, last);
  }

  /** Not among the members of a class, or in the head of a `for`. */
  #isInCode(first: number): boolean {
    const opener = this.#openerBefore(first);
    if (opener < 0) return true;
    if (this.#text(opener) !== "{") return false;
    for (let at = opener - 1; at >= this.#statementStart(opener); at--) {
      if (this.#text(at) === ")") at = this.#openerBefore(at);
      else if (/^(->|function|fn)$/.test(this.#text(at))) return true;
      else if (TYPE_KEYWORD.test(this.#text(at))) return false;
    }
    return true;
  }

  #chainStart(last: number): number {
    let first = last + 1;
    for (;;) {
      const previous = this.#text(first - 1);
      const isName =
        /^[$\w\\"']/.test(previous) && !/^(return|echo|print|else|throw|yield)$/.test(previous);
      const isGuard = previous === ")" && GUARD.test(this.#text(this.#openerBefore(first - 1) - 1));
      if (/^[)\]]$/.test(previous) && !isGuard) first = Math.max(0, this.#openerBefore(first - 1));
      else if (isName || previous === "::" || this.#language.link.test(previous)) first--;
      else return first;
    }
  }
}
