import type { Plugin } from "./base/model/plugin.ts";
import { definitions } from "./markdown/dialects/rules/definitions.ts";
import { kramdownAttributes } from "./markdown/dialects/rules/kramdown-attributes.ts";
import { kramdownExtensions } from "./markdown/dialects/rules/kramdown-extensions.ts";
import { looseLinks } from "./markdown/dialects/rules/loose-links.ts";
import { looseTables } from "./markdown/dialects/rules/loose-tables.ts";
import { oldFences } from "./markdown/dialects/rules/old-fences.ts";
import { oldMarkdown } from "./markdown/dialects/rules/old-markdown.ts";
import { pictureBase } from "./markdown/dialects/rules/picture-base.ts";
import { mathSyntax } from "./markdown/math/plugin.ts";
import { asTyped } from "./markdown/rules/as-typed.ts";
import { callouts } from "./markdown/rules/callouts.ts";
import { cjk } from "./markdown/rules/cjk.ts";
import { clips } from "./markdown/rules/clips.ts";
import { embeds } from "./markdown/rules/embeds.ts";
import { fences } from "./markdown/rules/fences.ts";
import { footnotes } from "./markdown/rules/footnotes.ts";
import { foreignSyntax } from "./markdown/rules/foreign-syntax.ts";
import { headingAnchors } from "./markdown/rules/heading-anchors.ts";
import { more } from "./markdown/rules/more.ts";
import { notes } from "./markdown/rules/notes.ts";
import { openHtml } from "./markdown/rules/open-html.ts";
import { shorthands } from "./markdown/rules/shorthands.ts";
import { tables } from "./markdown/rules/tables.ts";
import { taskLists } from "./markdown/rules/task-lists.ts";
import { titleHeading } from "./markdown/rules/title-heading.ts";
import { typography } from "./markdown/rules/typography.ts";
import { wikiLinks } from "./markdown/rules/wiki-links.ts";
import { wwwLinks } from "./markdown/rules/www-links.ts";
import { TAG_SETS } from "./markdown/tags/sets.ts";
import { cards } from "./render/figures/cards/plugin.ts";
import { diagrams } from "./render/figures/diagrams/plugin.ts";
import { math } from "./render/figures/math/plugin.ts";
import { pictures, positions } from "./render/figures/pictures/plugin.ts";
import { highlighting } from "./render/highlight/plugin.ts";
import { archives } from "./site/outputs/archives.ts";
import { assets } from "./site/outputs/assets.ts";
import { feeds } from "./site/outputs/feeds.ts";
import { groups } from "./site/outputs/groups.ts";
import { index } from "./site/outputs/index-pages.ts";
import { postPages } from "./site/outputs/post-pages.ts";
import { redirects } from "./site/outputs/redirects/plugin.ts";
import { search } from "./site/outputs/search/plugin.ts";
import { sitemap } from "./site/outputs/sitemap.ts";
import { subscribe } from "./site/outputs/subscribe.ts";
import { c, cpp, go, rust } from "./snippets/runners/compiled.ts";
import { CLIENT_RUNNERS } from "./snippets/runners/database/runners.ts";
import { INTERPRETED } from "./snippets/runners/interpreted.ts";
import { json, jsx, yaml } from "./snippets/runners/parsed.ts";

/** The built-in plugins, by stage and in order. A blog's own plugins go between the two lists. */
export const BUILT_IN: Readonly<Record<"before" | "after", readonly Plugin[]>> = {
  before: [
    // parse
    ...[
      embeds,
      fences,
      more,
      footnotes,
      tables,
      typography,
      cjk,
      wwwLinks,
      looseLinks,
      oldMarkdown,
      oldFences,
      looseTables,
      definitions,
      kramdownAttributes,
      kramdownExtensions,
      pictureBase,
      asTyped,
      taskLists,
      callouts,
      notes,
      wikiLinks,
      shorthands,
      mathSyntax,
      foreignSyntax,
      clips,
      headingAnchors,
      titleHeading,
      openHtml,
    ],
    ...TAG_SETS,
    // snippets
    {
      name: "runners",
      runners: [
        ...INTERPRETED,
        ...Object.values(CLIENT_RUNNERS),
        go,
        rust,
        c,
        cpp,
        jsx,
        json,
        yaml,
      ].map((runner) => ({
        ...runner,
        isBuiltIn: true,
      })),
    },
    // site: grouped for a blog's own steps to read, and again in case they change the posts
    groups,
  ],
  after: [
    // transform: what a blog's own plugins have left
    ...[math, diagrams, pictures, cards, highlighting],
    // site
    ...[
      groups,
      postPages,
      index,
      archives,
      feeds,
      subscribe,
      search,
      assets,
      positions,
      redirects,
      sitemap,
    ],
  ],
};
