import type { SiteUrl } from "../../base/model/address.ts";
import type { Settings } from "../../base/model/settings.ts";
import type { Page } from "../../base/model/site.ts";
import { webAddress } from "../../base/model/values.ts";
import { pictureIn } from "../../render/html/images.ts";
import { Links } from "../../render/html/links.ts";

export interface Sharing {
  readonly description?: string;
  readonly image?: string;
  /** The page's own address, or that of the original of which it is a copy. */
  readonly canonical: string;
  /** Safe inside a script element as it is. */
  readonly jsonLd: string;
}

/** What search engines and link previews are told about a page. */
export function describePage(
  settings: Settings,
  url: SiteUrl,
  path: string,
  title?: string,
  page?: Page,
): Sharing {
  const description =
    page?.description || page?.content.summary || settings.description || settings.subtitle;
  const [named, given] = [page?.content.namedImage, pictureIn(page?.data.image)];
  // A plugin's step may have given the page another since it was rendered.
  const own = named && named.written === given ? named.link : given;
  const resolve = (written: string | undefined, from: string): string | undefined =>
    written && new Links(settings, from).resolve(written, "feed");
  const image = resolve(own, path) ?? page?.content.image ?? resolve(settings.image, "/");
  const isPost = page !== undefined && "id" in page;
  const facts = {
    "@context": "https://schema.org",
    "@type": isPost ? "BlogPosting" : "WebPage",
    [isPost ? "headline" : "name"]: title ?? settings.title,
    description,
    url: url.absolute(path),
    image,
    inLanguage: page?.language ?? settings.language,
    datePublished: page?.date?.iso,
    dateModified: (page?.updated ?? page?.date)?.iso,
    author: page?.author && { "@type": "Person", name: page.author },
  };
  const canonical = webAddress.safeParse(page?.data.canonical_url).data ?? url.absolute(path);
  return {
    description,
    image,
    canonical,
    jsonLd: JSON.stringify(facts).replaceAll("<", "\\u003c"),
  };
}
