// A blog written against the manual of release 1 must go on working, with its files unchanged.
// What this asserts is only ever added to. If it fails, mend the engine and not the blog.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { parseAtomFeed, parseJsonFeed, parseRssFeed } from "feedsmith";
import { DomUtils } from "htmlparser2";
import { beforeAll, describe, expect, test } from "vitest";
import { Blog, elements, emptyFolder, texts } from "../support/blog.ts";
import { JDK, testWith } from "../support/programs.ts";
import { FIXTURES } from "./observe.ts";

const SITE = "https://example.com/notes";
const ENV = { ORCHARD_SEASON: "autumn", ORCHARD_UNLISTED: "set" };

const PLANTING = "/2020/01/06/first-trees/";
const PRUNING = "/2020/02/01/pruning/";
const LINK_POST = "/links/20/3/1/061/Mar/090507/links/elsewhere/";
const LISTINGS = "/2020/04/01/listings/";
const OLD_WAYS = "/2020/05/01/old-ways/";
const EXTENDED = "/2020/06/01/extended/";
const JAVASCRIPT = "/2021/01/01/javascript/";

/** Newest first. */
const POSTS = [
  "/2021/08/01/perl/",
  "/2021/07/01/shell/",
  "/2021/06/01/sql/",
  "/2021/05/01/java/",
  "/2021/04/01/php/",
  "/2021/03/01/ruby/",
  "/2021/02/01/python/",
  "/2021/01/02/typescript/",
  JAVASCRIPT,
  EXTENDED,
  OLD_WAYS,
  LISTINGS,
  "/2020/03/15/By_Hand/",
  LINK_POST,
  PRUNING,
  PLANTING,
];
const PAGES = ["/about/", "/hours.html", "/visit/directions/"];
const TOPICS = ["code", "cpp", "history", "links", "trees"].map((name) => `/topics/${name}/`);
const LISTS = [
  "/",
  "/older/2/",
  "/older/3/",
  "/everything/",
  "/find/",
  "/follow/",
  "/labels/drupes/",
  "/labels/soil/",
  ...TOPICS,
];
const FILES = [
  "/404.html",
  "/robots.txt",
  "/sitemap.xml",
  "/favicon.svg",
  "/price list.txt",
  "/images/gate.png",
  "/listings/yield.js",
  "/visit/map.txt",
  `${PRUNING}cut.svg`,
];

function copyOfBlog() {
  const root = emptyFolder();
  fs.cpSync(`${FIXTURES}blog`, root, { recursive: true });
  return Blog.at(root);
}

async function expectStatus(status, where, words, env = {}) {
  const result = await where.run(words, { ...ENV, ...env });
  expect(result.status, result.output).toBe(status);
  return result.output;
}

let blog: Blog;
beforeAll(async () => {
  blog = copyOfBlog();
  await expectStatus(0, blog, ["build"]);
});

const textOf = (address) => texts(blog.get(address), "body")[0];
const attributes = (html, name) => elements(html, name).map(({ attribs }) => attribs);
const links = (address) => attributes(blog.get(address), "a").map(({ href }) => href);

function expectAll(whole, parts) {
  for (const part of parts) expect(whole).toContain(part);
}

function expectElement(address, name, wanted) {
  expect(attributes(blog.get(address), name)).toContainEqual(expect.objectContaining(wanted));
}

/** The figure that shows this code. */
function figureOf(html, code) {
  const figure = elements(html, "figure").find((each) =>
    DomUtils.getElementsByTagName("pre", each).some(
      (pre) => DomUtils.textContent(pre).trim() === code.trim(),
    ),
  );
  expect(figure, code).toBeDefined();
  return figure;
}

/** What the figure says besides its code. */
function markOf(html, code) {
  return DomUtils.textContent(figureOf(html, code)).replace(code.trim(), "");
}

