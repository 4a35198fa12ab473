import { expect, test } from "vitest";
import { Blog, elements, POST, post } from "../support/blog.ts";

/** What a reader gets by following each link and picture of a post's text. */
function followed(blog, file) {
  const { path, content } = blog.site.posts.find((each) => each.file === file);
  const links = elements(content.html, (name) => /^(a|img)$/.test(name)).map(
    ({ attribs }) => attribs.href ?? attribs.src,
  );
  return links.map((link) => {
    const { pathname, hash } = new URL(link, `https://example.com${path}`);
    const text = blog.has(decodeURI(pathname)) ? blog.get(decodeURI(pathname)) : "404";
    return (/<title>(\w+)/.exec(text)?.[1] ?? text) + hash;
  });
}

test.each(["/blog/:year/:title/", "/:year/:title.html"])(
  "links to files work under %s",
  async (permalink) => {
    const blog = await new Blog(
      {
        [POST]: `![p](assets/p.png) [next](2014-04-01-next/index.md#part) [about](../pages/about.md)
![c](2014-04-01-next/cover.png) ![l](../../public/logo.png) [[Next#A part|on]] [[about]] ![[p.png|300]]`,
        "content/posts/assets/p.png": "Picture",
        "content/posts/assets/unused.png": "Unused",
        "content/posts/2014-04-01-next/index.md": "![c](cover.png) [[Hello]]",
        "content/posts/2014-04-01-next/cover.png": "First cover",
        "content/posts/2014-05-01-last/index.md": "![c](./cover.png)",
        "content/posts/2014-05-01-last/cover.png": "Second cover",
        "content/pages/about.md": "",
        "public/logo.png": "Logo",
      },
      `images: false\npermalink: ${permalink}\n`,
    ).build();
    expect(followed(blog, POST)).toEqual([
      "Picture",
      "Next#part",
      "About",
      "First cover",
      "Logo",
      "Next#a-part",
      "About",
      "Picture",
    ]);
    expect(followed(blog, "content/posts/2014-04-01-next/index.md")).toEqual([
      "First cover",
      "Hello",
    ]);
    expect(followed(blog, "content/posts/2014-05-01-last/index.md")).toEqual(["Second cover"]);
    expect([blog.warnings, Object.values(blog.output()).includes("Unused")]).toEqual([[], false]);

    await blog.write({ "content/pages/about.md": post("permalink: /us/") }).build();
    expect(followed(blog, POST)[2]).toBe("About");
  },
);

test("a link publishes nothing private, and says so", async () => {
  const blog = await new Blog(
    {
      [POST]:
        "[a](2014-04-01-plan/index.md)\n![b](2014-04-01-plan/map.png)\n![c](../drafts/a.png)\n[d](private/a.pdf)\n[e](../site.yml)\n[f](gone.md)\n[[Plan]] ![[map.png]]",
      "content/posts/2014-04-01-plan/index.md": post("draft: true\nslug: SECRET"),
      "content/posts/2014-04-01-plan/map.png": "SECRET",
      "content/drafts/a.png": "SECRET",
      "content/posts/private/a.pdf": "SECRET",
    },
    "images: false\n",
  ).build();
  expect(JSON.stringify(blog.output())).not.toMatch(/SECRET|search: false/);
  expect(blog.warnings.map(({ line }) => line).sort()).toEqual([1, 2, 3, 4, 5, 6, 7, 7]);
});
