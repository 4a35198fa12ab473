import { startOf, warning } from "../../../base/model/diagnostic.ts";
import type { ParsedPost } from "../../../base/model/parsed-post.ts";
import { directionOf } from "../../../base/text/scripts.ts";
import { fewAtOnce } from "../limit.ts";
import { themeColours } from "./colours.ts";
import type { Card } from "./draw.ts";
import { fontsFor } from "./fonts.ts";

const OPENS_FROM_THE_RIGHT = /^\P{L}*[\p{sc=Arabic}\p{sc=Hebrew}]/u;

const ARROWS: Readonly<Record<string, string>> = { "→": "->", "←": "<-", "↔": "<->", "⇒": "=>" };
const DECORATION =
  /[\p{Extended_Pictographic}\p{Emoji_Modifier}\p{RI}\u2190-\u21ff\u2700-\u27bf]|\u20e3/u;

/** An arrow or an emoji that no font has is not worth the whole card. */
function drawable(text: string, post: ParsedPost): string {
  const signs = fontsFor(text, post).missing.filter((each) => DECORATION.test(each));
  if (signs.length === 0) return text;
  const plain = [...text].map((each) => (signs.includes(each) ? (ARROWS[each] ?? " ") : each));
  return (
    plain
      .join("")
      .replace(/[\s\p{Default_Ignorable_Code_Point}]+/gu, " ")
      .trim() || text
  );
}

export async function offerCard(post: ParsedPost): Promise<void> {
  const { entry, settings } = post;
  const language = entry.language ?? settings.language;
  const card: Card = {
    title: drawable(entry.title.normalize(), post),
    blog: drawable(settings.title.normalize(), post),
    date: entry.date?.text ?? "",
    language,
    direction: OPENS_FROM_THE_RIGHT.test(entry.title) ? "rtl" : directionOf(language),
    colours: themeColours(post),
  };
  await fewAtOnce(async () => {
    const { fonts, missing } = fontsFor(`${card.title}${card.blog}${card.date}…`, post);
    if (missing.length > 0) {
      const message = `It gets no card for link previews, since the font has no ${missing.slice(0, 8).join(" ")}`;
      const remedy =
        "Name a font that has them in content/site.yml, as in card_fonts: [fonts/NotoSansJP-Bold.otf].";
      post.report({ ...warning(startOf(entry.file), message, remedy), group: "card font" });
      return;
    }
    const png = await post.cached([card, fonts.map(({ name }) => name)], async () =>
      (await import("./draw.ts")).drawCard(card, fonts),
    );
    post.offerImage(post.emit("card.png", png));
  });
}
