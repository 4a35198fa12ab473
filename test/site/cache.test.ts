import fs from "node:fs";
import os from "node:os";
import fc from "fast-check";
import sharp from "sharp";
import { afterEach, expect, test, vi } from "vitest";
import { listFiles } from "../../src/base/system/files.ts";
import { Blog, PAGE, POST, post, SETTINGS } from "../support/blog.ts";

afterEach(() => vi.useRealTimers());

const fileOf = (number) => `content/posts/2020-01-0${number + 1}-p${number}.md`;
const BODIES = [
  (value) => `Prose ${value}\n\n<!--more-->\n\n\`\`\`ruby\nputs 1\n\`\`\``,
  (value) => `\`\`\`ruby\nputs ${value}\n\`\`\``,
  (value) => `{% include part.md %} {% include_code a.rb %} ${value}`,
  (value) => `{% word %} ![](/a.svg) ${value}`,
  (value) => `[a]({% post_url 2020-01-01-p0 %}) ${value}`,
  (value) => `{% for post in site.posts %}{{ post.title }} {% endfor %} ${value}`,
  (value) => `![A photo](/photo.png) $x^${value}$\n\n\`\`\`dot\ndigraph { a -> n${value} }\n\`\`\``,
  (value) =>
    `${"Prose\n\n".repeat(value)}\`\`\`js test:run\n${value % 2} + 1; // => ${(value % 2) + 1}\n\`\`\``,
  (value) =>
    `\`\`\`js show:output\nrequire("node:fs").writeFileSync("w.txt", "${value}");\nconsole.log(${value});\n({ outerHTML: '<svg width="${value + 1}" height="9"/>' });\n\`\`\`\n\n${value % 2 ? "[w](w.txt)" : ""}`,
];
const FEATURES = "search: true\nmath: true\ndiagrams: true\ncards: true\nplayground: true\n";
const settings = (more) =>
  `${SETTINGS.replace("search: false\n", "")}${FEATURES}dialect: octopress\npaginate: 2\nfeed_size: 2\nplugins: [./plugin.ts]\n${more}`;
const removeIfThere = (blog, file) => fs.rmSync(blog.path(file), { force: true });

const CHANGES = {
  edit: (blog, number, value) =>
    blog.write({
      [fileOf(number)]: post(`title: T${number}`, BODIES[(number + value) % BODIES.length](value)),
    }),
  recategorise: (blog, number, value) =>
    blog.write({
      [fileOf(number)]: post(
        `title: T${value}\ncategories: c${value % 2}\ntags: t${number % 2}\nseries: s`,
      ),
    }),
  move: (blog, number, value) =>
    blog.write({ [fileOf(number)]: post(`slug: s${number}-${value}\naliases: [/old${number}/]`) }),
  unpublish: (blog, number) => blog.write({ [fileOf(number)]: post("published: false") }),
  delete: (blog, number) => removeIfThere(blog, fileOf(number)),
  rename: (blog, number, value) =>
    fs.existsSync(blog.path(fileOf(number))) &&
    fs.renameSync(
      blog.path(fileOf(number)),
      blog.path(`content/posts/2019-01-0${value + 1}-r${number}.md`),
    ),
  schedule: (blog, number) =>
    blog.write({
      [fileOf(number)]: post(`date: ${new Date(Date.now() + 3_600_000).toISOString()}`),
    }),
  wait: () => vi.setSystemTime(Date.now() + 7_200_000),
  include: (blog, _number, value) =>
    blog.write({
      "content/includes/part.md": `Part ${value}`,
      "content/code/a.rb": `puts ${value}`,
    }),
  picture: (blog, _number, value) =>
    value
      ? blog.write({ "public/a.svg": `<svg width="${value}" height="1"/>` })
      : removeIfThere(blog, "public/a.svg"),
  photo: async (blog, _number, value) =>
    blog.write({
      "public/photo.png": await sharp({
        create: { width: 1800 + value, height: 60, channels: 3, background: "red" },
      })
        .png({ compressionLevel: 0 })
        .toBuffer(),
    }),
  layout: (blog, _number, value) =>
    value
      ? blog.write({ "layouts/footer.njk": value > 3 ? "{{ allPosts.length }}" : `F${value}` })
      : removeIfThere(blog, "layouts/footer.njk"),
  style: (blog, _number, value) => blog.write({ "layouts/custom.css": `a { order: ${value} }` }),
  page: (blog, _number, value) =>
    value
      ? blog.write({ "content/pages/about.md": post(`title: A${value}`) })
      : removeIfThere(blog, "content/pages/about.md"),
  setting: (blog, number, value) =>
    blog.write({
      "content/site.yml": settings(
        [`subtitle: S${value}`, "language: fr", `permalink: /${value}/:title/`][number % 3],
      ),
    }),
  plugin: (blog, _number, value) => blog.write({ "word.ts": `export const word = "W${value}";` }),
  record: (blog, _number, value) =>
    blog.write({
      "content/published.json": JSON.stringify({
        version: 1,
        entries: { "posts/2020-01-02-p1": { id: `id${value}`, paths: [`/was${value}/`] } },
      }),
    }),
  tamper: (blog, _number, value) =>
    value % 2
      ? blog.write({ "_site/index.html": "Scribble" })
      : removeIfThere(blog, "_site/atom.xml"),
  damage(blog, number, value) {
    for (const file of listFiles(blog.path(".cache")).map((name) => blog.path(`.cache/${name}`))) {
      const bytes = fs.readFileSync(file);
      const position = Math.floor((bytes.length * (number + 1)) / 8);
      fs.writeFileSync(
        file,
        value % 2
          ? bytes.subarray(0, position)
          : bytes.fill("x", position, Math.min(bytes.length, position + 3)),
      );
    }
  },
};