describe("commands", () => {
  test("test and check succeed, and leave the record alone", async () => {
    await expectStatus(0, blog, ["test"]);
    await expectStatus(0, blog, ["check"]);
    const file = "content/published.json";
    expect(blog.read(file)).toBe(fs.readFileSync(`${FIXTURES}blog/${file}`, "utf8"));
  });

  test("wrong usage exits with 2", async () => {
    await expectStatus(2, blog, ["build", "--no-such-flag"]);
  });

  test("check exits with 1 when a published address has vanished", async () => {
    const copy = copyOfBlog();
    copy.remove("content/posts/2020-02-01-pruning");
    expect(await expectStatus(1, copy, ["check"])).toContain("/2020/02/01/cutting/");
  });

  test("drafts and future posts are built only when asked for", async () => {
    const later = ["/2021/09/01/unpublished/", "/2999/01/01/future/"];
    expect(later.filter((address) => blog.has(address))).toEqual([]);
    expect(blog.get("/titles.txt")).not.toContain("Idea");
    const copy = copyOfBlog();
    await expectStatus(0, copy, ["build", "--no-test", "--drafts", "--future"]);
    expect(later.filter((address) => copy.has(address))).toEqual(later);
    expect(copy.get("/titles.txt")).toContain("Idea");
    expect(copy.get(JAVASCRIPT)).not.toContain("Ran on");
  });

  test("with no interpreter but Node it builds, and marks only what ran", async () => {
    const PATH = emptyFolder();
    fs.symlinkSync(process.execPath, `${PATH}/node`);
    for (const name of ["mkfifo", "ps", "sh"]) {
      const found = execFileSync("sh", ["-c", `command -v ${name} || true`], { encoding: "utf8" });
      if (found) fs.symlinkSync(found.trim(), `${PATH}/${name}`);
    }
    // The override goes, so that this build also shows the default mark.
    const copy = copyOfBlog();
    copy.write({ "content/site.yml": copy.read("content/site.yml").replace(/ +tested:.*\n/, "") });
    await expectStatus(0, copy, ["build"], { PATH });
    expect(POSTS.filter((address) => !copy.has(address))).toEqual([]);
    expect(markOf(copy.get("/about/"), "3 * 12; // => 36")).toContain("Tested with Node");
    for (const address of POSTS.slice(0, 7)) expect(copy.get(address)).not.toContain("Tested with");
    await expectStatus(1, copy, ["build", "--strict"], { PATH });
  });
});

describe("addresses", () => {
  test("every page and file is where it was", () => {
    const pages = [...POSTS, ...PAGES, ...LISTS];
    expect([...pages, ...FILES].filter((address) => !blog.has(address))).toEqual([]);
    // A redirect would name another address.
    for (const address of pages)
      expectElement(address, "link", { rel: "canonical", href: SITE + address });
    expectAll(
      texts(blog.get("/sitemap.xml"), "loc"),
      [...POSTS, ...PAGES].map((address) => SITE + address),
    );
  });

  test("lists lead to their posts", () => {
    const lists = {
      "/": POSTS.slice(0, 6),
      "/older/2/": POSTS.slice(6, 12),
      "/older/3/": POSTS.slice(12),
      "/everything/": POSTS,
      "/topics/code/": POSTS.slice(0, 9),
      "/topics/trees/": [OLD_WAYS, PRUNING, PLANTING],
      "/labels/soil/": [PRUNING, PLANTING],
    };
    for (const [list, posts] of Object.entries(lists))
      expectAll(
        links(list),
        posts.map((address) => `/notes${address}`),
      );
  });

  test.each([
    ["/2019/planting.html", PLANTING],
    ["/planting/", PLANTING],
    ["/2020/02/01/cutting/", PRUNING],
    ["/who/", "/about/"],
    ["/open/", "/hours.html"],
  ])("%s redirects to %s", (from, to) => {
    expectElement(from, "meta", { "http-equiv": "refresh", content: `0; url=/notes${to}` });
    const rules = blog.get("/_redirects").split("\n");
    const own = rules.indexOf("/notes/shop https://shop.example.com/ 302");
    expect(own).toBeGreaterThanOrEqual(0);
    expect(rules.slice(own)).toContain(`/notes${from} /notes${to} 301`);
  });

  test("headings and footnotes keep their ids", () => {
    for (const id of ["digging-holes", "digging-holes-1", "café-crème"])
      expectElement(PLANTING, "h2", { id });
    expectElement(PLANTING, "h3", { id: "depth--width" });
    expectElement(PLANTING, "li", { id: "fn1" });
    expectElement(OLD_WAYS, "h2", { id: "no-space" });
    expectElement("/about/", "h2", { id: "the-plan" });
  });
});

