import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import { expect } from "vitest";
import { Blog, emptyFolder, post, readTree } from "../support/blog.ts";
import { addOrigin, checkOut } from "../support/git.ts";
import { testWith } from "../support/programs.ts";

const MARKS = [
  ["draft", true],
  ["Draft", "yes"],
  ["published", false],
  ["Published", "no"],
  ["publish", false],
  ["private", true],
  ["status", "draft"],
];
const FORMS = [
  (key, value, word) => `---\ntitle: ${word}\ntags: [${word}]\n${key}: ${value}\n---\n`,
  (key, value, word) => `+++\ntitle = "${word}"\n${key} = ${JSON.stringify(value)}\n+++\n`,
  (key, value, word) => `${JSON.stringify({ title: word, [key]: value }, null, 1)}\n`,
  (key, value, word) => `<!-- ${word} -->\n---\n${key}: ${value}\n---\n`,
  (key, value, word) => `title: ${word}\n${key}: ${value}\n---\n`,
  (key, value) => `${key}: ${value}\n\n`,
];
const SAVINGS = [
  (text) => text,
  (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`,
  (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
];
const OPEN = "content/posts/2014-01-01-open";

/** Each kind gives its files from a secret word, and a text that is marked as private. */
const KINDS = [
  (word, marked) => ({ [`content/posts/2014-02-01-${word}.md`]: marked }),
  (word, marked) => ({
    [`content/posts/2014-02-01-${word}/index.md`]: marked,
    [`content/posts/2014-02-01-${word}/a.png`]: word,
  }),
  (word, marked) => ({ [`content/pages/${word}.md`]: marked, [`content/pages/${word}.pdf`]: word }),
  (word, marked) => ({
    [`content/pages/${word}/index.html`]: marked,
    [`content/pages/${word}/more.md`]: word,
    [`content/pages/${word}/files/a.csv`]: word,
  }),
  (word, marked) => ({ [`${OPEN}/${word}.md`]: marked }),
  (word, marked) => ({ [`public/${word}.html`]: marked }),
  ...[
    "content/drafts/@.md",
    "content/posts/_drafts/2014-02-01-@.md",
    "content/posts/2999-01-01-@.md",
    "content/posts/2014-02-01-@.md~",
    "content/posts/work/2014-02-01-@.md",
    "content/pages/_drafts/@.md",
    "content/includes/@.md",
    "content/code/.@",
    `${OPEN}/.@.swp`,
    `${OPEN}/private/@.png`,
    "public/@/.env",
    "public/.svn/@",
    "public/@.html~",
    "public/.well-known/@.bak",
  ].map((place) => (word) => ({ [place.replace("@", word)]: word })),
];

const markedText = fc.tuple(...[MARKS, FORMS, SAVINGS].map((list) => fc.constantFrom(...list)));
const scattering = fc.array(markedText, {
  minLength: 3 * KINDS.length,
  maxLength: 3 * KINDS.length,
});

/** Names and contents, with the search index unpacked. */
function everythingIn(tree) {
  const unpack = (text) =>
    text.startsWith("\x1f\x8b") ? gunzipSync(Buffer.from(text, "latin1")).toString() : text;
  return Object.entries(tree)
    .map(([file, text]) => `${file}\n${unpack(text).replaceAll("\0", "")}`)
    .join("\n");
}

testWith("git", "rsync")(
  "no secret reaches the site, its search index or either deploy target",
  async () => {
    const isKeptHome = fc.asyncProperty(scattering, async (choices) => {
      const files = choices.map(([[key, value], form, save], index) => {
        const word = `xyzzy${index}`;
        return KINDS[index % KINDS.length](word, save(`${form(key, value, word)}${word}\n`));
      });
      const blog = new Blog(
        Object.assign({ [`${OPEN}/index.md`]: post("title: Open", "plugh") }, ...files),
      );
      const [origin, folder] = [addOrigin(blog.root), emptyFolder()];
      for (const target of ["{ to: git }", `{ to: rsync, target: ${folder} }`]) {
        const settings = `title: A\nurl: https://notes.example\ndefaults: { posts/work: { draft: true } }\ndeploy: ${target}\n`;
        expect(await blog.write({ "content/site.yml": settings }).run(["deploy"])).toMatchObject({
          status: 0,
        });
      }
      // A preview build first, whose files and cache the real one must not keep.
      await blog.build({ drafts: true, future: true });
      expect(everythingIn(blog.output())).toContain("xyzzy");
      await blog.build();

      for (const tree of [blog.output(), checkOut(origin).files, readTree(folder)]) {
        const index = Object.entries(tree).filter(([file]) => file.endsWith(".pf_fragment"));
        expect(everythingIn(Object.fromEntries(index))).toContain("plugh");
        expect(everythingIn(tree).match(/xyzzy\d+/gi)).toBeNull();
      }
    });
    await fc.assert(isKeptHome, { seed: 12, numRuns: 3, endOnFailure: true });
  },
);
