import type { Plugin } from "../model/plugin.ts";
import { addOutputs, type Page, type PageOutput, type Site } from "../model/site.ts";
import { linkTo } from "./post-link.ts";

function pageFor(page: Page, layout: string, data: object): PageOutput {
  const { path, file, title, updated, date } = page;
  return {
    path,
    source: file,
    layout,
    modified: (updated ?? date)?.iso,
    unlisted: path === "/404.html",
    data: { title, post: page, ...data },
  };
}

function finish(site: Site): Site {
  const { posts, pages, settings } = site;
  return addOutputs(site, [
    ...posts.map((post, index) => {
      const [newer, older] = [posts[index - 1], posts[index + 1]].map(
        (each) => each && linkTo(each),
      );
      return pageFor(post, "post.njk", { newer, older });
    }),
    ...pages.map((page) => pageFor(page, "page.njk", {})),
    {
      path: "/404.html",
      layout: "404.njk",
      data: { title: settings.words.not_found },
      unlisted: true,
      isFallback: true,
    },
  ]);
}

export const postPages: Plugin = { name: "post-pages", finish };
