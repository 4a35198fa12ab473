import path from "node:path";
import { siteUrl } from "../base/model/settings.ts";
import type { BlogOptions } from "../base/model/site.ts";
import { count } from "../base/text/wording.ts";
import { type Assembled, assemble, type Hooks, writeBlog } from "../pipeline.ts";
import { loadEleventy } from "../site/eleventy/load.ts";
import type { Playground } from "../site/playground/outputs.ts";
import type { Reason, Selection } from "../site/select/select.ts";
import { objectionTo } from "../site/write/output-folder.ts";
import { type Invocation, UsageError } from "./command.ts";
import { print, printDiagnostics, progress } from "./terminal.ts";

const NAMED_FILES = 5;

export async function run({ root, cwd, has, value }: Invocation): Promise<number> {
  const out = value("out") ?? path.relative(cwd, path.join(root, "_site"));
  const folder = path.resolve(cwd, out);
  const objection = objectionTo(folder, root);
  if (objection)
    throw new UsageError(
      `The site cannot be written to "${out}": ${objection}. Choose another --out.`,
    );
  const url = siteUrl.optional().safeParse(value("url"));
  if (!url.success)
    throw new UsageError(`--url cannot be "${value("url")}". ${url.error.issues[0]?.message}`);

  const options = {
    url: url.data,
    drafts: has("drafts"),
    future: has("future"),
    test: !has("no-test"),
    cache: !has("no-cache"),
    strict: has("strict"),
  };
  const { site } = await build(root, folder, options);
  const unlisted = site.unlisted?.length ? `, with ${site.unlisted.length} more unlisted,` : "";
  print(
    `Built ${count(site.posts.length, "post")} and ${count(site.pages.length, "page")}${unlisted} in ${out || "."} (${(performance.now() / 1000).toFixed(1)} s).`,
  );
  return 0;
}

/** Builds into `folder`, and says what it tested and left out. */
export async function build(
  root: string,
  folder: string,
  options: BlogOptions,
  hooks: Hooks = {},
): Promise<Assembled> {
  const assembled = await assemble(root, options, {
    progress,
    meanwhile: () => loadEleventy(root),
    ...hooks,
  });
  const { site, blog, warnings } = assembled;
  printDiagnostics(warnings);
  await writeBlog(site, folder);
  printDiagnostics(blog.gate.takeWarnings());
  if (options.cache !== false && assembled.tested.length > 0) {
    const { pruneVerdicts } = await import("../snippets/run/cache.ts");
    pruneVerdicts(
      root,
      blog.found.sources.map(({ file }) => file),
    );
  }
  for (const line of summarise(assembled)) print(line);
  return assembled;
}

function summarise({ blog, tested, playgrounds }: Assembled): string[] {
  const statuses = tested.flatMap(({ verdicts }) =>
    [...verdicts.values()].map(({ status, known }) => (known?.frozenOn ? "frozen" : status)),
  );
  const [passed, frozen, doubted, skipped] = ["passed", "frozen", "doubted", "skipped"].map(
    (wanted) => statuses.filter((status) => status === wanted).length,
  );
  const counts = [
    `${passed} passed`,
    frozen && `${frozen} frozen`,
    doubted && `${doubted} in doubt`,
    skipped && `${skipped} skipped`,
  ];
  const reasons = describeLeftOut(blog);
  return [
    ...(statuses.length > 0 ? [`Snippets: ${counts.filter(Boolean).join(", ")}.`] : []),
    ...describePlaygrounds([...playgrounds.values()]),
    ...(reasons.length > 0 ? [`Left out: ${reasons.join(", ")}.`] : []),
  ];
}

function describePlaygrounds(playgrounds: readonly Playground[]): string[] {
  const amount = playgrounds.flatMap(({ programs }) =>
    programs.flatMap(({ runnable }) => runnable),
  ).length;
  const reasons = playgrounds.flatMap(({ refusals }) => refusals.map(({ reason }) => reason));
  if (amount + reasons.length === 0) return [];
  const rest =
    reasons.length > 0 ? ` "octoproof playground" says why not ${reasons.length} more.` : "";
  const installs = new Set(reasons.flatMap((reason) => /npm install .*/.exec(reason) ?? []));
  return [
    `Readers can run ${count(amount, "block")}.${rest}`,
    ...[...installs].map((line) => `For more of them: ${line}`),
  ];
}

function describeLeftOut({ leftOut, copies: { held } }: Selection): string[] {
  const amountOf = (wanted: Reason): number =>
    [...leftOut.values()].filter((reason) => reason === wanted).length;
  const named = [...held.slice(0, NAMED_FILES), ...(held.length > NAMED_FILES ? ["..."] : [])];
  const rows: readonly (readonly [amount: number, noun: string, rest: string])[] = [
    [amountOf("draft"), "draft", "(see --drafts)"],
    [amountOf("unpublished"), "post", "with published: false (see --drafts)"],
    [amountOf("doubtful"), "post", "that may be private (see --drafts)"],
    [amountOf("future"), "post", "dated in the future (see --future)"],
    [held.length, "file", `(${named.join(", ")})`],
  ];
  return rows.flatMap(([amount, noun, rest]) =>
    amount > 0 ? `${count(amount, noun)} ${rest}` : [],
  );
}
