import path from "node:path";
import { SiteUrl } from "../../base/model/address.ts";
import { asWarning, type Report, startOf, warning } from "../../base/model/diagnostic.ts";
import type { Proofs } from "../../base/model/proof.ts";
import type { Output, Page, Post, Site } from "../../base/model/site.ts";
import { compareNames } from "../../base/text/wording.ts";
import { findStandInAt } from "../../read/formats/stand-ins.ts";
import { type Identity, identifyAll } from "../../read/records/identity.ts";
import type { Annotation } from "../../render/html/proof-mark.ts";
import { placeDemos } from "../demos/outputs.ts";
import { type Playground, placePlayground } from "../playground/outputs.ts";
import { placeResults } from "../results/outputs.ts";
import { pathsOfAttachment } from "../select/copies.ts";
import type { Candidates, Selection } from "../select/select.ts";
import { resolveConflicts } from "./conflicts.ts";
import { storedContent } from "./content.ts";
import { type Ledger, ledgerOutput } from "./ledger.ts";

export interface SiteInputs extends Candidates, Selection {
  /** In a deploy, the ledger of the site that this one replaces. */
  readonly live?: Ledger;
  /** By file. */
  readonly proofs: ReadonlyMap<string, Proofs>;
  readonly playgrounds: ReadonlyMap<string, Playground>;
  /** Only the preview has these. */
  readonly annotations?: ReadonlyMap<string, Annotation>;
}

/** Puts the posts together, and lets each plugin add to the result. */
export async function createSite(inputs: SiteInputs, report: Report): Promise<Site> {
  const { project, options, found, shown, copies, gate, published, proofs, playgrounds, live } =
    inputs;
  const { root, settings, plugins, fingerprint } = project;
  const url = new SiteUrl(settings.url);
  const identities = identifyAll(
    shown.map(({ entry }) => entry),
    published,
    found.sources,
    url,
  );
  const drafts = new Set(found.sources.flatMap(({ file, kind }) => (kind === "draft" ? file : [])));
  const posts: Post[] = [];
  const pages: Page[] = [];
  const outputs: Output[] = [];
  const beside: Output[] = [];
  /** By path, since several posts can emit one file. */
  const emitted = new Map<string, Output>();

  for (const compiled of shown) {
    const { entry, file } = compiled;
    const { id, paths, displaces } = identities.get(entry) as Identity;
    if (displaces) {
      const message = `Its address ${entry.path} was once that of ${displaces.includes("/") ? displaces : "a retired post"}, so old links to that now lead here`;
      report(
        warning(startOf(file), message, "If that is not meant, change its slug or permalink."),
      );
    }
    const playground = playgrounds.get(file);
    const placed = playground && placePlayground(playground, project);
    for (const output of placed?.outputs ?? []) emitted.set(output.path, output);
    const own = proofs.get(file);
    const demos =
      own && Object.values(own).some(({ demo }) => demo)
        ? placeDemos(file, own, project, url)
        : undefined;
    for (const output of demos?.outputs ?? []) emitted.set(output.path, output);
    const circumstances = { project, gate, isPreview: options.preview === true, report };
    const results =
      compiled.snippets[0]?.exchange && placeResults(compiled, own ?? {}, circumstances);
    for (const output of results?.outputs ?? []) emitted.set(output.path, output);
    const additions = {
      proofs: own,
      buttons: placed?.buttons,
      demos: demos?.html,
      results,
      annotation: inputs.annotations?.get(file),
    };
    const content = storedContent(compiled, settings.words, additions);
    const oldPaths = paths.filter((each) => each !== entry.path);
    const { date } = entry;
    const isDraft = !entry.published || drafts.has(file);
    // Node 20 gives each copy made by spreading a shape of its own, which slows every later step.
    if (!date || file.startsWith("content/pages/"))
      pages.push(Object.assign({}, entry, { content, oldPaths }));
    else posts.push(Object.assign({}, entry, { date, content, oldPaths, id, isDraft }));
    for (const [sitePath, stored] of Object.entries(compiled.emitted ?? {}))
      emitted.set(sitePath, { path: sitePath, source: file, copy: path.resolve(root, stored) });
    for (const source of copies.attachments.get(file) ?? []) {
      const [own, other] = pathsOfAttachment(entry, source);
      const copy = path.join(root, source);
      outputs.push({ path: own, source, copy });
      if (other) beside.push({ path: other, source, copy, isFallback: true });
    }
  }
  posts.sort((a, b) => b.date.instant - a.date.instant || compareNames(b.file, a.file));

  let site: Site = {
    root,
    settings,
    options,
    fingerprint,
    url,
    posts: posts.filter(({ isUnlisted }) => !isUnlisted),
    pages: pages.filter(({ isUnlisted }) => !isUnlisted),
    unlisted: [...posts, ...pages].filter(({ isUnlisted }) => isUnlisted),
    categories: [],
    tags: [],
    feedIds: published.feeds,
    files: copies.others,
    mayPublish: (file, sitePath) => gate.mayPublish(file, sitePath),
    outputs: [...outputs, ...beside, ...emitted.values()],
  };
  for (const plugin of plugins) site = (await plugin.finish?.(site, report)) ?? site;
  // A preview's drafts are not published, and no later deploy should think so.
  const ledger =
    options.drafts || options.future ? [] : [ledgerOutput(site, { shown, published, live })];
  const admitted = site.outputs.filter((output) => gate.admits(output));
  reportStandIns(admitted, site, report);
  gate.takeWarnings().forEach(report);
  const { slowOutputs } = site;
  return {
    ...site,
    outputs: resolveConflicts([...admitted, ...ledger], report),
    mayPublish: (file, sitePath) => gate.mayPublish(file, sitePath),
    slowOutputs:
      slowOutputs &&
      (async () => (await slowOutputs.call(site)).filter((output) => gate.admits(output))),
  };
}

/** A file that was never fetched would go out as the few lines that stand for it. */
function reportStandIns(outputs: readonly Output[], site: Site, report: Report): void {
  for (const output of outputs) {
    const problem = "copy" in output && findStandInAt(site.root, output.copy, site.settings);
    if (problem) report(site.options.preview ? asWarning(problem) : problem);
  }
}
