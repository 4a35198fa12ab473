import { Parser } from "htmlparser2";
import { type Attributes, openTag } from "../model/html.ts";

export type TagEdit = (name: string, attributes: Readonly<Record<string, string>>) => Attributes;

/** Changes the attributes that `edit` returns, and leaves every other byte as it was. */
export function editTags(html: string, edit: TagEdit): string {
  let result = "";
  let done = 0;
  const parser: Parser = new Parser(
    {
      onopentag(name, attributes, isImplied): void {
        if (isImplied) return;
        const changes = Object.entries(edit(name.toLowerCase(), attributes));
        if (changes.every(([key, value]) => attributes[key] === value)) return;
        const start = html.indexOf("<", parser.startIndex);
        const tag = openTag(name, { ...attributes, ...Object.fromEntries(changes) });
        // In SVG the slash is what closes the element.
        const closesItself = name !== "img" && html[parser.endIndex - 1] === "/";
        result += html.slice(done, start) + (closesItself ? tag.replace(/>$/, "/>") : tag);
        done = parser.endIndex + 1;
      },
    },
    { lowerCaseTags: true },
  );
  parser.end(html);
  return result + html.slice(done);
}

/** Closes what an excerpt leaves open, so that it cannot swallow the rest of an index page. */
export function closeOpenTags(html: string): string {
  let closers = "";
  let hasEnded = false;
  const parser = new Parser({
    onclosetag(name): void {
      if (hasEnded) closers += `</${name}>`;
    },
  });
  parser.write(html);
  hasEnded = true;
  parser.end();
  return html + closers;
}

/** The words that a reader sees. */
export function visibleText(html: string): string {
  let text = "";
  let hiddenDepth = 0;
  const isHidden = (name: string): boolean => /^(script|style|figure|sup|pre)$/.test(name);
  new Parser({
    onopentagname(name): void {
      if (isHidden(name)) hiddenDepth++;
    },
    onclosetag(name): void {
      if (isHidden(name)) hiddenDepth--;
      if (/^(p|li|br|div|t[dh]|h\d)$/.test(name)) text += " ";
    },
    ontext(data): void {
      if (hiddenDepth === 0) text += data;
    },
  }).end(html);
  return text.replace(/\s+/g, " ").trim();
}
