import { checkReadings, withoutElisions } from "../../../base/languages/syntax/fragments.ts";
import { lastLineOf } from "../../../base/languages/syntax/tree.ts";
import type { Outcome, SnippetError } from "../../../base/model/outcome.ts";
import type { Session, Workspace } from "../../../base/model/runner.ts";
import type { Snippet } from "../../../base/model/snippet.ts";
import { withoutMarks } from "../../results/traces.ts";
import { type Block, definitionsOf, type Part, readBlocks, statementsOf } from "./block.ts";
import { type Built, build, lineIn, type Refused } from "./build.ts";
import { carriedInto } from "./carry.ts";
import { Chain } from "./chain.ts";
import { placeGlobals } from "./globals.ts";
import type { Language } from "./language.ts";
import { claimsOf, comparable, endingOf } from "./observe.ts";

const LOST_VARIABLE =
  "Variables end where a declaration is replaced, where a whole program stands, where a diff changes a source file, and at an exit. Declare it again in this block.";

export class CompiledSession implements Session {
  readonly comparable: (text: string) => string;
  readonly #language: Language;
  readonly #workspace: Workspace;
  readonly #blocks: readonly Block[];
  /** Those that did not compile. Nothing of them is carried. */
  readonly #refused: Set<Block> = new Set();
  #chain: Chain | undefined;
  /** What `prepare` made of the block that is about to run: its program, and then that of its tests. */
  #ready: readonly (Built | Refused)[] = [];