test("after any changes, a cached build has the bytes of a fresh one", {
  timeout: 600_000,
}, async () => {
  const names = [...Object.keys(CHANGES), "edit", "edit", "edit"];
  const order = fc.shuffledSubarray(names, { minLength: names.length });
  const values = fc.array(fc.tuple(fc.nat(5), fc.nat(5)), {
    minLength: names.length,
    maxLength: names.length,
  });
  await fc.assert(
    fc.asyncProperty(order, values, async (changes, numbers) => {
      vi.useFakeTimers({ toFake: ["Date"] });
      const plugin =
        'import { word } from "./word.ts";\nexport default { name: "a", tags: { word: { render: () => ({ html: word }) } } };';
      const blog = new Blog({ "content/site.yml": settings(""), "plugin.ts": plugin });
      for (const name of ["plugin", "include", "picture", "photo"]) await CHANGES[name](blog, 0, 1);
      for (let number = 0; number < 6; number++) CHANGES.edit(blog, number, 3);
      const first = Object.entries((await blog.build()).output()).join();
      // Each kind of slow work is there to go stale.
      const signs = [
        "pf_index",
        "srcset=",
        "<math",
        "n3</text>",
        "<samp>3",
        "/w.txt,3",
        "Tested with",
        "data-run",
        "card.png",
      ];
      expect(signs.filter((sign) => !first.includes(sign))).toEqual([]);
      for (const [step, name] of changes.entries()) {
        await CHANGES[name](blog, ...numbers[step]);
        const { warnings } = await blog.build();
        await blog.build({ cache: false }, `fresh-${step}`);
        expect([blog.output(), warnings], `after ${name}`).toEqual([
          blog.output(`fresh-${step}`),
          blog.warnings,
        ]);
      }
    }),
    { seed: 9, numRuns: 3, endOnFailure: true },
  );
});

test("an edit rewrites only the pages that show it, and no edit rewrites nothing", async () => {
  const others = Array.from({ length: 9 }, (_, number) => [fileOf(number), post("categories: a")]);
  const blog = await new Blog(
    { [POST]: "One\n\n<!--more-->", ...Object.fromEntries(others) },
    "paginate: 3\nfeed_size: 3\n",
  ).build();
  expect((await blog.build()).written.changed).toBe(0);
  // Its own page, the index page that holds it, and the ledger, which knows its opening words.
  expect((await blog.write({ [POST]: "Two\n\n<!--more-->" }).build()).written.changed).toBe(3);
  expect(blog.get(PAGE)).toContain("Two");
});

test("the cache does not grow with the number of builds", async () => {
  const blog = new Blog();
  const sizes = [];
  for (let round = 10; round < 40; round++) {
    await blog
      .write({
        [POST]: `Edit ${round} `.repeat(100),
        "content/site.yml": `${SETTINGS}subtitle: S${round >> 2}`,
      })
      .build({}, `out-${round}`);
    sizes.push(
      listFiles(blog.path(".cache")).reduce(
        (sum, file) => sum + fs.statSync(blog.path(`.cache/${file}`)).size,
        0,
      ),
    );
  }
  // The log swings between one and two times its live size.
  expect(Math.max(...sizes.slice(20))).toBeLessThan(Math.max(...sizes.slice(0, 12)) * 1.5);
});

test("the highlighter gives the same bytes on its own thread as on the only one", async () => {
  const posts = Array.from({ length: 40 }, (_, n) => [
    `content/posts/2020-01-01-p${n}.md`,
    `\`\`\`ruby\nputs ${n % 7}\n\`\`\``,
  ]);
  const blog = new Blog(Object.fromEntries(posts));
  const cores = vi.spyOn(os, "availableParallelism").mockReturnValue(1);
  await blog.build({ cache: false }, "one");
  cores.mockReturnValue(2);
  await blog.build({ cache: false }, "two");
  cores.mockRestore();
  expect(blog.output("two")).toEqual(blog.output("one"));
});
