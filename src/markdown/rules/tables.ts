import type { StateCore } from "markdown-it";
import type { Plugin } from "../../base/model/plugin.ts";
import { warnAt } from "./post-env.ts";

function letterCount(text: string): number {
  return text.replace(/[\s|\\\uFDD1]/g, "").length;
}

/** As on GitHub, a row loses the cells that its header has no place for. */
function reportLostCells({ tokens, src, env }: StateCore): void {
  let lines: string[] | undefined;
  let row: { line: number; kept: number } | undefined;
  for (const [index, { type, map, content }] of tokens.entries()) {
    if (type === "tr_open" && map && tokens[index + 1]?.type === "td_open")
      row = { line: map[0], kept: 0 };
    else if (row && type === "inline") row.kept += letterCount(content);
    else if (row && type === "tr_close") {
      lines ??= src.split("\n");
      if (letterCount(lines[row.line]?.replace(/^[\s>]*/, "") ?? "") > row.kept)
        warnAt(
          env,
          row.line,
          "This row has more cells than the table's header, so its end is left out",
          "Add a column to the header. For a bar inside a cell, write \\|.",
        );
      row = undefined;
    }
  }
}

/** A wide table scrolls inside its own box, which the keyboard can reach. */
export const tables: Plugin = {
  name: "tables",
  markdown({ core, renderer }): void {
    core.ruler.after("block", "lost_cells", reportLostCells);
    renderer.rules.table_open = (tokens, index, options, env): string =>
      (env?.target === "feed" ? "" : '<div class="table" tabindex="0">') +
      renderer.renderToken(tokens, index, options);
    renderer.rules.table_close = (_tokens, _index, _options, env): string =>
      env?.target === "feed" ? "</table>\n" : "</table></div>\n";
  },
};
