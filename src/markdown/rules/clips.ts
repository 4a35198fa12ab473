import type { StateCore } from "markdown-it";
import type { Plugin } from "../../base/model/plugin.ts";
import { link, openTag } from "../../base/text/html.ts";
import { inlinesOf } from "./post-env.ts";

const CLIP = /\.(?:(mp4|m4v|mov|ogv|webm)|mp3|m4a|oga|ogg|opus|wav|flac)(?:$|[?#])/i;

function replaceClips(state: StateCore): void {
  if (!state.src.includes("![")) return;
  for (const [{ children }] of inlinesOf(state)) {
    for (const token of children ?? []) {
      const src = token.type === "image" ? String(token.attrGet("src")) : "";
      const [isClip, isVideo] = CLIP.exec(src) ?? [];
      if (!isClip) continue;
      const name = isVideo ? "video" : "audio";
      const { renderer, options } = state.md;
      const label = renderer.renderInlineAsText(token.children ?? [], options, state.env);
      const own = {
        alt: undefined,
        controls: true,
        preload: "metadata",
        "aria-label": label || undefined,
      };
      // A feed reader that drops the player keeps the link inside it.
      const content = `${openTag(name, { ...Object.fromEntries(token.attrs ?? []), ...own })}${link(src, label || src)}</${name}>`;
      Object.assign(token, { type: "html_inline", tag: "", content, attrs: null, children: null });
    }
  }
}

/** `![A clip](clip.webm)` is a video, as it is on GitLab and in Obsidian. */
export const clips: Plugin = {
  name: "clips",
  markdown({ core }): void {
    core.ruler.push("clips", replaceClips);
  },
};
