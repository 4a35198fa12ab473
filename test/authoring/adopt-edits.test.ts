import fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { adoptPost } from "../../src/author/adopt/adopt-post.ts";
import { savePost } from "../../src/author/adopt/save.ts";
import { withSurroundings } from "../../src/author/adopt/surroundings.ts";
import { readVersion } from "../../src/author/adopt/version.ts";
import { loadTestProject } from "../../src/author/vitest/test-file.ts";
import { decodeText } from "../../src/read/formats/text.ts";
import { Blog, POST } from "../support/blog.ts";

const HEADS = [
  "",
  "---\n---\n",
  "---\ntitle: Läufe\ndescription: |\n  Two\n  lines\n---\n",
  '+++\ntitle = "Läufe"\n[params]\nshoe = 44\n+++\n',
  '{\n  "title": "Läufe"\n}\n',
  "title: Läufe\n---\n",
];
const indented = (first, margin) => (text) => first + text.replaceAll("\n", `\n${margin}`);
const PLACES = [String, indented("> ", "> "), indented("- ", "  "), indented("1. > ", "   > ")];

const code = fc.constantFrom('["test:run", "```"]', '{\n\t"größe": 44\t\n}', "[1,\n\n2]  ");
const fenced = fc
  .tuple(
    fc.constantFrom("````", "~~~", "~~~~ "),
    fc.constantFrom(
      "json",
      "JSON",
      "json Laps of 2014",
      'json title="a b" {1}',
      "json{1}",
      "json \t",
    ),
    code,
    fc.constantFrom(...PLACES),
  )
  .map(([sign, info, text, place]) => place(`${sign}${info}\n${text}\n${sign.trim()}`));
const tagged = fc
  .tuple(
    fc.constantFrom(
      ["{% highlight json linenos %}", "{% endhighlight %}"],
      ["{% codeblock Laps lang:json %}", "{% endcodeblock %}"],
    ),
    code,
  )
  .map(([[opening, closing], text]) => `${opening}\n${text}\n${closing}`);
/** None of these can take an option. */
const other = fc.constantFrom(
  "A run  \nin the\train, with `json` and test:run.",
  "Indented:\n\n    ```json\n    [1]\n    ```",
  "`````markdown\n```json\n[1]\n```\n`````",
  "```json\nnot JSON\n```",
  "<!--\n```json\n[1]\n```\n-->",
);
const part = fc.oneof(
  fc.oneof(fenced, tagged).map((text) => ({ text, isCode: true })),
  other.map((text) => ({ text, isCode: false })),
);

const SAVINGS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`),
  (text) => Buffer.from(text.replace(/(\n.*)\n/g, "$1\r\n")),
  (text) => Buffer.from(text.trimEnd(), "latin1"),
  (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
];
const ADDED_KEY = / *"?services"?(?::| =) \["?postgres"?\],?\r?\n/;

/** Adopts with nothing run, since how a post is edited does not depend on what is claimed. */
async function adopted(blog, project, bytes, keys) {
  fs.writeFileSync(blog.path(POST), bytes);
  const original = await readVersion(POST, decodeText(bytes, POST, () => {}).text, project);
  const post = keys ? await withSurroundings(original, keys, project) : original;
  const { version } = await adoptPost(post, project, { mayRun: false, retries: false });
  savePost(blog.root, POST, bytes, version.text);
  return fs.readFileSync(blog.path(POST));
}

test("adopt changes no byte of a post but for the options and keys that it adds", async () => {
  const blog = new Blog({ [POST]: "" });
  const project = await loadTestProject(blog.root);
  const property = fc.asyncProperty(
    fc.constantFrom(...HEADS),
    fc.array(part, { maxLength: 6 }),
    fc.constantFrom(...SAVINGS),
    fc.boolean(),
    async (head, parts, save, hasKeys) => {
      const bytes = save(
        `${head}${parts.map(({ text }) => `Next.\n\n${text}\n\n`).join("")}End.\n`,
      );
      const edited = await adopted(blog, project, bytes, hasKeys && { services: ["postgres"] });
      const [before, after] = [bytes, edited].map((each) =>
        each.toString(bytes[0] === 0xff ? "utf16le" : "latin1"),
      );
      expect(after.split(" test:syntax").length - 1).toBe(
        parts.filter(({ isCode }) => isCode).length,
      );
      expect(ADDED_KEY.test(after)).toBe(hasKeys);
      const rest = after.replaceAll(" test:syntax", "").replace(ADDED_KEY, "");
      expect(hasKeys && head === "" ? rest.replace(/---\r?\n---\r?\n/, "") : rest).toBe(before);
    },
  );
  await fc.assert(property, { seed: 30, numRuns: 60 });
});

test("Hugo's highlight shortcode takes an option", async () => {
  const blog = new Blog({ [POST]: "" }, "dialect: hugo\n");
  const text = '{{< highlight json "linenos=table" >}}\n[1]\n{{< /highlight >}}\n';
  const edited = await adopted(blog, await loadTestProject(blog.root), Buffer.from(text));
  expect(String(edited)).toBe(text.replace('" >}}', '" test:syntax >}}'));
});

test("a post that is edited meanwhile, or has damaged bytes, is not written", () => {
  const damaged = Buffer.concat([Buffer.from("Größe über Läufe "), Buffer.from([0xff])]);
  const blog = new Blog({ [POST]: "Newer.\n" });
  expect(() => savePost(blog.root, POST, Buffer.from("Older.\n"), "Adopted.\n")).toThrow(
    `${POST}:1: Not changed: it was edited`,
  );
  expect(() => savePost(blog.root, POST, damaged, "Adopted.\n")).toThrow("clean UTF-8");
  expect(blog.read(POST)).toBe("Newer.\n");
});
