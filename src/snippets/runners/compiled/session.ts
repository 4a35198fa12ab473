import type { Outcome, Session, Snippet, SnippetError, Workspace } from "../../../model/runner.ts";
import { withoutMarks } from "../../results/recording.ts";
import { type Block, readBlocks, statementsOf } from "./block.ts";
import { type Built, build, lineIn, type Refused } from "./build.ts";
import { carriedInto } from "./carry.ts";
import { Chain } from "./chain.ts";
import type { Language } from "./language.ts";
import { claimsOf, comparable, endingOf } from "./observe.ts";

const LOST_VARIABLE =
  "Variables end where a declaration is replaced, where a whole program stands, and at an exit. Declare it again in this block.";

export class CompiledSession implements Session {
  readonly comparable: (text: string) => string = comparable;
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
  }

  async prepare(snippet: Snippet): Promise<void> {
    const block = this.#blockOf(snippet);
    const main = block.isProgram ? await this.#buildProgram(block) : await this.#buildChain(block);
    const hasTests = "binary" in main && block.parts.some(({ kind }) => kind === "test");
    this.#ready = hasTests ? [main, await this.#buildAlone(block, true)] : [main];
  }

  async checkSyntax(snippet: Snippet): Promise<SnippetError | undefined> {
    this.#ready = await this.#parse(this.#blockOf(snippet));
    return this.#refusalOf(this.#blockOf(snippet));
  }

  async run(snippet: Snippet): Promise<Outcome> {
    const [block, language, workspace] = [this.#blockOf(snippet), this.#language, this.#workspace];
    const refusal = this.#refusalOf(block);
    const builds = this.#ready.filter((each) => "binary" in each);
    const [main, tests] = builds;
    if (refusal || !main) return { error: refusal };

    const status = await (this.#chain?.run(block) ?? workspace.execute([main.binary]));
    const ending = endingOf(status, workspace.takeMarkedOutput(), block, main, language);
    const late = tests && !ending.error ? await this.#runTests(block, tests) : { marked: "" };
    const error = ending.error ?? late.error;
    return {
      error,
      claims: claimsOf(block, builds, ending.marked + late.marked, error, language),
      output: withoutMarks(ending.marked),
      epilogue: withoutMarks(late.marked),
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

  #refusalOf(block: Block): SnippetError | undefined {
    const error = this.#ready.find((each) => "error" in each)?.error;
    if (!error) return undefined;
    this.#refused.add(block);
    const lost = this.#before(block)
      .filter((each) => !this.#chain?.blocks.includes(each))
      .flatMap(statementsOf)
      .flatMap(({ names }) => names);
    const unknown =
      /(?:undefined: |cannot find value `|identifier ')(\w+)|(\w+)['’] (?:undeclared|was not)/;
    const name = unknown.exec(error.text)?.slice(1).join("");
    return name && lost.includes(name) ? { ...error, remedy: LOST_VARIABLE } : error;
  }

  #buildAlone(block: Block, isForTests: boolean): Promise<Built | Refused> {
    const carried = carriedInto(block.parts, this.#before(block));
    return build({ blocks: [block], carried, isForTests }, this.#language, this.#workspace);
  }

  /** It is first compiled just as it is written, since a watch could hide an error. */
  async #buildProgram(block: Block): Promise<Built | Refused> {
    this.#chain = undefined;
    const attempt = (
      carried: ReturnType<typeof carriedInto>,
      isWatched: boolean,
    ): ReturnType<typeof build> =>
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

  async #parse(block: Block): Promise<(Built | Refused)[]> {
    const { syntax } = this.#language;
    if (!syntax) return [await this.#buildAlone(block, false)];
    const parser: Language = {
      ...this.#language,
      compile: async (job, workspace) =>
        (await this.#language.compile(job, workspace)).filter(syntax.counts),
    };
    const source = syntax.wrap?.(block.code);
    if (source === undefined)
      return [await build({ blocks: [block], carried: [] }, parser, this.#workspace, false)];
    const binary = `${this.#workspace.temporary}/main`;
    const job = { source, binary, isForTests: false, needsSupport: false };
    const lastLine = block.code.trimEnd().split("\n").length;
    return (await parser.compile(job, this.#workspace)).map(({ text, lines: [line = 1] }) => ({
      error: { text, line: Math.min(line, lastLine) },
    }));
  }

  async #runTests(block: Block, built: Built): Promise<{ error?: SnippetError; marked: string }> {
    const { tests } = this.#language;
    const status = await this.#workspace.execute([built.binary, ...(tests?.arguments ?? [])]);
    const marked = this.#workspace.takeMarkedOutput();
    const failure = status === 0 ? undefined : tests?.failureIn(withoutMarks(marked));
    if (!failure) return endingOf(status, marked, block, built, this.#language);
    return { marked, error: { text: failure.text, line: lineIn(block, failure, built.source) } };
  }
}
