import type { OldFeed } from "../feeds.ts";
import { textAt, textsOf, type Values, valueAt } from "../old-folder.ts";
import type { Kind } from "./addresses.ts";
import { mapOf } from "./config.ts";

function formatOf(name: string, type: string): OldFeed["format"] | undefined {
  if (/json/.test(name + type)) return /feed/.test(name + type) ? "json" : undefined;
  if (/atom/.test(name + type)) return "atom";
  return /rss|feed/.test(name + type) ? "rss" : undefined;
}

/** The feeds that Hugo made beside a list. */
export function feedsOf(
  kind: Kind | "home",
  address: string,
  config: Values,
  outputs?: unknown,
): Pick<OldFeed, "path" | "format">[] {
  const disabled = textsOf(config.disablekinds).map((name) => name.toLowerCase());
  if (disabled.includes("rss") || config.disablerss === true) return [];
  const names = textsOf(outputs ?? valueAt(config, `outputs.${kind}`) ?? "rss");
  return names.flatMap((written) => {
    const name = written.toLowerCase();
    const output = mapOf(config.outputformats)[name];
    const type = textAt(output, "mediatype")?.toLowerCase() ?? "";
    const format = formatOf(name, type);
    if (!format) return [];
    const { suffixes, suffix } = mapOf(mapOf(config.mediatypes)[type]);
    const [ending = format === "json" ? "json" : "xml"] = textsOf(suffixes ?? suffix);
    const file =
      (name === "rss" && textAt(config, "rssuri")) ||
      `${textAt(output, "basename") ?? "index"}.${ending}`;
    const folder = address.endsWith("/") ? address : `${address.replace(/\.html$/, "")}/`;
    return {
      path: `${folder}${textAt(output, "path") ?? ""}/${file}`.replace(/\/+/g, "/"),
      format,
    };
  });
}
