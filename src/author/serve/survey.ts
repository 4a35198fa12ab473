// All that the preview knows of the posts at one moment, sorted by where it is shown.
import { type Diagnostic, isError } from "../../base/model/diagnostic.ts";
import type { Proofs } from "../../base/model/proof.ts";
import type { Blog } from "../../pipeline.ts";
import { type Annotation, proofSlot } from "../../render/html/proof-mark.ts";
import { readField } from "../../render/posts/stored-post.ts";
import type { Playground } from "../../site/playground/outputs.ts";
import type { Shown } from "../../site/select/select.ts";
import { byIndex } from "../../snippets/test-post.ts";
import { diagnose, proofsOf } from "../../snippets/test-posts.ts";
import { tally } from "../explain/block-state.ts";
import { anchorOf, annotationOf, lateAnnotation } from "./annotate.ts";
import type { Broken } from "./forgiving-cache.ts";
import {
  type Built,
  type PageProblems,
  type PostStatus,
  type Problem,
  pageKey,
} from "./messages.ts";
import type { PostRun } from "./post-run.ts";
import { type PostView, viewOf } from "./post-view.ts";

export interface Survey {
  /** By file. */
  readonly forSite: {
    readonly proofs: ReadonlyMap<string, Proofs>;
    readonly playgrounds: ReadonlyMap<string, Playground>;
    readonly annotations: ReadonlyMap<string, Annotation>;
  };
  readonly forServer: Pick<Built, "diagnostics" | "pages" | "elsewhere" | "posts">;
}

/** A block that a plugin has replaced, as by a diagram, has no room for a note. */
function withAnchors(errors: readonly Diagnostic[], view: PostView, post: Shown): Problem[] {
  const html = readField(post, "html");
  return errors.map((error) => {
    const note = view.notes.find(
      ({ at, message }) =>
        at?.file === error.file && at.line === error.line && message === error.message,
    );
    const isShown = note && html.includes(proofSlot(note.block));
    return isShown ? { ...error, anchor: anchorOf(note, view) } : error;
  });
}

export function survey(
  { shown, project, leftOut }: Blog,
  runs: ReadonlyMap<string, PostRun>,
  broken: ReadonlyMap<string, Broken>,
): Survey {
  const proofs = new Map<string, Proofs>();
  const playgrounds = new Map<string, Playground>();
  const annotations = new Map<string, Annotation>();
  const pages = new Map<string, PageProblems>();
  const posts: PostStatus[] = [];
  const diagnostics: Diagnostic[] = [];

  for (const post of shown) {
    const { file, snippets, entry } = post;
    const [run, breakage] = [runs.get(file), broken.get(file)];
    const makeView = (): PostView => viewOf(post, run, breakage, project);
    if (!run && !breakage && post.diagnostics.length === 0) {
      annotations.set(file, lateAnnotation(makeView));
      continue;
    }
    const view = makeView();
    annotations.set(file, annotationOf(view));
    const tested = run?.tested && { file, snippets, verdicts: byIndex(snippets, run.tested) };
    if (tested) proofs.set(file, proofsOf(tested));
    if (run?.playground) playgrounds.set(file, run.playground);

    const own = [
      ...(breakage?.errors ?? run?.problems ?? []),
      ...diagnose(tested ? [tested] : [], false),
    ];
    const errors = own.filter(isError);
    const hasErrors = errors.length > 0;
    diagnostics.push(...own);
    posts.push({ file, hasErrors, tally: run && !run.hasEnded ? undefined : tally(view.states) });
    if (hasErrors)
      pages.set(pageKey(entry.path), {
        errors: withAnchors(errors, view, post),
        isStale: breakage?.isStale,
      });
  }

  // A post with no page is missing from the lists, and its address gives the 404 page.
  const pageless = [...broken].filter(([file]) => !annotations.has(file) && !leftOut.has(file));
  const elsewhere = { errors: pageless.flatMap(([, { errors }]) => errors) };
  diagnostics.push(...elsewhere.errors);
  posts.push(...pageless.map(([file]) => ({ file, hasErrors: true })));
  if (pageless.length > 0)
    for (const key of shown.map(({ entry }) => pageKey(entry.path)))
      if (!pages.has(key) && key !== pageKey("/404.html")) pages.set(key, { errors: [] });

  return {
    forSite: { proofs, playgrounds, annotations },
    forServer: { diagnostics, pages, elsewhere, posts },
  };
}