  constructor(language: Language, workspace: Workspace) {
    this.#language = language;
    this.#workspace = workspace;
    this.#blocks = readBlocks(workspace.snippets, language);
    placeGlobals(this.#blocks, language);
    this.comparable = (text) => comparable(language.comparable?.(text) ?? text);
  }

  async prepare(snippet: Snippet): Promise<void> {
    const block = this.#blockOf(snippet);
    const main = block.isProgram ? await this.#buildProgram(block) : await this.#buildChain(block);
    const hasTests = "binary" in main && block.parts.some(({ kind }) => kind === "test");
    this.#ready = hasTests ? [main, await this.#buildTests(block)] : [main];
  }

  async checkSyntax(snippet: Snippet): Promise<SnippetError | undefined> {
    const { text } = snippet.code;
    const error = await checkReadings([text, withoutElisions(text)], (code) =>
      this.#parse(snippet, code),
    );
    if (error) this.#refused.add(this.#blockOf(snippet));
    return error;
  }

  async run(snippet: Snippet): Promise<Outcome> {
    const [block, language, workspace] = [this.#blockOf(snippet), this.#language, this.#workspace];
    const refusal = this.#refusalOf(block);
    const builds = this.#ready.filter((each) => "binary" in each);
    const [main, tests] = builds;
    if (refusal || !main) return { error: refusal, followsFailure: this.#usesRefused(block) };

    const status = await (this.#chain?.run(block) ?? workspace.execute([main.binary]));
    const ending = endingOf(status, workspace.takeMarkedOutput(), block, main, language);
    const late = tests && !ending.error ? await this.#runTests(block, tests) : { marked: "" };
    const error = ending.error ?? late.error;
    return {
      error,
      claims: claimsOf(block, builds, ending.marked + late.marked, error, language),
      output: withoutMarks(ending.marked),
      epilogue: withoutMarks(late.marked),
      defines: definitionsOf(block),
      hasTentativeWatches: block.sites.some(({ isFirm }) => !isFirm),
    };
  }

  #blockOf(snippet: Snippet): Block {
    return this.#blocks[this.#workspace.snippets.indexOf(snippet)] as Block;
  }

  #before(block: Block): Block[] {
    const earlier = this.#blocks.slice(0, this.#blocks.indexOf(block));
    return earlier.filter((each) => !this.#refused.has(each));
  }

  #usesRefused(block: Block): boolean {
    const namesOf = ({ parts }: Block): string[] => parts.flatMap(({ names }) => names);
    const known = [...this.#before(block), block].flatMap(namesOf);
    const missing = [...this.#refused]
      .filter(({ snippet }) => snippet.throws === undefined)
      .flatMap(namesOf)
      .filter((name) => !known.includes(name));
    return block.parts.some(({ mentions }) => mentions.some((name) => missing.includes(name)));
  }

  #refusalOf(block: Block): SnippetError | undefined {
    const error = this.#ready.find((each) => "error" in each)?.error;
    if (!error) return undefined;
    this.#refused.add(block);
    const lost = this.#before(block)
      .filter((each) => !this.#chain?.blocks.includes(each))
      .flatMap(statementsOf)
      .flatMap(({ names }) => names);
    const { line = 0 } = error;
    const declared = block.parts.flatMap(({ names }) => names);
    const usesLost = block.parts
      .filter(({ node }) => line >= node.line && line <= lastLineOf(node))
      .some(({ mentions }) =>
        mentions.some((name) => lost.includes(name) && !declared.includes(name)),
      );
    return usesLost ? { ...error, remedy: LOST_VARIABLE } : error;
  }

  #buildTests(block: Block): Promise<Built | Refused> {
    const carried = carriedInto(block.parts, this.#before(block));
    return build({ blocks: [block], carried, isForTests: true }, this.#language, this.#workspace);
  }

  /** It is first compiled just as it is written, since a watch could hide an error. */
  async #buildProgram(block: Block): Promise<Built | Refused> {
    this.#chain = undefined;
    const attempt = (carried: Part[], isWatched: boolean): Promise<Built | Refused> =>
      build({ blocks: [block], carried }, this.#language, this.#workspace, isWatched);
    const available = carriedInto(block.parts, this.#before(block));
    const alone = await attempt([], false);
    const carried = "error" in alone ? available : [];
    const plain = carried.length > 0 ? await attempt(carried, false) : alone;
    return "error" in plain || block.watches.length === 0 ? plain : attempt(carried, true);
  }

  async #buildChain(block: Block): Promise<Built | Refused> {
    if (!this.#chain?.has(block)) {
      this.#chain = new Chain(this.#before(block), this.#language, this.#workspace);
      await this.#chain.plan(this.#blocks.slice(this.#blocks.indexOf(block)));
    }
    const error = this.#chain.errors.get(block);
    return error ? { error } : (this.#chain.built as Built);
  }

  async #parse(snippet: Snippet, text: string): Promise<SnippetError | undefined> {
    const { accepts, asFile, compile, parseOnly = compile } = this.#language;
    if (accepts?.(text)) return undefined;
    const [block] = readBlocks(
      [{ ...snippet, code: { ...snippet.code, text } }],
      this.#language,
    ) as [Block];
    if (asFile) {
      const job = { source: asFile(block.code), binary: `${this.#workspace.temporary}/main` };
      const [problem] = await parseOnly({ ...job, edition: snippet.edition });
      const lastLine = text.trimEnd().split("\n").length;
      return problem && { text: problem.text, line: Math.min(problem.lines[0] ?? 1, lastLine) };
    }
    placeGlobals([block], this.#language);
    const layout = {
      blocks: [block],
      carried: carriedInto(block.parts, this.#before(this.#blockOf(snippet))),
    };
    const built = await build(
      layout,
      { ...this.#language, compile: parseOnly },
      this.#workspace,
      false,
    );
    return "error" in built ? built.error : undefined;
  }

  async #runTests(block: Block, built: Built): Promise<{ error?: SnippetError; marked: string }> {
    const { tests } = this.#language;
    const status = await this.#workspace.execute([
      built.binary,
      ...(tests?.argumentsFor(block.snippet) ?? []),
    ]);
    const marked = this.#workspace.takeMarkedOutput();
    const failure = status === 0 ? undefined : tests?.failureIn(withoutMarks(marked));
    if (!failure) return endingOf(status, marked, block, built, this.#language);
    return { marked, error: { text: failure.text, line: lineIn(block, failure, built.source) } };
  }
}
