import { SiteUrl } from "../../base/model/address.ts";
import type { PageEntry } from "../../base/model/entry.ts";
import type { Settings } from "../../base/model/settings.ts";
import { fill } from "../../base/text/wording.ts";

export interface DiscussionLink {
  readonly text: string;
  readonly url: string;
}

function withQuery(address: string, query: Readonly<Record<string, string | undefined>>): string {
  const pairs = Object.entries(query).flatMap(([key, value]) =>
    value ? `${key}=${encodeURIComponent(value.replace(/\p{Cs}/gu, "\uFFFD"))}` : [],
  );
  return `${address}?${pairs.join("&")}`;
}

/** What stands in place of comments: plain links, the same on the page and in the feeds. */
export function discussionLinks(post: PageEntry, settings: Settings): DiscussionLink[] {
  if (!post.comments) return [];
  const { words, twitter, bluesky, mastodon, hacker_news } = settings;
  const address = new SiteUrl(settings.url).absolute(post.path);
  const links: DiscussionLink[] = [];
  const add = (word: string, service: string, url: string): void => {
    links.push({ text: fill(words[word] ?? "", { service }), url });
  };

  if (post.discussion) add("join_thread", new URL(post.discussion).hostname, post.discussion);
  if (twitter !== "") {
    add(
      "reply_on",
      "Twitter",
      withQuery("https://x.com/intent/tweet", { text: post.title, url: address, via: twitter }),
    );
    add("search_on", "Twitter", withQuery("https://x.com/search", { q: address, f: "live" }));
  }
  if (bluesky) {
    add(
      "reply_on",
      "Bluesky",
      withQuery("https://bsky.app/intent/compose", { text: `${post.title} ${address}` }),
    );
    add("search_on", "Bluesky", withQuery("https://bsky.app/search", { q: address }));
  }
  if (mastodon) {
    const { origin, hostname, pathname } = new URL(mastodon);
    const mention = /^\/@\w+\/?$/.test(pathname)
      ? ` ${pathname.replaceAll("/", "")}@${hostname}`
      : "";
    add(
      "reply_on",
      "Mastodon",
      withQuery(`${origin}/share`, { text: `${post.title} ${address}${mention}` }),
    );
  }
  if (hacker_news)
    add("search_on", "Hacker News", withQuery("https://hn.algolia.com/", { query: address }));
  return links;
}
