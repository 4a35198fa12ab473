import fs from "node:fs";
import sharp from "sharp";
import { expect, test } from "vitest";
import { dependencyFile } from "../../src/base/system/packages.ts";
import { Blog, PAGE, POST, post } from "../support/blog.ts";

const ON = "cards: true\n";
const previewOf = (blog) =>
  /og:image" content="https:..example.com([^"]*)/.exec(blog.get(PAGE))?.[1];
const cardOf = (blog) => fs.readFileSync(blog.path(`_site${previewOf(blog)}`));
const colourAt = async (png, top) => [
  ...(await sharp(png)
    .extract({ left: 5, top, width: 1, height: 1 })
    .removeAlpha()
    .raw()
    .toBuffer()),
];

test("a card has the theme's light colours, and changes with its words alone", async () => {
  const blog = await new Blog({ [POST]: post("title: Łódź & <Ω>") }, ON).build();
  const first = cardOf(blog);
  expect(await sharp(first).metadata()).toMatchObject({ format: "png", width: 1200, height: 630 });
  expect(await colourAt(first, 300)).toEqual([0xfc, 0xfb, 0xf8]);
  await blog.write({ [POST]: post("title: Łódź & <Ω>", "Other words.") }).build({ cache: false });
  expect(cardOf(blog).equals(first)).toBe(true);
  await blog.write({ [POST]: post("title: Łódź") }).build();
  expect(cardOf(blog).equals(first)).toBe(false);

  const css = `:root { --mine: rgb(1, 2, 3); --accent: light-dark(var(--mine), red); --paper: white }
@media (prefers-color-scheme: dark) { :root { --paper: black } }`;
  await blog.write({ "layouts/custom.css": css }).build();
  expect([await colourAt(cardOf(blog), 135), await colourAt(cardOf(blog), 300)]).toEqual([
    [1, 2, 3],
    [255, 255, 255],
  ]);
});

test("a post with a picture of its own gets none", async () => {
  const blog = new Blog({}, ON);
  for (const source of ["![a](/a.png)", post("image: /a.png")]) {
    expect(previewOf(await blog.write({ [POST]: source }).build())).toBe("/a.png");
    expect(blog.has("/assets/generated")).toBe(false);
  }
  expect(previewOf(await blog.write({ [POST]: "![a](/a.svg)" }).build())).toMatch(/card\.png$/);
});

test("a missing glyph means no card, until a font is added", async () => {
  const font = dependencyFile(
    "@fontsource/stix-two-math/files/stix-two-math-latin-400-normal.woff2",
  );
  const files = { [POST]: post("title: On ∮ and ℵ"), "fonts/a.woff2": fs.readFileSync(font) };
  const without = await new Blog(files, ON).build();
  expect(previewOf(without)).toBeUndefined();
  expect(without.warnings).toMatchObject([
    { message: expect.stringContaining("no ∮ ℵ"), remedy: expect.stringContaining("card_fonts") },
  ]);
  const added = await new Blog(files, `${ON}card_fonts: [fonts/a.woff2]\n`).build();
  expect([previewOf(added), added.warnings]).toEqual([expect.stringMatching(/card\.png$/), []]);
  for (const [name, problem] of [
    ["fonts/b.otf", "is not there"],
    [POST, "cannot be read"],
  ])
    expect(await new Blog(files, `${ON}card_fonts: [${name}]\n`).problems()).toContain(
      `site.yml:5: The font ${name} ${problem}`,
    );
});

test("an emoji or an arrow in a title costs only itself", async () => {
  const cardOf = async (title) =>
    previewOf(await new Blog({ [POST]: post(`title: ${title}`) }, ON).build());
  const card = await cardOf("👩🏽‍💻 Ruby ⇒ Go 🎉");
  expect([card, card]).toEqual([expect.stringMatching(/card\.png$/), await cardOf("Ruby => Go")]);
});
