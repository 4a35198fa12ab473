// From what a block printed and displayed to what its page shows.
import type { Display, Outcome } from "../../base/model/outcome.ts";
import type { Part } from "../../base/model/shown.ts";
import { attempt } from "../../base/system/attempt.ts";
import { aboutBlock, type Finding, type Verdict } from "../judge/verdict.ts";
import type { Rooms } from "../process/scratch.ts";
import { withPlainForm } from "../results/displays.ts";
import { describePicture } from "./picture.ts";
import { Store } from "./store.ts";
import { steadyText, withoutControls } from "./text.ts";

interface Gathered {
  readonly store: Store;
  readonly notes: Finding[];
}

/** Best first. */
const PICTURE_ENDINGS: Readonly<Record<string, string>> = {
  "image/png": ".png",
  "image/svg+xml": ".svg",
  "image/jpeg": ".jpg",
  "image/gif": ".gif",
  "image/webp": ".webp",
};
/** The text of an object that has nothing to say as text: `<IPython.core.display.HTML object>`. */
const PLACEHOLDER = /^(#?<[^\n]*>)?$/;

async function asPicture(
  { forms, alt, width: wanted, isShaded }: Display,
  { store, notes }: Gathered,
): Promise<Part | undefined> {
  const html = forms["text/html"]?.trim();
  const all: Display["forms"] = html?.startsWith("<svg")
    ? { "image/svg+xml": html, ...forms }
    : forms;
  for (const [type, ending] of Object.entries(PICTURE_ENDINGS)) {
    const data = all[type];
    if (data === undefined) continue;
    const bytes =
      ending === ".svg"
        ? Buffer.from((await import("./svg.ts")).inertSvg(data) ?? "")
        : Buffer.from(data, "base64");
    const picture = await describePicture(bytes);
    if (!picture) {
      notes.push(
        aboutBlock("note", `Its ${type} is damaged, so it is not shown`, "Check what makes it."),
      );
      continue;
    }
    const width = Math.round(wanted || picture.width);
    const height = Math.round((picture.height * width) / picture.width);
    return {
      kind: "picture",
      file: store.add(bytes, ending),
      alt: alt && withoutControls(alt),
      width,
      height,
      isDrawing: picture.isDrawing && !isShaded,
    };
  }
  return undefined;
}

async function asFormula({ forms }: Display): Promise<Part | undefined> {
  // R offers everything as LaTeX too, but not between dollars.
  const tex = /^\$\$?([^$]+)\$\$?$/.exec(forms["text/latex"]?.trim() ?? "")?.[1];
  if (!tex) return undefined;
  const { default: temml } = await import("temml");
  const html = attempt(() => temml.renderToString(tex, { displayMode: true, throwOnError: true }));
  return html ? { kind: "html", html } : undefined;
}

/** Many objects offer HTML, but only a table is the better for it. */
async function asHtml({ forms }: Display, { notes }: Gathered): Promise<Part | undefined> {
  const { "text/html": given, "text/markdown": markdown, "text/plain": plain = "" } = forms;
  const source =
    given ?? (markdown && (await import("markdown-it")).default({ html: true }).render(markdown));
  if (!source) return undefined;
  const { html, hasTable, hadScript } = (await import("./html.ts")).inertHtml(source);
  if (hadScript && !hasTable)
    notes.push(
      aboutBlock(
        "note",
        "What it shows needs a script, which is left out",
        "Have the library make a picture, or write a page to a file and link to that.",
      ),
    );
  // What is left would be the buttons of something that does not work.
  if (hadScript && !hasTable && PLACEHOLDER.test(plain.trim())) return { kind: "html", html: "" };
  const isBetter = html !== "" && (hasTable || PLACEHOLDER.test(plain.trim()));
  return isBetter ? { kind: "html", html: withoutControls(html) } : undefined;
}

async function richPartOf(display: Display, gathered: Gathered): Promise<Part | undefined> {
  const picture = await asPicture(display, gathered);
  return picture ?? (await asFormula(display)) ?? asHtml(display, gathered);
}

/** `rest` is what it printed beside the output that its runner took. */
export async function withShown(
  verdict: Verdict,
  outcome: Outcome,
  rest: string,
  rooms: Rooms,
): Promise<Verdict> {
  const { output = "", shown = [output], epilogue = "", error } = outcome;
  const gathered: Gathered = { store: new Store(), notes: [] };
  const parts: Part[] = [];
  let pending = "";
  const addText = (kind: "text" | "error", printed: string): void => {
    const text = steadyText(printed, rooms);
    if (text !== "") parts.push({ kind, text });
  };
  for (const item of [...shown, rest, epilogue]) {
    const rich = typeof item === "string" ? undefined : await richPartOf(item, gathered);
    if (rich) {
      addText("text", pending);
      if (rich.kind !== "html" || rich.html !== "") parts.push(rich);
    }
    pending = rich ? "" : withPlainForm(pending, item);
  }
  addText("text", pending);
  if (error && !error.isExplainedByOutput && !(output + rest).includes(error.text))
    addText("error", error.text);
  const { store, notes } = gathered;
  if (parts.length === 0 && notes.length === 0)
    notes.push(
      aboutBlock(
        "note",
        "This block has show:output, but prints and draws nothing",
        "Print the value or end the block with it, or remove show:output.",
      ),
    );
  const { stored, files } = store.withListing(parts);
  return {
    ...verdict,
    findings: [...verdict.findings, ...notes],
    known: verdict.known && { ...verdict.known, shown: stored },
    files: { ...verdict.files, ...files },
  };
}
