import { instance, type RenderError, type Viz } from "@viz-js/viz";
import { below, type Diagnostic, error, lineAt, warning } from "../../model/diagnostic.ts";
import type { Block, ParsedPost } from "../../model/parsed-post.ts";
import { figureReport } from "../../parse/figures.ts";
import { hash } from "../../text/hash.ts";
import { openTag } from "../../text/html.ts";
import { describeGraph } from "./describe.ts";
import { captioned } from "./figure.ts";
import { fitWideLetters, forFeeds, forPages } from "./svg.ts";

interface Drawing {
  readonly svg?: string;
  readonly description: string;
  readonly errors: readonly RenderError[];
}

const IF_CODE = "To show it as code, add render:false to the fence.";
const COMMENT = /\/\*.*?\*\/|\/\/[^\n]*|^\s*#[^\n]*/;
const PIECE = new RegExp(`${COMMENT.source}|(?<code>"(?:[^"\\\\]|\\\\.)*"|\\S)`, "gms");

let viz: Promise<Viz> | undefined;

async function draw(source: string): Promise<Drawing> {
  viz ??= instance();
  // Graphviz knows this font's widths, and browsers have one that is like it.
  const font = { fontname: "Helvetica" };
  const { output, errors } = (await viz).renderFormats(source, ["svg_inline", "dot_json"], {
    graphAttributes: font,
    nodeAttributes: font,
    edgeAttributes: font,
  });
  if (!output) return { description: "", errors };
  return {
    svg: fitWideLetters(output.svg_inline ?? ""),
    description: describeGraph(output.dot_json ?? "{}"),
    errors: errors.filter(({ message }) => !message.includes("width of non-ASCII")),
  };
}

/** Graphviz would draw the first graph and say nothing of the rest. */
function findSurplus(source: string): number | undefined {
  let [braces, angles, hasEnded] = [0, 0, false];
  for (const { groups, index } of source.matchAll(PIECE)) {
    const sign = groups?.code;
    if (sign === undefined) continue;
    if (hasEnded && sign !== ";") return index;
    if (sign === "<") angles++;
    else if (angles > 0) angles -= Number(sign === ">");
    else if (sign === "{") braces++;
    else if (sign === "}") hasEnded = --braces === 0;
  }
  return undefined;
}

function problemsOf({ at, code }: Block, { svg, errors }: Drawing): Diagnostic[] {
  const failures = errors.filter(({ level }) => level !== "warning").map(({ message }) => message);
  if (svg && failures.length === 0)
    return errors.map(({ message }) =>
      warning(at, `Graphviz says: ${message}`, "Correct the graph."),
    );
  const reason = failures.join(" ") || "it holds no graph";
  // Any other message counts the lines of a label.
  const line = Number(/^syntax .*?in line (\d+)/.exec(reason)?.[1] ?? 0);
  const place = below(at, Math.min(line, lineAt(code, code.trimEnd().length)));
  const message = `This graph cannot be drawn: ${reason.replace(/ in line \d+/, "")}`;
  return [error(place, message, `Correct it. ${IF_CODE}`)];
}

export async function drawGraph(block: Block, index: number, post: ParsedPost): Promise<void> {
  const drawing = await post.cached([block], () => draw(block.code), { isSmall: true });
  const problems = problemsOf(block, drawing);
  const report = figureReport(post);
  problems.forEach(report);
  if (!drawing.svg) return;
  const surplus = findSurplus(block.code);
  if (surplus !== undefined) {
    const at = below(block.at, lineAt(block.code, surplus));
    report(
      error(at, "This follows the end of the graph", `Give each graph its own fence. ${IF_CODE}`),
    );
  }
  const alt = block.alt ?? drawing.description;
  const idPrefix = `G${hash(post.entry.file, String(index)).slice(0, 6)}-`;
  const src = post.emit("diagram.svg", forFeeds(drawing.svg));
  block.replace({
    page: captioned(
      block,
      `<div tabindex="0">${forPages(drawing.svg, alt, idPrefix)}</div>`,
      "diagram",
    ),
    feed: captioned(block, openTag("img", { src, alt })),
  });
}
