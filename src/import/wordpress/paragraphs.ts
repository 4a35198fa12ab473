const BLOCK =
  "address|article|aside|blockquote|dd|details|div|dl|dt|fieldset|figcaption|figure|footer|form|h[1-6]|header|hr|li|ol|p|section|summary|table|tbody|td|tfoot|th|thead|tr|ul";
const BOUNDARY = new RegExp(
  `(<(?:pre|script|style|textarea|object|svg)\\b[\\s\\S]*?(?:</(?:pre|script|style|textarea|object|svg)>|$)|</?(?:${BLOCK})\\b[^<>]*>)`,
  "i",
);

/**
 * The classic editor stores no <p>: WordPress makes paragraphs of blank lines, and breaks of
 * single ones, each time that it shows a post.
 */
export function addParagraphs(html: string): string {
  const parts = html.split(BOUNDARY);
  return parts
    .map((part, index) => {
      if (index % 2 === 1) return part;
      const paragraphs = part
        .trim()
        .split(/\n\s*\n/)
        .filter(Boolean)
        .map((text) => text.replace(/(?:<br *\/?>)?\n(?![^<>]{0,300}>)/g, "<br>"));
      const isInsideText = /^<(p|h\d|li|t[dh]|d[dt]|figure|figcaption|summary)\b/i.test(
        parts[index - 1] ?? "",
      );
      return isInsideText && paragraphs.length < 2
        ? paragraphs.join("")
        : paragraphs.map((text) => `<p>${text}</p>`).join("");
    })
    .join("");
}
