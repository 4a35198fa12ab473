import { isSafeSegment } from "../base/model/address.ts";
import { error, type Location, type Report, warning } from "../base/model/diagnostic.ts";
import type { FenceOptions } from "../base/model/fence.ts";
import { LIMITS } from "../base/model/limits.ts";
import { closest, suggest } from "../base/text/wording.ts";
import { readRanges, takeForeignOptions } from "./foreign-options.ts";

interface OptionReader {
  /** `undefined` for a value that it cannot take. */
  read(value: string): unknown;
  advice(value: string): string;
}

const TEST_MODES: readonly string[] = ["run", "syntax", "types", "skip"];
const MILLISECONDS: Readonly<Record<string, number>> = { ms: 1, s: 1000, m: 60_000 };

const AS_A_TITLE = 'If it is part of a title, write title:"...".';

const anyText: OptionReader = {
  read: (value) => value || undefined,
  advice: () => "Give it a value.",
};
const yesOrNo: OptionReader = {
  read: (value) => (/^(true|false)$/i.test(value) ? /^t/i.test(value) : undefined),
  advice: () => "Use true or false.",
};

const lineRanges: OptionReader = {
  read: readRanges,
  advice: () => "Use lines and ranges, as in mark:2,4-6.",
};

const savedName: OptionReader = {
  read: (value) => (value.split("/").every(isSafeSegment) ? value : undefined),
  advice: () => "Use a name inside the scratch folder, as in file:lib/money.py.",
};

const DISPLAY_OPTIONS: Readonly<Record<string, OptionReader>> = {
  lang: anyText,
  // An empty one keeps the name of a saved file from being shown.
  title: { ...anyText, read: (value) => value },
  url: anyText,
  link_text: anyText,
  linenos: yesOrNo,
  start: {
    read: (value) => (/^\d{1,9}$/.test(value) ? Number(value) : undefined),
    advice: () => "Use a line number, as in start:10.",
  },
  mark: lineRanges,
  ins: lineRanges,
  del: lineRanges,
  hide: lineRanges,
  alt: anyText,
  render: yesOrNo,
  demo: yesOrNo,
  output: yesOrNo,
  show: {
    read: (value) => (value === "output" ? value : undefined),
    advice: () => "Use show:output.",
  },
};

const TEST_OPTIONS: Readonly<Record<string, OptionReader>> = {
  test: {
    read: (value) => (TEST_MODES.includes(value) ? value : undefined),
    advice: (value) => suggest(value, TEST_MODES),
  },
  throws: anyText,
  session: anyText,
  hidden: yesOrNo,
  file: savedName,
  patch: savedName,
  needs: {
    read: (value) => (/^[^,]+(,[^,]+)*$/.test(value) ? value.split(",") : undefined),
    advice: () => "List programs with commas and no spaces, as in needs:nc,tmux.",
  },
  timeout: { read: readDuration, advice: () => "Use a time up to a day: 500ms, 30s or 2m." },
};

const OPTIONS: ReadonlyMap<string, OptionReader> = new Map(
  Object.entries({ ...DISPLAY_OPTIONS, ...TEST_OPTIONS }),
);

/** Not the start of an address, or of a name such as `Foo::Bar`. */
const OPTION_NAME = /([A-Za-z_]+):(?!\/\/|:)/;
const QUOTED_VALUE = /"(?:[^"\\]|\\.)*"(?!\S)|'[^']*'(?!\S)/;
/** An option with its value, or else a plain word. */
const WORD = new RegExp(`${OPTION_NAME.source}(${QUOTED_VALUE.source}|\\S*)|\\S+`, "g");

export function parseFenceOptions(info: string, at: Location, report: Report): FenceOptions {
  if (info.length > LIMITS.fenceInfoLength) {
    const message = `The line that opens this block is over ${LIMITS.fenceInfoLength} characters`;
    report(error(at, message, "Start the code on the next line."));
    return { language: "" };
  }
  const foreign = takeForeignOptions(info);
  for (const word of foreign.unknown) {
    const meant = testOptionMeant(word);
    const remedy = `${meant ? `Did you mean ${meant}?` : "Remove it."} ${AS_A_TITLE}`;
    report({
      ...warning(at, `The fence option ${word} means nothing here`, remedy),
      group: `option ${word.replace(/=.*/s, "")}`,
    });
  }
  const options: Record<string, unknown> = {};
  const words: string[] = [];
  for (const [word, key, written = ""] of foreign.rest.matchAll(WORD)) {
    const value = unquote(written);
    const reader = OPTIONS.get(key ?? "");
    // "Example file: one" is a title, but "test: run" is an option with a stray space.
    const isProse =
      written === "" && !(key === "test" && /\btest: +(run|syntax|types|skip)\b/.test(info));
    if (key === undefined || isProse) words.push(word);
    else if (reader) {
      options[key] = reader.read(value);
      const problem = Object.hasOwn(TEST_OPTIONS, key) ? error : warning;
      if (options[key] === undefined)
        report(problem(at, `"${word}" is not valid`, reader.advice(value)));
    } else if (!reportMisspelling(key, value, at, report)) words.push(word);
  }

  const { lang, ...named } = options;
  const written = String(lang ?? words.shift() ?? "").toLowerCase();
  if (named.patch !== undefined) checkPatch(named, written, at, report);
  const isTwoslash = words[0] === "twoslash" && /^[jt]sx?$|^(java|type)script$/.test(written);
  if (isTwoslash) words.shift();
  if (!("test" in named) && foreign.unknown.length === 0)
    reportTitleMeantAsOption(words, at, report);
  const urlAt = words.findIndex(
    (word, index) => /^https?:\/\//i.test(word) || (index > 0 && /^\/\S/.test(word)),
  );
  return {
    language: written.replace(/^\{\.?(.+)\}$/, "$1"),
    title: words.slice(0, urlAt < 0 ? undefined : urlAt).join(" ") || undefined,
    url: words[urlAt],
    link_text: urlAt < 0 ? undefined : words.slice(urlAt + 1).join(" ") || undefined,
    ...byShownNumbers(foreign.options, Number(named.start ?? foreign.options.start ?? 1)),
    ...(written === "diff" && foreign.options.language && { isDiff: true, test: "skip" }),
    ...(isTwoslash && { isTwoslash }),
    ...(named.show !== undefined && !named.patch && { test: foreign.options.test ?? "run" }),
    ...named,
  };
}

