import { error, warning } from "../../model/diagnostic.ts";
import type { Piece, TagCall } from "../../model/plugin.ts";
import { escapeHtml } from "../../text/html.ts";

/**
 * For a tag that cannot do its job. Octopress published such a page with a message in it, so an
 * old post still builds, and shows the tag. In a new post, or for tested code, it is an error.
 */
export function cannot(
  { name, args, at, entry, report }: TagCall,
  message: string,
  remedy: string,
): Piece {
  const isTolerated = entry.dialect === "octopress" && !entry.test && !/\btest:/.test(args);
  report((isTolerated ? warning : error)(at, `{% ${name} %}: ${message}`, remedy));
  return { html: escapeHtml(`{% ${name} ${args} %}`) };
}

export function wordsOf(args: string): string[] {
  return args.split(/\s+/).filter(Boolean);
}
