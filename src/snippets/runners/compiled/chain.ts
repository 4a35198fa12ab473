// Fragments that follow each other are one program, which pauses between them.
// So a variable lives on from block to block, and no statement runs twice.
import type { SnippetError } from "../../../base/model/outcome.ts";
import { type Driver, Exit, type Workspace } from "../../../base/model/runner.ts";
import type { Block } from "./block.ts";
import { type Built, build, type Refused } from "./build.ts";
import { canJoin, carriedInto, looksAhead } from "./carry.ts";
import { findLostValue } from "./globals.ts";
import type { Language } from "./language.ts";

const SOURCE_FILE = /\.(?:go|rs|[ch](?:c|h|pp|xx)?|inc)$/;

export class Chain {
  /** Of the blocks that were meant to be in it, and do not compile there. */
  readonly errors: Map<Block, SnippetError> = new Map();
  blocks: Block[] = [];
  built: Built | undefined;
  readonly #earlier: readonly Block[];
  readonly #language: Language;
  readonly #workspace: Workspace;
  #driver: Driver | undefined;
  #hasEnded: boolean = false;

  constructor(earlier: readonly Block[], language: Language, workspace: Workspace) {
    this.#earlier = earlier;
    this.#language = language;
    this.#workspace = workspace;
  }

  has(block: Block): boolean {
    return !this.#hasEnded && (this.errors.has(block) || this.blocks.includes(block));
  }

  /** Builds the first of the blocks, and as many of the next as can go with it. */
  async plan(coming: readonly Block[]): Promise<void> {
    for (const block of coming) {
      const isFirst = block === coming[0];
      if (!isFirst && !canJoin(block, this.blocks, this.#carriedInto(this.blocks))) break;
      if (!isFirst && this.#isSourceChangedBetween(coming[0] as Block, block)) break;
      const problem =
        block.parts.find((part) => part.problem)?.problem ??
        findLostValue(this.#carriedInto([...this.blocks, block]), this.#earlier);
      if (problem) {
        this.errors.set(block, problem);
        break;
      }
      const tried =
        block.snippet.throws === undefined ? undefined : await this.#build([...this.blocks, block]);
      if (tried && "error" in tried && (tried.blamed ?? block) === block)
        this.errors.set(block, tried.error);
      else this.blocks.push(block);
    }
    for (const [position, block] of this.blocks.entries()) {
      if (!looksAhead(block, this.blocks.slice(position + 1))) continue;
      const start = this.blocks.slice(0, position + 1);
      if ("binary" in (await this.#build(start))) continue;
      this.blocks = start;
      break;
    }
    await this.#buildWhatCompiles();
  }

  /** Gives the exit status, which is 0 for a block that reached its end. */
  async run(block: Block): Promise<number> {
    this.#driver ??= this.#workspace.startDriver((requests, events) => [
      "env",
      `OCTOPROOF_REQUESTS=${requests}`,
      `OCTOPROOF_EVENTS=${events}`,
      this.built?.binary ?? "",
    ]);
    try {
      const { step, status } = (await this.#driver.request("")).at(-1) ?? {};
      // A "return" has left the scope in which the next blocks would have run.
      this.#hasEnded = step !== this.blocks.indexOf(block);
      return Number(status);
    } catch (thrown) {
      if (!(thrown instanceof Exit)) throw thrown;
      this.#hasEnded = block !== this.blocks.at(-1);
      return thrown.status;
    }
  }

  /** A program holds the saved files as they were when it was compiled. */
  #isSourceChangedBetween(first: Block, last: Block): boolean {
    const [start, end] = [first.snippet.index, last.snippet.index];
    return (this.#workspace.saved ?? []).some(
      ({ index, patch }) => index > start && index < end && SOURCE_FILE.test(patch?.name ?? ""),
    );
  }

  async #buildWhatCompiles(): Promise<void> {
    for (let last = this.blocks.at(-1); last; last = this.blocks.at(-1)) {
      const result = await this.#build(this.blocks);
      if ("binary" in result) {
        this.built = result;
        return;
      }
      // Only the last block is ever refused, so that no error is owed to code that follows it.
      const end = this.blocks.indexOf(result.blamed ?? last) + 1;
      if (end < this.blocks.length) this.blocks = this.blocks.slice(0, end);
      else {
        this.errors.set(last, result.error);
        this.blocks.pop();
      }
    }
  }

  #carriedInto(blocks: readonly Block[]): ReturnType<typeof carriedInto> {
    const own = blocks.flatMap(({ parts }) => parts).filter(({ kind }) => kind !== "test");
    return carriedInto(own, this.#earlier);
  }

  #build(blocks: readonly Block[]): Promise<Built | Refused> {
    return build({ blocks, carried: this.#carriedInto(blocks) }, this.#language, this.#workspace);
  }
}