/** Among other words, a bare "test" or "run" is part of a title. */
function reportTitleMeantAsOption(words: readonly string[], at: Location, report: Report): void {
  for (const word of words.filter((each) => words.length === 1 || each.startsWith("{"))) {
    const meant = testOptionMeant(word);
    const message = `"${word}" is taken as the block's title, and tests nothing`;
    if (meant) report(warning(at, message, `Did you mean ${meant}? ${AS_A_TITLE}`));
  }
}

/** Our spelling of `test`, `run`, `{test:run}`, `test=run` or `file="a.js"`. */
function testOptionMeant(word: string): string | undefined {
  const [key = "", written = ""] = word.replace(/^\{\.?|[,}]+$/g, "").split(/ ?[:=] ?(.*)/s);
  const value = unquote(written);
  if (["test", "run"].includes(key) && ["", "true"].includes(value)) return "test:run";
  if (!Object.hasOwn(TEST_OPTIONS, key) || TEST_OPTIONS[key]?.read(value) === undefined)
    return undefined;
  return /\s/.test(value) ? formatOption(key, value) : `${key}:${value}`;
}

/** Takes out the options that cannot go together. */
function checkPatch(
  options: Record<string, unknown>,
  language: string,
  at: Location,
  report: Report,
): void {
  if (language !== "diff" && language !== "patch") {
    const remedy = `Call it diff, or diff lang="${language || "js"}". To save a whole file, use file:.`;
    report(warning(at, "patch: changes nothing, since this is not a diff fence", remedy));
    delete options.patch;
  } else if (options.file !== undefined || (options.test ?? "skip") !== "skip") {
    const other = options.file === undefined ? `test:${options.test}` : "file:";
    const remedy = `Remove ${other} here. To test the changed file, import or run it in a later block.`;
    report(
      error(at, `A diff with patch: only changes its file, so it cannot have ${other}`, remedy),
    );
    delete options.test;
  }
}

function byShownNumbers(options: Partial<FenceOptions>, start: number): Partial<FenceOptions> {
  const shifted = (["mark", "ins", "del"] as const).flatMap((key) =>
    options[key] ? [[key, options[key].map((range) => range.map((line) => line + start - 1))]] : [],
  );
  return { ...options, ...Object.fromEntries(shifted) };
}

/** A slip that would leave code untested is an error; any other is a warning. */
function reportMisspelling(key: string, value: string, at: Location, report: Report): boolean {
  const likely = closest(
    key,
    [...OPTIONS.keys()].filter((name) => !/^(ins|del|hide|alt|demo|output|patch|show)$/.test(name)),
  );
  if (!likely || OPTIONS.get(likely)?.read(value) === undefined) return false;
  const problem = likely === "test" ? error : warning;
  report(problem(at, `Unknown fence option "${key}"`, `Did you mean "${likely}:${value}"?`));
  return true;
}

/** Separates a tag's plain words from its `key:value` options, which stay as they were written. */
export function splitOptions(args: string): { words: string[]; options: string[] } {
  const parts = [...args.matchAll(WORD)];
  return {
    words: parts.filter(([, , value]) => !value).map(([word]) => word),
    options: parts.filter(([, , value]) => value).map(([option]) => option),
  };
}

/** An option that `parseFenceOptions` reads back as the same value. */
export function formatOption(key: string, value: string): string {
  return `${key}:"${value.replace(/["\\]/g, "\\$&")}"`;
}

function unquote(value: string): string {
  if (/^".*"$/s.test(value)) return value.slice(1, -1).replace(/\\(["\\])/g, "$1");
  return /^'.*'$/s.test(value) ? value.slice(1, -1) : value;
}

function readDuration(value: string): number | undefined {
  const [, amount, unit = "s"] = /^(\d+(?:\.\d+)?)(ms|s|m)?$/.exec(value) ?? [];
  const milliseconds = Number(amount) * (MILLISECONDS[unit] ?? 0);
  return milliseconds > 0 && milliseconds <= 86_400_000 ? milliseconds : undefined;
}