describe("feeds", () => {
  const newId = (address) => SITE + address.slice(0, -1);
  const atom = (address) => parseAtomFeed(blog.get(address));
  const idsIn = {
    atom: (text) => parseAtomFeed(text).entries.map(({ id }) => id),
    rss: (text) => parseRssFeed(text).items.map(({ guid }) => guid.value),
    json: (text) => parseJsonFeed(text).items.map(({ id }) => id),
  };

  test.each([
    ["/feeds/atom.xml", "atom"],
    ["/feeds/rss.xml", "rss"],
    ["/feeds/feed.json", "json"],
    ["/feed/", "rss"],
    ["/old.json", "json"],
  ])("%s has the newest posts under their ids", (address, format) => {
    expect(idsIn[format](blog.get(address))).toEqual(POSTS.slice(0, 14).map(newId));
  });

  test.each(["/trees.xml", "/topics/trees/atom.xml"])("%s has the recorded ids", (address) => {
    expect(idsIn.atom(blog.get(address))).toEqual([
      newId(OLD_WAYS),
      "tag:example.com,2020:cutting",
      "https://old.example.com/?p=17",
    ]);
  });

  test("each feed keeps its own id", () => {
    expect(atom("/feeds/atom.xml").id).toBe("tag:example.com,2012:orchard");
    expect(atom("/trees.xml").id).toBe(`${SITE}/topics/trees/`);
    for (const topic of TOPICS) expect(atom(`${topic}atom.xml`).id).toBe(SITE + topic);
  });

  test("entries have their dates and absolute links, and no hidden blocks", () => {
    const { items } = JSON.parse(blog.get("/feeds/feed.json"));
    const item = (address) => items.find(({ id }) => id === newId(address));
    expect(item(OLD_WAYS).url).toBe(SITE + OLD_WAYS);
    expect(new Date(item(OLD_WAYS).date_published)).toEqual(new Date("2020-05-01T08:00+10:00"));
    expect(item(LISTINGS).content_html).toContain(`href="${SITE}${PLANTING}"`);
    expect(item(JAVASCRIPT).content_html).toContain("const trees = 12");
    expect(item(JAVASCRIPT).content_html).not.toContain("kept out of feeds");
  });
});

