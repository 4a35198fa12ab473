import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { Blog, emptyFolder, PAGE, POST, post, writeFiles } from "../support/blog.ts";

const FOLDER = POST.replace(".md", "");
const holders = (blog) =>
  Object.entries(blog.output()).flatMap(([file, text]) => (text.includes("SECRET") ? file : []));
const warned = (blog) => blog.warnings.map(({ file }) => file);

function link(blog, file, target) {
  fs.mkdirSync(path.dirname(blog.path(file)), { recursive: true });
  fs.symlinkSync(target, blog.path(file));
  return blog;
}

test("litter and secrets in public/ are left out and named, and what hosts look for stays", async () => {
  const held = [".a.html.swp", ".env", ".well-known/.env", "a.html~", "prod.env", "x/a.php.bak"];
  const kept = [
    ".htaccess",
    ".nojekyll",
    ".well-known/security.txt",
    "_headers",
    "_app/a.js",
    "a.pem",
  ];
  const blog = await new Blog({
    ...Object.fromEntries(held.map((name) => [`public/${name}`, "SECRET"])),
    ...Object.fromEntries(kept.map((name) => [`public/${name}`, "Public"])),
    "public/.svn/a": "SECRET",
    "public/.svn/b": "SECRET",
    "public/.DS_Store": "SECRET",
    "public/deploy_key": "-----BEGIN OPENSSH PRIVATE KEY-----\nSECRET",
    "public/notes.md": post("draft: true", "SECRET"),
  }).build();
  expect(holders(blog)).toEqual([]);
  expect(kept.filter((name) => !blog.has(`/${name}`))).toEqual([]);
  expect(warned(blog).sort()).toEqual(
    [...held, ".svn", "deploy_key", "notes.md"].map((name) => `public/${name}`).sort(),
  );
});

test("a default lets out or holds back one file or folder, and no wider one lets a secret out", async () => {
  const blog = await new Blog(
    {
      "public/.vimrc": "",
      "public/.dots/a": "",
      "public/.env": "SECRET",
      "public/cv.pdf": "SECRET",
    },
    `defaults:
  public: { published: true }
  public/.vimrc: { published: true }
  public/.dots: { published: true }
  public/cv.pdf: { published: false }\n`,
  ).build();
  expect([blog.has("/.vimrc"), blog.has("/.dots/a"), holders(blog)]).toEqual([true, true, []]);
  expect(warned(blog)).toEqual(["public/.env"]);
});

test("a second text in a post's folder is held if it is marked, and otherwise named once", async () => {
  const blog = await new Blog({
    [`${FOLDER}/index.md`]: "Text",
    [`${FOLDER}/notes.md`]: "+++\ndraft = true\n+++\nSECRET",
    [`${FOLDER}/notes.png`]: "SECRET",
    [`${FOLDER}/broken.md`]: "---\npublished: false\nSECRET",
    [`${FOLDER}/2999-01-01-next.md`]: "SECRET",
    [`${FOLDER}/README.md`]: "A download",
  }).build();
  expect([holders(blog), blog.get(`${PAGE}README.md`)]).toEqual([[], "A download"]);
  expect(warned(blog).filter((file) => file.endsWith("README.md"))).toHaveLength(1);
});

test("the files of a page go out only if it does", async () => {
  const blog = new Blog({
    "content/pages/index.md": post("published: false"),
    "content/pages/logo.png": "Public",
    "content/pages/cv.md": post("published: false"),
    "content/pages/cv.pdf": "SECRET",
    "content/pages/plan/index.md": post("draft: true"),
    "content/pages/plan/deep/map.png": "SECRET",
  });
  expect((await blog.run(["build"])).stdout).toContain(
    "2 files (content/pages/cv.pdf, content/pages/plan/deep/map.png)",
  );
  expect([holders(blog), blog.has("/logo.png")]).toEqual([[], true]);
  blog.remove("content/pages/index.md");
  expect(holders(await blog.build({ drafts: true }))).toEqual(["cv.pdf", "plan/deep/map.png"]);
});

test.each([
  ["public/up", ".."],
  ["public/up", "../.."],
  ["public/d", "../content/drafts"],
  ["content/pages/p", "../posts"],
  [`${FOLDER}/up`, "../.."],
])("the link %s to %s is an error", async (file, target) => {
  const blog = new Blog({ [`${FOLDER}/index.md`]: "", "content/drafts/a.md": "" });
  expect(await link(blog, file, target).problems()).toContain(
    `${file}:1: It is a link to ${target}, which would publish the blog's own sources`,
  );
});

test.each([
  "public/a.png",
  "public",
  "content/posts/2015-01-01-b.md",
  "content/pages/a.md",
  `${FOLDER}/a.png`,
  "content/published.json",
])("the dangling link %s is an error", async (file) => {
  const blog = link(new Blog({ [`${FOLDER}/index.md`]: "" }), file, "gone");
  expect(await blog.problems()).toMatch(new RegExp(`^${file}:1: (It is a link|The file cannot)`));
});

test("a link is no more public than what it leads to", async () => {
  const blog = new Blog({
    ".env": "SECRET",
    "content/drafts/a.md": "SECRET",
    [`${FOLDER}/index.md`]: post("draft: true"),
    [`${FOLDER}/map.png`]: "SECRET",
  });
  link(blog, "public/settings.txt", "../.env");
  link(blog, "public/pictures", `../${FOLDER}`);
  link(blog, "content/posts/2015-01-01-a.md", "../drafts/a.md");
  link(blog, "content/pages/a.md", "../drafts/a.md");
  link(blog, "content/posts/.#lock.md", "me@host.1");
  link(blog, "public/shared", writeFiles(emptyFolder(), { "a.txt": "Public" }));
  link(blog, "public/loop", ".");
  await blog.build();
  expect([holders(blog), blog.get("/shared/a.txt")]).toEqual([[], "Public"]);
});

test.skipIf(process.platform !== "linux")(
  "a name that is not UTF-8 is refused before anything is written",
  async () => {
    const blog = await new Blog({ [POST]: "First", "public/a.txt": "" }).build();
    fs.writeFileSync(Buffer.from(blog.path("public/caf\u00e9.txt"), "latin1"), "");
    expect(await blog.write({ [POST]: "Second" }).problems()).toContain(
      "public/caf\uFFFD.txt:1: Its name is not UTF-8",
    );
    expect(blog.get(PAGE)).toContain("First");
  },
);
