import type { PageEntry, Term } from "../model/entry.ts";
import { hash } from "../model/hash.ts";
import type { Site } from "../model/site.ts";
import { fill } from "../model/wording.ts";
import { Links } from "../render/links.ts";
import { STYLESHEET_PATH, stylesheet } from "../site/assets.ts";
import { type DiscussionLink, discussionLinks } from "../site/discussion.ts";

/** `site` in layouts: the settings, and helpers that are pure functions of them. */
export function siteVariable({ root, settings, url, pages }: Site): object {
  const { words, paths } = settings;
  const about = pages.find(({ path }) => /^\/about(\/|\.html)$/.test(path));
  const navigation = settings.navigation ?? [
    { title: words.blog, url: paths.index },
    { title: words.archives, url: paths.archives },
    ...(about ? [{ title: about.title, url: about.path }] : []),
  ];
  const links = new Links(settings, "/");
  return {
    ...settings,
    navigation: navigation.map(({ title, url: written }) => ({
      title,
      href: links.resolve(written, "excerpt"),
      path: links.pathOf(written),
    })),
    // The hash makes browsers fetch a changed file at once.
    stylesheet: `${url.href(STYLESHEET_PATH)}?v=${hash(stylesheet(root)).slice(0, 8)}`,
    href: (path: string): string => url.href(path),
    absolute: (path: string): string => url.absolute(path),
    say: (word: string, values: Record<string, unknown> = {}): string =>
      fill(words[word] ?? word, values),
    categoryPath: ({ slug }: Term): string => paths.categories.replace(":name", () => slug),
    tagPath: ({ slug }: Term): string => paths.tags.replace(":name", () => slug),
    discussion: (post: PageEntry): DiscussionLink[] => discussionLinks(post, settings),
  };
}