describe("writing", () => {
  test("settings and front matter reach the page", () => {
    expectAll(textOf(PLANTING), [
      "Rows, trees and baskets",
      "Front gate",
      "Example Guest Author",
      "09 March 2020",
    ]);
    expectElement(PLANTING, "meta", {
      name: "description",
      content: "Where the first trees went.",
    });
    expectElement(PLANTING, "meta", { property: "og:image", content: `${SITE}/images/row.png` });
    expectElement("/", "meta", { name: "description", content: "Notes from a small orchard." });
    expectElement("/", "meta", { property: "og:image", content: `${SITE}/images/gate.png` });
    expectElement("/", "link", { rel: "icon", href: "/notes/favicon.svg" });
    expect(links(LINK_POST)).toContain("https://elsewhere.example.com/pears");
    expect(texts(blog.get(PLANTING), "nav").join()).toContain("Digging holes");
    expect(texts(blog.get(PRUNING), "nav").join()).not.toContain("Where to cut");
    expect(textOf("/older/3/")).toContain("Walk on");
    expect(textOf("/older/3/")).not.toContain("Digging holes");
    expect(texts(blog.get(JAVASCRIPT), "details").join()).toMatch(/Groundwork.*out of feeds/s);
  });

  test("reply links are where comments are on", () => {
    const services = ["via=example", "bsky.app", "social.example.com", "hn.algolia.com"];
    expectAll(links(PLANTING).join(), [...services, "https://forum.example.com/t/1"]);
    expectAll(links("/about/").join(), services);
    for (const address of [PRUNING, "/hours.html"])
      expect(links(address).join()).not.toContain("via=example");
  });

  test("Markdown and HTML", () => {
    expect(textOf(PLANTING)).toContain("“twelve”");
    expect(texts(blog.get(PLANTING), "s")).toContain("ten");
    expect(texts(blog.get(PLANTING), "td")).toContain("12");
    expectAll(links(PLANTING), ["https://example.com/map", "/notes/about/#the-plan"]);
    expectElement(PLANTING, "img", { src: "/notes/images/gate.png", width: "4", height: "3" });
    expect(texts(blog.get("/2020/03/15/By_Hand/"), "b")).toContain("HTML");
  });

  test("the display options of code blocks", () => {
    const html = blog.get(LISTINGS);
    const numbered = (code) =>
      DomUtils.findAll(({ attribs }) => "data-line" in attribs, [figureOf(html, code)]).map(
        ({ attribs }) => attribs["data-line"] + (/\bmarked\b/.test(attribs.class) ? "*" : ""),
      );
    const counting = "ten = 10\neleven = 11\ntwelve = 12\nthirteen = 13\nfourteen = 14";
    expect(numbered(counting)).toEqual(["10", "11*", "12", "13*", "14*"]);
    expect(numbered('row = "{% img unexpanded %} {{ braces }}"')).toEqual([]);
    expect(numbered("crate = 1\npallet = 40")).toEqual(["1", "2*"]);
    expectAll(texts(html, "figcaption").join(), [
      "Counting trees",
      "Source",
      "Row: A",
      "The file",
      "basket.rb",
      "Yield per row",
    ]);
    expectAll(links(LISTINGS), ["https://example.com/count.rb", "https://example.com/row.py"]);
  });

  test("the built-in tags", () => {
    const html = blog.get(LISTINGS);
    expectAll(links(LISTINGS), [
      "https://example.com/basket.rb",
      "/notes/listings/yield.js",
      "https://example.com/diary",
      "https://gist.github.com/5678",
    ]);
    expectAll(html, [`<a href="/notes${PLANTING}">Planting</a>`, '"/notes/about/">about</a>']);
    expectAll(textOf(LISTINGS), [
      "basket = []",
      "ladder = :tall",
      "It rained all week.",
      "Quinces for sale",
      "In a dry year water the young trees before the old.",
      "Typed as {% kbd Tab %}.",
    ]);
    expect(html).not.toContain("Not for readers");
    expect(texts(html, "blockquote").join()).toMatch(/Frost came late.*Orchard Diary/s);
    expectElement(LISTINGS, "img", {
      class: "left",
      src: "/notes/images/row.png",
      width: "40",
      height: "30",
      title: "The first row",
      alt: "Young trees",
    });
    expectElement(LISTINGS, "div", { "data-pullquote": "water the young trees" });
    expectElement(LISTINGS, "video", { width: "640", poster: "/notes/images/row.png" });
    expectElement(LISTINGS, "source", { src: "https://example.com/harvest.mp4" });
    expect(html).toContain("https://jsfiddle.net/abc12/embedded/js,result/light/");
    expect(textOf(PRUNING)).toContain("Cut above a bud.");
  });

  test("the Octopress dialect", () => {
    expectAll(blog.get(OLD_WAYS), ["<strong>Note:</strong>grafts", "<em>raw</em>"]);
    expectElement(OLD_WAYS, "p", { class: "lede", id: "opening" });
    expect(links(OLD_WAYS)).toContain("/notes/price%20list.txt");
    expectAll(textOf(OLD_WAYS), [
      "OLD WAYS on Orchard Notes: Prune in winter, plum and pear, {{ unknown }}.",
      "If holds. Unless holds. Case holds. r1r2r3",
    ]);
    figureOf(blog.get(OLD_WAYS), "{{ kept }}");
  });
});

