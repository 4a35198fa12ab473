import path from "node:path";
import { loadEleventy } from "../eleventy/api.ts";
import type { BlogOptions } from "../model/site.ts";
import { count } from "../model/wording.ts";
import { type Assembled, assemble } from "../pipeline.ts";
import { siteUrl } from "../read/settings-schema.ts";
import { objectionTo } from "../write/output-folder.ts";
import { writeSite } from "../write/write-site.ts";
import { type Invocation, UsageError } from "./command.ts";
import { print, printDiagnostics, progress } from "./terminal.ts";

export async function run({ root, has, value }: Invocation): Promise<number> {
  const out = value("out") ?? "_site";
  const objection = objectionTo(out, root);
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
  const { site } = await build(root, path.resolve(root, out), options);
  print(
    `Built ${count(site.posts.length, "post")} and ${count(site.pages.length, "page")} in ${out} (${(performance.now() / 1000).toFixed(1)} s).`,
  );
  return 0;
}

/** Builds into `folder`, and says what it tested and left out. */
export async function build(
  root: string,
  folder: string,
  options: BlogOptions,
): Promise<Assembled> {
  const assembled = await assemble(root, options, { progress, meanwhile: loadEleventy });
  const { site, blog, warnings } = assembled;
  printDiagnostics(warnings);
  await writeSite(site, folder);
  if (options.cache !== false && assembled.tested.length > 0) {
    const { pruneVerdicts } = await import("../snippets/cache.ts");
    pruneVerdicts(
      root,
      blog.found.sources.map(({ file }) => file),
    );
  }
  for (const line of summarise(assembled)) print(line);
  return assembled;
}

function summarise({ blog: { leftOut }, tested }: Assembled): string[] {
  const statuses = tested.flatMap(({ verdicts }) =>
    [...verdicts.values()].map(({ status }) => status),
  );
  const [passed, doubted, skipped] = ["passed", "doubted", "skipped"].map(
    (wanted) => statuses.filter((status) => status === wanted).length,
  );
  const counts = [
    `${passed} passed`,
    doubted && `${doubted} in doubt`,
    skipped && `${skipped} skipped`,
  ];
  const reasons = [
    leftOut.drafts && `${count(leftOut.drafts, "draft")} (see --drafts)`,
    leftOut.unpublished &&
      `${count(leftOut.unpublished, "post")} with published: false (see --drafts)`,
    leftOut.future && `${count(leftOut.future, "post")} dated in the future (see --future)`,
  ].filter(Boolean);
  return [
    ...(statuses.length > 0 ? [`Snippets: ${counts.filter(Boolean).join(", ")}.`] : []),
    ...(reasons.length > 0 ? [`Left out: ${reasons.join(", ")}.`] : []),
  ];
}
