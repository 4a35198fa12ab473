import { encodePath } from "../../base/model/address.ts";
import type { Piece, Tag, TagCall } from "../../base/model/plugin.ts";
import { cannot } from "./problems.ts";

/** An address that may stand in the brackets of a Markdown link. */
export function addressPiece(href: string, { at }: TagCall): Piece {
  const text = href.replaceAll("(", "%28").replaceAll(")", "%29").replaceAll(" ", "%20");
  return { markdown: { ...at, text }, raw: true };
}

/** Jekyll's `{% post_url 2014-03-09-name %}` and `{% link _posts/2014-03-09-name.md %}` */
export const postUrl: Tag = {
  render(call) {
    const name = call.args.replace(/["']/g, "");
    const isFile = call.name === "link" && /\.(?!(md|markdown|html)$)\w+$/.test(name);
    const path = isFile
      ? `/${name.replace(/^\//, "")}`
      : call.findPath(name.replace(/\.(md|markdown|html)$/, ""), call.at);
    if (path === undefined)
      return cannot(call, `there is no post or page "${name}"`, "Give its file's name.");
    return addressPiece(encodePath(path), call);
  },
};