describe("extending", () => {
  test("a plugin's tags, Markdown rule and step", async () => {
    expect(texts(blog.get(EXTENDED), "aside").join()).toContain(
      `Press <Esc> first. ${EXTENDED} in Orchard Notes`,
    );
    expectAll(blog.get(EXTENDED), ["<kbd>&lt;Esc&gt;</kbd> <em>first</em>", "<strong>all week"]);
    expect(textOf(EXTENDED)).toContain("Fence for the page");
    expect(textOf("/older/2/")).toContain("Fence for the excerpt");
    expect(blog.get("/feeds/atom.xml")).toContain("Fence for the feed");
    expect(blog.get("/titles.txt")).toMatch(/^Perl\n.*\nPruning\nPlanting: The First Trees$/s);
    expect(blog.get("/weather.txt")).toBe("It rained **all week**.\n");
    expect(textOf("/harvest/")).toContain("7 baskets at /harvest/");
    expect(await expectStatus(0, blog, ["build"])).toContain("The orchard has 16 posts");
  });

  test("layouts get their variables, and what the Eleventy config adds", () => {
    expectAll(texts(blog.get(PLANTING), "li"), [
      "site: Orchard Notes / PRUNE IN WINTER",
      `path: ${PLANTING} ${PLANTING} /notes${PLANTING} ${SITE}${PLANTING}`,
      "title: Planting: The First Trees / Planting: The First Trees",
      "date: 2020-01-06T23:30:00-08:00 / 06 January 2020",
      "categories: Trees, C++",
      "tags: Stone fruit, soil",
      "warning: Mind the wasps",
      "headings: digging-holes depth--width digging-holes-1 café-crème",
      "series: First year 1 of 2",
    ]);
    expectAll(textOf(PLANTING), ["summary: We planted", "excerpt: We planted", "Counted twice."]);
    expect(textOf(PLANTING)).toMatch(/related: .*Old Ways/);
    expect(textOf(PRUNING)).toContain("neighbours: Planting: The First Trees / A Page Elsewhere");
    expectAll(textOf("/"), [
      "All: 16 posts; Code, C++, history, links, Trees; Stone fruit, soil",
      "Season: autumn",
    ]);
  });

  test("custom.css comes after the theme's rules", () => {
    const css = attributes(blog.get("/"), "link")
      .filter(({ rel }) => rel === "stylesheet")
      .map(({ href }) => blog.get(href.replace(/^\/notes|\?.*/g, "")))
      .join("\n");
    expect(css.match(/--accent:[^;}]*/g).at(-1)).toContain("#2f6b1f");
  });
});

