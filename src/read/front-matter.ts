import { z } from "zod";
import { BlogError, error, lineAt, type Passage, type Report } from "../model/diagnostic.ts";
import { permalinkPattern } from "./permalink.ts";
import { dialect } from "./settings-schema.ts";
import { flag, sitePath, text, webAddress } from "./validate.ts";
import { parseYamlMap, type YamlMap, type YamlRules } from "./yaml.ts";

const names = z.union(
  [
    text,
    z
      .array(z.unknown())
      .transform((list) => list.flat().filter((name) => typeof name === "string")),
  ],
  "Write a list, such as [Ruby, Testing].",
);

const paths = z.preprocess((value) => [value].flat(), z.array(sitePath));

export const frontMatterSchema = z.looseObject({
  title: text.optional(),
  date: text.optional(),
  updated: text.optional(),
  categories: names.optional(),
  category: names.optional(),
  tags: names.optional(),
  tag: names.optional(),
  series: text.optional(),
  description: text.optional(),
  // Blogs that came through WordPress give a map of login, name and email.
  author: z.union([text, z.array(text), z.record(text, z.unknown())], "Write a name.").optional(),
  slug: text.optional(),
  permalink: permalinkPattern.optional(),
  aliases: paths.optional(),
  published: flag.default(true),
  "external-url": webAddress.optional(),
  comments: flag.optional().catch(undefined),
  discussion: webAddress.optional(),
  toc: flag.optional(),
  test: flag.default(false),
  dialect: dialect.optional(),
});

export type FrontMatter = z.output<typeof frontMatterSchema>;

const RULES: YamlRules = {
  prose: ["title", "description", "series"],
  names: [
    "date",
    "updated",
    "categories",
    "category",
    "tags",
    "tag",
    "author",
    "slug",
    "permalink",
    "aliases",
  ],
};

export function splitFrontMatter(text: string, file: string): { head: Passage; body: Passage } {
  const opening = /^\s*---+[ \t]*\n/.exec(text)?.[0];
  if (opening === undefined)
    return { head: { text: "", file, line: 1 }, body: { text, file, line: 1 } };
  const rest = text.slice(opening.length);
  const closing = /^(?:---+|\.\.\.)[ \t]*(?:\n|$)/m.exec(rest);
  if (!closing) {
    const at = { file, line: lineAt(text, opening.length) - 1 };
    throw new BlogError(error(at, "The front matter never ends", 'Add a line "---" after it.'));
  }
  const bodyOffset = opening.length + closing.index + closing[0].length;
  return {
    head: { text: rest.slice(0, closing.index), file, line: lineAt(text, opening.length) },
    body: { text: text.slice(bodyOffset), file, line: lineAt(text, bodyOffset) },
  };
}

export function parseFrontMatter(head: Passage, report: Report): YamlMap {
  return parseYamlMap(head.text, head, RULES, report);
}
