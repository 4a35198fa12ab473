import type { Plugin } from "./model/plugin.ts";
import { embeds } from "./parse/rules/embeds.ts";
import { footnotes } from "./parse/rules/footnotes.ts";
import { headingAnchors } from "./parse/rules/heading-anchors.ts";
import { more } from "./parse/rules/more.ts";
import { tables } from "./parse/rules/tables.ts";
import { typography } from "./parse/rules/typography.ts";
import { archives } from "./site/archives.ts";
import { assets } from "./site/assets.ts";
import { feeds } from "./site/feeds.ts";
import { groups } from "./site/groups.ts";
import { index } from "./site/index-pages.ts";
import { postPages } from "./site/post-pages.ts";
import { redirects } from "./site/redirects.ts";
import { sitemap } from "./site/sitemap.ts";
import { json, yaml } from "./snippets/runners/data.ts";
import { java } from "./snippets/runners/java.ts";
import { javascript } from "./snippets/runners/javascript.ts";
import { php } from "./snippets/runners/php.ts";
import { python } from "./snippets/runners/python.ts";
import { ruby } from "./snippets/runners/ruby.ts";
import { shell } from "./snippets/runners/shell.ts";
import { sql } from "./snippets/runners/sql.ts";

/** The built-in plugins, by stage and in order. A blog's own plugins go between the two lists. */
export const BUILT_IN: Readonly<Record<"before" | "after", readonly Plugin[]>> = {
  before: [
    // parse
    ...[embeds, more, footnotes, tables, typography, headingAnchors],
    // snippets
    { name: "runners", runners: [javascript, python, php, ruby, java, sql, shell, json, yaml] },
  ],
  // site
  after: [groups, postPages, index, archives, feeds, assets, redirects, sitemap],
};