describe("snippets", () => {
  const RUNTIMES = {
    js: "Node",
    ts: "Node",
    json: "JSON",
    yaml: "YAML",
    python: "Python",
    pycon: "Python",
    ruby: "Ruby",
    php: "PHP",
    java: "Java",
    sql: "SQLite",
    bash: "Bash",
    sh: "Bash",
    console: "Bash",
    perl: "perl",
    script: "node",
    tally: "Tally 1.5",
    echo: "Echo",
  };

  /** `wrong` replaces stated results, one at a time, with ones that must not pass. */
  const TESTED = [
    {
      name: "code/2021-01-01-javascript",
      marks: 8,
      wrong: [
        ["=> 360", '=> "360"'],
        ['//   row: "A"', '//   row: "B"'],
        ["=> picked 12", "=> picked 13"],
        ["third at ...", "fourth at ..."],
        ["throws:TypeError", "throws:RangeError"],
        ["neverDefined();", "neverDefined(;"],
      ],
    },
    { name: "code/2021-01-02-typescript", marks: 4, wrong: [["{ age: 2 }", "{ age: 3 }"]] },
    {
      name: "2020-06-01-extended",
      marks: 9,
      wrong: [
        ["add 7 is 12", "add 7 is 11"],
        ["total 13", "total 14"],
        ["add 1 is 999", "subtract"],
        ["HELLO ORCHARD", "hello orchard"],
        ["from settings", "from elsewhere"],
      ],
    },
    {
      name: "code/2021-02-01-python",
      needs: ["python3"],
      marks: 6,
      wrong: [
        ["=> 360", "=> 361"],
        ["[1, 2, 3]", "[3, 2, 1]"],
        ["\n13\n", "\n14\n"],
      ],
    },
    { name: "code/2021-03-01-ruby", needs: ["ruby"], marks: 5, wrong: [["=> 360", "=> 361"]] },
    { name: "code/2021-04-01-php", needs: ["php"], marks: 7, wrong: [["=> 360", "=> 361"]] },
    { name: "code/2021-05-01-java", needs: [JDK], marks: 5, wrong: [["=> 360", "=> 361"]] },
    { name: "code/2021-06-01-sql", needs: ["sqlite3"], marks: 4, wrong: [["plum|3", "plum|4"]] },
    {
      name: "code/2021-07-01-shell",
      needs: ["bash"],
      marks: 5,
      wrong: [
        ["\nrow A", "\nrow B"],
        ["[1]\n", ""],
      ],
    },
    { name: "code/2021-08-01-perl", needs: ["perl"], marks: 2, wrong: [["360", "361"]] },
  ];

  function modeOf(info, testsAll) {
    const asked = /test:(\w+)/.exec(info)?.[1];
    return asked ?? (testsAll && !/^output|file:/.test(info) ? "run" : "skip");
  }

  for (const { name, needs = [], marks, wrong } of TESTED) {
    const source = fs.readFileSync(`${FIXTURES}blog/content/posts/${name}.md`, "utf8");

    testWith(...needs)(`${name}: each tested block has a mark that names its runtime`, () => {
      const html = blog.get(`/${name.replace("code/", "").replaceAll("-", "/")}/`);
      let found = 0;
      for (const [, language, options, code] of source.matchAll(
        /^```(\w+)(.*)\n([\s\S]*?)^```$/gm,
      )) {
        const mode = modeOf(language + options, source.includes("test: true"));
        const mark = markOf(html, code);
        if (mode === "skip") {
          expect(mark, code).not.toMatch(/Ran on|Tested with/);
          continue;
        }
        found++;
        // The blog replaces the word "tested", and leaves the other marks as they are.
        const run = options.includes("throws:") ? "Tested with " : "Ran on ";
        expect(mark, code).toContain((mode === "run" ? run : "") + RUNTIMES[language]);
      }
      expect(found).toBe(marks);
    });

    testWith(...needs)(`${name}: a wrong result fails`, async () => {
      const copy = copyOfBlog();
      const files = wrong.map(([right, mistaken], index) => {
        const file = `content/drafts/wrong/${index}.md`;
        expect(source).toContain(right);
        copy.write({ [file]: source.replace(right, mistaken) });
        return file;
      });
      const output = await expectStatus(1, copy, ["test", ...files]);
      for (const file of files) expect(output).toMatch(new RegExp(`${file}:\\d+: (?!warning)`));
    });
  }

  test("blocks from tags and on pages are tested too", () => {
    for (const [address, code] of [
      [LISTINGS, "const perRow = 12 * 30;\nperRow; // => 360"],
      [EXTENDED, '"{% kbd %}".length; // => 9'],
      ["/about/", "3 * 12; // => 36"],
    ])
      expect(markOf(blog.get(address), code)).toContain("Ran on Node");
  });

  test("a wrong result stops the build", async () => {
    const copy = copyOfBlog();
    const file = "content/pages/about.md";
    copy.remove("content/posts/code");
    copy.write({ [file]: copy.read(file).replace("=> 36", "=> 37") });
    expect(await expectStatus(1, copy, ["build"])).toContain(`${file}:9`);
    expect(copy.has("/about/")).toBe(false);
  });
});
