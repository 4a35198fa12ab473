// A post's HTML, CSS and scripts, in order, in one page. The scripts go through JavaScript's own session.
import { canonicalLanguage } from "../../../base/languages/names.ts";
import type { Demo, Outcome, SnippetError } from "../../../base/model/outcome.ts";
import {
  type DriverEvent,
  Interruption,
  type Session,
  type Workspace,
} from "../../../base/model/runner.ts";
import type { Snippet } from "../../../base/model/snippet.ts";
import { nameByContents } from "../../../base/text/hash.ts";
import { withoutMarks } from "../../results/traces.ts";
import { errorOf, problemsIn } from "../common/session.ts";
import type { Engine } from "../javascript/engine.ts";
import { importsOf, scriptSession, syntaxOf } from "../javascript/session.ts";
import type { Translation } from "../javascript/translate.ts";
import { readUnits } from "../javascript/units.ts";
import { type Bundle, bundleOf } from "./bundle.ts";
import { withCallReports } from "./calls.ts";
import { DEMO_VERSION, type DemoData, type Step, VIEWPORT } from "./step.ts";
import { blockOf, filesStep, inlineModules, isMarkup, markupStep, scriptStep } from "./steps.ts";
import { dropped, readStyles } from "./styles.ts";
import { Tab } from "./tab.ts";

