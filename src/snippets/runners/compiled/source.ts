// Lays blocks out as one file, and remembers where each of its lines came from.
import { applyWrappings } from "../common/insertions.ts";
import { type Block, declarationsOf, type Part, statementsOf } from "./block.ts";
import { inOrder, lastUses, textOf } from "./carry.ts";
import { isStatement, type Language, type Watch } from "./language.ts";

export interface Layout {
  /** One program, or fragments that follow each other. */
  readonly blocks: readonly Block[];
  readonly carried: readonly Part[];
  readonly isForTests?: boolean;
}

/** What a build has given up on, because the compiler objected to it. */
export interface Concessions {
  /** Carried declarations and added imports, by their text. */
  readonly dropped: Set<string>;
  /** By the id of a site. */
  readonly watches: Map<number, "no value" | "none">;
}

export interface Origin {
  readonly block?: Block;
  readonly line?: number;
  /** Its text, if the file can do without it. */
  readonly optional?: string;
}

interface Piece extends Origin {
  readonly text: string;
}

export interface Source {
  readonly text: string;
  /** For each line, from 0. */
  readonly origins: readonly Origin[];
  readonly watches: readonly Watch[];
}

class Writer {
  readonly watches: Watch[] = [];
  readonly #language: Language;
  readonly #concessions: Concessions;

  constructor(language: Language, concessions: Concessions) {
    this.#language = language;
    this.#concessions = concessions;
  }

  watched(block: Block, start: number, end: number, canWatchWhole: boolean): string {
    const watches = block.watches.filter(({ id, tokens: [first], isOuter }) => {
      const isInside = first !== undefined && first.start >= start && first.start < end;
      return (
        isInside && this.#concessions.watches.get(id) !== "none" && (canWatchWhole || !isOuter)
      );
    });
    this.watches.push(...watches);
    const wrappings = watches
      .flatMap((watch) => {
        const wantsValue = watch.wantsValue && !this.#concessions.watches.has(watch.id);
        return this.#language.watch({ ...watch, wantsValue });
      })
      .map((each) => ({ ...each, start: each.start - start, end: each.end - start }));
    return applyWrappings(block.code.slice(start, end), wrappings);
  }

  own({ block, tokens, text, kind, late }: Part): Piece {
    const [start, end] = [tokens[0]?.start ?? 0, tokens.at(-1)?.end ?? 0];
    const watched =
      late?.declaration ?? text ?? this.watched(block, start, end, kind !== "declaration");
    return { text: watched, block, line: tokens[0]?.line };
  }

  /** What stands in a part's place among the statements. */
  step(part: Part): Piece[] {
    const { late, isPositional, block, tokens } = part;
    if (late) return [{ text: late.assignment, block, line: tokens[0]?.line }];
    if (isStatement(part)) return [this.own(part), { text: this.#language.after(part) }];
    return isPositional ? [this.own(part)] : [];
  }

  /** A block's scope stays open for as long as later ones use its variables, and no longer. */
  steps(blocks: readonly Block[]): Piece[] {
    const language = this.#language;
    const frame = language.frame(wordsOf(blocks.flatMap(statementsOf)));
    const last = lastUses(blocks);
    const forgotten = blocks
      .flatMap(({ parts }) => parts)
      .flatMap(({ isPositional, names }) => (isPositional ? names : []))
      .map((name) => ({ text: language.forget?.(name) ?? "" }));
    const pieces: Piece[] = [...forgotten, { text: frame.main[0] }];
    const open: { position: number; closer: string }[] = [];
    for (const [position, block] of blocks.entries()) {
      const isLast = position === blocks.length - 1;
      const isGuarded = block.snippet.throws !== undefined && !isLast;
      const [opener, closer] = isGuarded ? frame.guard : frame.scope;
      pieces.push({ text: `${frame.wait} ${opener}` });
      open.push({ position, closer });
      pieces.push(...block.parts.flatMap((part) => this.step(part)));
      while (open.length > 0 && (last[open.at(-1)?.position ?? 0] ?? 0) <= position)
        pieces.push({ text: open.pop()?.closer ?? "" });
      if (!isLast) pieces.push({ text: frame.done(position) });
    }
    return [...pieces, { text: frame.main[1] }];
  }
}

function wordsOf(parts: readonly Part[]): string {
  return parts.map(({ words }) => words).join(" ; ");
}

function optional(part: Part): Piece {
  return { text: textOf(part), optional: textOf(part) };
}

function piecesOf(layout: Layout, language: Language, writer: Writer): Piece[] {
  const { blocks, carried, isForTests } = layout;
  const parts = blocks.flatMap((block) => block.parts);
  const program = isForTests ? undefined : blocks.find(({ isProgram }) => isProgram);
  const heads = parts.filter(({ kind }) => kind === "head");
  // A whole file has to import what it uses, and to use what it imports.
  const isFile = program !== undefined && (!language.head || heads.length > 0);
  const isPlain = heads.every(({ text }) => text === undefined);
  if (isFile && isPlain && carried.length === 0)
    return [
      { text: writer.watched(program, 0, program.code.length, true), block: program, line: 1 },
    ];

  const tests = isForTests ? parts.filter(({ kind }) => kind === "test") : [];
  const own = program
    ? parts.filter(({ kind }) => kind !== "head")
    : [...blocks.flatMap(declarationsOf), ...tests];
  const steps = program || isForTests ? [] : blocks.flatMap(statementsOf);
  const all = inOrder(carried, own);
  const users = (isFile ? carried : [...all, ...steps]).filter(({ kind }) => kind !== "import");
  const pieceOf = (part: Part): Piece => (own.includes(part) ? writer.own(part) : optional(part));
  const imports = all
    .filter(({ kind }) => kind === "import")
    .filter(
      (part, index, list) => list.findIndex((each) => textOf(each) === textOf(part)) === index,
    )
    .map((part) => {
      const piece = pieceOf(part);
      if (!language.excuseImport || (isFile && own.includes(part))) return piece;
      return {
        ...piece,
        text: language.excuseImport(piece.text, part.names[0] ?? "", wordsOf(users)),
      };
    });
  const main = isForTests ? language.tests?.main(tests, blocks[0]?.examples ?? []) : undefined;
  const declared = new Set([...all, ...steps].flatMap(({ names }) => names));
  const usual = (language.usualImports?.(`${wordsOf(users)} ${main ?? ""}`) ?? [])
    .filter(({ name }) => !declared.has(name))
    .map(({ text }) => text);
  return [
    ...(language.head ? [{ text: language.head }] : heads.map((part) => writer.own(part))),
    ...[...new Set(usual)].map((text) => ({ text, optional: text })),
    ...imports,
    ...all.filter(({ kind }) => kind !== "import").map(pieceOf),
    ...(program || isForTests ? [{ text: main ?? "" }] : writer.steps(blocks)),
  ];
}

export function layOut(layout: Layout, language: Language, concessions: Concessions): Source {
  const writer = new Writer(language, concessions);
  const pieces = piecesOf(layout, language, writer).filter(
    (piece) => piece.optional === undefined || !concessions.dropped.has(piece.optional),
  );
  const origins = pieces.flatMap(({ text, block, line, optional }) =>
    text.split("\n").map((_, index) => ({ block, optional, line: line && line + index })),
  );
  const text = pieces.map((piece) => `${piece.text}\n`).join("");
  return { text, origins, watches: writer.watches };
}
