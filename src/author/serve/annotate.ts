// A post's view as HTML inside its blocks. Only the preview's pages get it.
import { hash } from "../../base/text/hash.ts";
import { escapeHtml, openTag } from "../../base/text/html.ts";
import type { Annotation } from "../../render/html/proof-mark.ts";
import type { BlockState } from "../explain/block-state.ts";
import type { Note, PostView } from "./post-view.ts";

const LABELS: Readonly<Record<BlockState["kind"], string>> = {
  running: "Running",
  proven: "Proven",
  failed: "Failed",
  "not run": "Not run",
  unchecked: "Unchecked",
};
const AFTER_EACH_LINE = /(?<=\n<\/span>)/;

export function anchorOf(note: Note, { notes }: PostView): string {
  return `octoproof-note-${notes.indexOf(note) + 1}`;
}

/** Nothing, if there is no text. */
export function wrapText(tag: string, text: string | undefined): string {
  return text ? `<${tag}>${escapeHtml(text)}</${tag}>` : "";
}

/** The Copy button leaves out a remark. */
function noteHtml(note: Note, view: PostView): string {
  const tag = openTag("span", {
    class: "remark octoproof-note",
    id: anchorOf(note, view),
    role: "note",
    "data-kind": note.kind,
  });
  const parts = [
    wrapText("b", note.message),
    wrapText("samp", note.detail),
    wrapText("span", note.remedy),
  ];
  return `${tag}${parts.join(" ")}</span>`;
}

function stateHtml({ kind, text, isMarked }: BlockState): string {
  const label = LABELS[kind];
  const reason = text.startsWith(label) ? text.slice(label.length).replace(/^, /, "") : text;
  const tag = openTag("p", { class: "octoproof-state", "data-state": kind });
  return `${tag}<b>${label}</b> ${isMarked ? "" : escapeHtml(reason)}</p>`;
}

function addTo(html: string, index: number, view: PostView): string {
  const state = view.states[index];
  if (!state) return html;
  const start = Math.max(0, html.lastIndexOf('<pre tabindex="0">'));
  // The last part is what closes the listing.
  const parts = html.slice(start).split(AFTER_EACH_LINE);
  for (const note of view.notes.filter(({ block }) => block === index))
    parts[Math.min(note.line ?? parts.length, parts.length) - 1] += noteHtml(note, view);
  return html.slice(0, start) + parts.join("") + stateHtml(state);
}

export function annotationOf(view: PostView): Annotation {
  return { key: hash(JSON.stringify(view)), addTo: (html, index) => addTo(html, index, view) };
}

/** For a post whose view follows from its text alone. It is made only if its page is. */
export function lateAnnotation(makeView: () => PostView): Annotation {
  let view: PostView | undefined;
  return {
    key: "untested",
    addTo(html, index): string {
      view ??= makeView();
      return addTo(html, index, view);
    },
  };
}