/** A site's id counts up through the whole run, and a demo must be the same bytes in every build. */
const SITE_ID = /(?<=__octoproof\.(?:enter|argument)\()\d+/g;

interface Source extends Partial<Pick<Translation, "lineOf">> {
  readonly snippet: Snippet;
}

/** A place in a stack trace. */
type Frame = readonly [name: string, line: number, column: number];

export async function openSession(workspace: Workspace): Promise<Session> {
  const { saved = [] } = workspace;
  const snippets = workspace.snippets.filter(({ isTypesOnly }) => !isTypesOnly);
  const scripts = workspace.snippets.filter((snippet) => !isMarkup(snippet));
  const inline = snippets
    .filter(({ language }) => canonicalLanguage(language) === "html")
    .flatMap((snippet) =>
      inlineModules(snippet.code.text).map((text) => ({
        ...snippet,
        language: "mjs",
        code: { ...snippet.code, text },
      })),
    );
  const units = readUnits(scripts);
  const modules = [...units, ...readUnits(inline)];
  const syntax = await syntaxOf(modules, workspace);

  const sources = new Map<string, Source>();
  const steps: Step[] = [];
  const unsaved = [...saved];
  const published = new Set<string>();
  let bundle: Promise<Bundle | undefined> | undefined;
  let tab: Tab | undefined;
  let output = "";
  let isBlind = false;

  function open(): Tab {
    const runtime = syntax.jsx ? [syntax.jsx, `${syntax.jsx}/jsx-runtime`] : [];
    bundle ??= bundleOf(
      [
        ...importsOf(
          modules.filter(({ snippet }) => !snippet.isTypesOnly),
          workspace,
        ),
        ...runtime,
      ],
      workspace,
    );
    tab ??= new Tab(
      workspace,
      bundle.then((made) => made?.code ?? ""),
      snippets.some(({ demo }) => demo),
    );
    return tab;
  }

  /** An error is put at the running block's line, or else at that of the code in which it happened. */
  function placed(event: DriverEvent, running: Snippet): DriverEvent {
    const frames = ((event.frames ?? []) as Frame[]).filter(([name]) => sources.has(name));
    const [name = "", line = 0, column = 0] =
      frames.find(([each]) => sources.get(each)?.snippet === running) ?? frames[0] ?? [];
    const { snippet, lineOf } = sources.get(name) ?? {};
    if (!snippet) return event;
    return {
      ...event,
      line: lineOf ? lineOf(line, column) : line,
      within: snippet === running ? undefined : snippet.code.text,
    };
  }

  async function play(
    step: Step,
    snippet: Snippet,
    sites: readonly object[] = [],
  ): Promise<DriverEvent[]> {
    const due = unsaved.splice(0, unsaved.filter(({ index }) => index <= snippet.index).length);
    if (due.length > 0) {
      const files = await filesStep(due, syntax, (each, { lineOf }) =>
        sources.set(each.file ?? "", { snippet: each, lineOf }),
      );
      steps.push(files);
      await open().ask("play", files, []);
    }
    const played = await open().ask("play", step, sites);
    output += played.output;
    if (played.isOverflowing)
      throw new Interruption(
        "The block printed more than 100,000 characters",
        "Look for an endless loop, or print less.",
      );
    steps.push(step);
    // A post may show a package's warning on purpose.
    return played.events
      .filter(({ opening }) => !opening || !snippet.output?.text.includes(String(opening)))
      .map((event) => placed(event, snippet));
  }

  const engine: Engine = {
    takeMarkedOutput(): string {
      const taken = output;
      output = "";
      return taken;
    },
    async run({ unit: { snippet, isScript }, compiled, defines, sites }) {
      const step = scriptStep(
        withCallReports(compiled, isScript, defines),
        isScript,
        snippet,
        snippets,
      );
      sources.set(blockOf(snippet, snippets).name, { snippet, lineOf: compiled.lineOf });
      // A function of a saved file that is imported does not report its calls.
      isBlind ||= defines.length > 0 && snippet.file !== undefined;
      const events = await play(step, snippet, sites);
      return { events: events.with(-1, { ...events.at(-1), areCallsWatched: !isBlind }) };
    },
  };
  const javascript = scriptSession(workspace, units, syntax, engine);

  async function styleFlaws(text: string, isHtml: boolean): Promise<SnippetError[]> {
    const { written, errors } = readStyles(text, isHtml);
    const areKept =
      written.length > 0
        ? await open().ask(
            "areKept",
            written.map(({ probe }) => probe),
          )
        : [];
    return [...errors, ...dropped(written, areKept)];
  }

  async function runMarkup(snippet: Snippet): Promise<Outcome> {
    const step = await markupStep(snippet, snippets, syntax);
    sources.set(blockOf(snippet, snippets).name, { snippet });
    const events = await play(step, snippet);
    const flaws = await styleFlaws(snippet.code.text, step.kind === "html");
    const line = snippet.code.text.split("\n").findIndex((text) => /\/\/ ?=>/.test(text)) + 1;
    const unchecked = {
      text: '"=>" comments are not checked inside HTML',
      line,
      remedy: "Move the script to a js block.",
    };
    return {
      error: errorOf(events),
      output: withoutMarks(engine.takeMarkedOutput()),
      flaws: [...flaws, ...problemsIn(events, "flaw")],
      notes: [...problemsIn(events, "note"), ...(line > 0 ? [unchecked] : [])],
      called: events.flatMap(({ called = [] }) => called as string[]),
    };
  }

  /** Its files are named by their contents. Each is given once, though several demos may have it. */
  async function demoSoFar(): Promise<Pick<Outcome, "demo" | "files">> {
    const files: Record<string, string> = {};
    const add = (contents: string | Buffer, ending: string): string => {
      const name = nameByContents(contents, `.${ending}`);
      if (!published.has(name)) files[name] = Buffer.from(contents).toString("base64");
      published.add(name);
      return name;
    };
    const [{ png, height, text }, made] = [await open().picture(), await bundle];
    const packages = made && add(made.code, "js");
    const data: DemoData = { version: DEMO_VERSION, bundle: packages, jsx: syntax.jsx, steps };
    const page = add(JSON.stringify(data).replace(SITE_ID, "0"), "json");
    const demo: Demo = {
      page,
      bundle: packages,
      picture: add(png, "png"),
      width: VIEWPORT.width,
      height,
      text,
    };
    return { demo, files };
  }

  return {
    comparable: javascript.comparable,
    async prepare(snippet): Promise<void> {
      await Promise.all([
        snippet.isTypesOnly || open().ready(),
        isMarkup(snippet) || javascript.prepare?.(snippet),
      ]);
    },
    async run(snippet): Promise<Outcome> {
      const sheets = unsaved.filter(
        ({ index, file }) => index < snippet.index && file?.endsWith(".css"),
      );
      const outcome: Outcome = await (isMarkup(snippet)
        ? runMarkup(snippet)
        : (javascript.run?.(snippet) ?? {}));
      if (snippet.isTypesOnly) return outcome;
      const flaws = [...(outcome.flaws ?? [])];
      for (const { code } of sheets)
        flaws.push(
          ...(await styleFlaws(code.text, false)).map((flaw) => ({ ...flaw, within: code.text })),
        );
      const loaded = [...(outcome.loaded ?? []), ...Object.keys((await bundle)?.inputs ?? {})];
      const isShown = snippet.demo && (!outcome.error || snippet.throws !== undefined);
      return { ...outcome, flaws, loaded, ...(isShown && (await demoSoFar())) };
    },
    close: () => tab?.close(),
  };
}
