import { SiteUrl } from "../model/address.ts";
import type { Attributes } from "../model/html.ts";
import { escapePattern } from "../model/wording.ts";
import type { Settings } from "../read/settings-schema.ts";

/** Where HTML is shown: on the post's own page, in a list, or in a feed reader. */
export type Target = "page" | "excerpt" | "feed";

const URL_ATTRIBUTES: readonly string[] = ["href", "src", "poster", "action", "cite"];

/** Turns the links that an author writes into ones that work from each target. */
export class Links {
  readonly #url: SiteUrl;
  readonly #page: string;
  readonly #routes: RegExp | undefined;

  constructor(settings: Settings, path: string) {
    this.#url = new SiteUrl(settings.url);
    this.#page = this.#url.href(path);
    this.#routes = this.#url.base ? routesUnder(this.#url.base, settings) : undefined;
  }

  resolve(written: string, target: Target): string {
    const link = written.trim();
    const { origin } = this.#url;
    if (link.startsWith("//")) return target === "feed" ? origin.replace(/\/\/.*/, link) : written;
    if (/^[a-z][a-z\d+.-]*:/i.test(link)) return this.#withoutDoubledBase(written);
    if (!link.startsWith("/") && target === "page") return written;
    const href = link.startsWith("/") ? this.#withBase(link) : this.#fromPage(link);
    return target === "feed" ? origin + href : href;
  }

  /** The path inside the site that a link leads to, if it does. */
  pathOf(written: string): string | undefined {
    const link = this.resolve(written, "feed");
    const { origin } = this.#url;
    return link.startsWith(`${origin}/`) ? this.#url.pathOf(link.slice(origin.length)) : undefined;
  }

  resolveAttributes(
    name: string,
    attributes: Readonly<Record<string, string>>,
    target: Target,
  ): Attributes {
    const changes: Record<string, string> = {};
    for (const [key, value] of Object.entries(attributes)) {
      // In SVG, href="#shape" names an element beside it.
      if (name === "use" || value === "") continue;
      if (URL_ATTRIBUTES.includes(key) || (key === "data" && name === "object")) {
        changes[key] = this.resolve(value, target);
      } else if (key === "srcset")
        changes[key] = mapSrcset(value, (link) => this.resolve(link, target));
    }
    return changes;
  }

  /** Authors write both /images/a.png and /notes/images/a.png; each gets the sub-path once. */
  #withBase(link: string): string {
    const hasBase = this.#url.pathOf(link) !== undefined && !this.#routes?.test(link);
    return hasBase ? link : this.#url.href("") + link;
  }

  /** Old posts write {{ site.url }}{{ site.baseurl }}/..., and both hold the sub-path. */
  #withoutDoubledBase(link: string): string {
    const { origin, base } = this.#url;
    const rest = link.slice(origin.length + base.length);
    const isDoubled = base !== "" && link.startsWith(`${origin}${base}${base}/`);
    return isDoubled && !this.#routes?.test(rest) ? origin + rest : link;
  }

  #fromPage(link: string): string {
    const page = `http://site${this.#page}`;
    if (!URL.canParse(link, page)) return link;
    const { pathname, search, hash } = new URL(link, page);
    return pathname + search + hash;
  }
}

export function mapSrcset(srcset: string, change: (link: string) => string): string {
  return srcset.replace(
    /([^\s,]\S*?)(,?(?=\s|$)(?:(?<!,)[^,]*)?)/g,
    (_, link: string, rest: string) => change(link) + rest,
  );
}

/** At example.com/blog, /blog/archives/ is one of the site's own paths and still needs the base. */
function routesUnder(base: string, { permalink, paths }: Settings): RegExp | undefined {
  const patterns = [permalink, ...Object.values(paths)]
    .filter(
      (route) =>
        route.startsWith(`${base}/`) &&
        /^[^:]|^:(year|short_year)/.test(route.slice(base.length + 1)),
    )
    .map((route) =>
      escapePattern(route)
        .replace(/:(short_)?year.*/, "\\d{2,4}\\b")
        .replace(/:.*/, ""),
    );
  return patterns.length > 0 ? new RegExp(`^(${patterns.join("|")})`) : undefined;
}
