// What this lists is compared with test/fixtures/release-1/interface.json, line for line,
// so the form of a line never changes: it is only ever added to.
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { Blog, emptyFolder, post, start, writeFiles } from "../support/blog.ts";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));
export const FIXTURES = `${ROOT}test/fixtures/release-1/`;

export function readJson(file) {
  return JSON.parse(fs.readFileSync(file, "utf8"));
}

async function succeed(running) {
  const { status, stdout, output } = await running;
  if (status !== 0) throw new Error(`Exit status ${status}\n${output}`);
  return stdout;
}

async function commands() {
  const help = (...words) => succeed(Blog.at(emptyFolder()).run([...words, "--help"]));
  const names = [...(await help()).matchAll(/^ {2}([a-z][\w-]*) .* [A-Z][a-z]/gm)].map((m) => m[1]);
  const facts = [];
  for (const name of names) {
    const text = await help(name);
    const operands = new RegExp(`^Usage: octoproof ${name}(.*)`, "m")
      .exec(text)[1]
      .split(" ")
      .filter((word) => word && word !== "[options]");
    const flags = text.matchAll(/^ +(?:-\w, )?(--[\w-]+(?: [A-Z][A-Z_/]*(?= {2}|$))?)/gm);
    facts.push(
      `${name}: required operands ${operands.filter((word) => !word.startsWith("[")).length}`,
      ...operands.map((word, index) => `${name}: operand ${index + 1} ${word}`),
      ...[...flags].map(([, flag]) => `${name}: ${flag}`),
    );
  }
  return facts;
}

function schemaFacts(schema, name) {
  const values = schema.enum ?? ("const" in schema ? [schema.const] : []);
  const below = (key) => (name ? `${name}.${key}` : key);
  return [
    ...[schema.type ?? []].flat().map((type) => `${name || "site.yml"}: ${type}`),
    ...("default" in schema ? [`${name}: default ${JSON.stringify(schema.default)}`] : []),
    ...values.map((value) => `${name}: may be ${value}`),
    ...Object.entries(schema.properties ?? {}).flatMap(([key, property]) => [
      ...schemaFacts(property, below(key)),
      ...(schema.required?.includes(key) ? [] : [`${below(key)}: optional`]),
    ]),
    ...(schema.additionalProperties ? schemaFacts(schema.additionalProperties, below("*")) : []),
    ...(schema.items ? schemaFacts(schema.items, `${name}[]`) : []),
    ...(schema.anyOf ?? schema.oneOf ?? []).flatMap((choice) => {
      const to = choice.properties?.to?.const;
      return schemaFacts(choice, to ? `${name}(${to})` : name);
    }),
  ];
}

function shapeOf(value, name) {
  // A post's content does not show its members in JSON, so `contentOf` asks for them by name.
  if (value === null || name.endsWith(".content")) return [];
  if (Array.isArray(value)) return value.flatMap((item) => shapeOf(item, `${name}[]`));
  if (typeof value !== "object") return [`${name}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, item]) => shapeOf(item, `${name}.${key}`));
}

function contentOf(variable) {
  const members = "html excerpt hasMore feedHtml summary headings wordCount".split(" ");
  return members.map((member) => `${variable}.content.${member}`);
}

/** For each layout, an address that it renders, and then its own variables. */
const LAYOUTS = {
  "post.njk": [
    "/blog/2020/01/02/b/",
    "post",
    "older",
    "newer",
    "series",
    "related",
    ...contentOf("post"),
  ],
  "page.njk": ["/about/", "post", ...contentOf("post")],
  "index.njk": [
    "/blog/page/2/",
    "posts",
    "olderPath",
    "newerPath",
    "isIndex",
    ...contentOf("posts[0]"),
  ],
  "archives.njk": ["/blog/archives/", "years", "categories", "tags"],
  "category.njk": ["/blog/categories/trees/", "name", "years", "feedPath"],
  "tag.njk": ["/blog/tags/soil/", "name", "years"],
  "subscribe.njk": ["/subscribe/", "categories"],
  "search.njk": ["/search/"],
  "404.njk": ["/404.html"],
};

/** A layout that prints these variables, and which members of `site` are functions, as JSON. */
function probe(names) {
  const variables = ["site", "path", "title", ...names].map((name) => `"${name}": ${name}`);
  const helpers =
    '{% for key, value in site %}{% if value is callable %}"{{ key }}",{% endif %}{% endfor %}';
  return `[{{ { ${variables.join(", ")} } | dump | safe }}, [${helpers} null]]`;
}

let probed: Promise<Blog> | undefined;

/** A blog with only the required settings, built once with a probe in place of each layout. */
function probeBlog() {
  probed ??= (async () => {
    const files = {
      "content/site.yml": "title: Probe\nurl: https://example.com\n",
      "content/pages/about.md": "## Who\n",
    };
    // Three index pages at the default size, so that the second has both neighbours.
    for (const [index, slug] of [..."abcdefghijklmnopqrstu"].entries()) {
      const series = index < 3 ? "series: Year\n" : "";
      files[`content/posts/2020-01-${String(index + 1).padStart(2, "0")}-${slug}.md`] = post(
        `${series}categories: [Trees]\ntags: [soil]\nupdated: 2020-02-01\nown: value`,
        "Text.\n\n## Heading\n",
      );
    }
    for (const [layout, [, ...names]] of Object.entries(LAYOUTS)) {
      const whole =
        layout === "404.njk"
          ? ["allPosts", "allCategories", "allTags", ...contentOf("allPosts[0]")]
          : [];
      files[`layouts/${layout}`] = probe([...names, ...whole]);
    }
    const blog = Blog.at(writeFiles(emptyFolder(), files));
    await succeed(blog.run(["build"]));
    return blog;
  })();
  return probed;
}

async function probedSite() {
  return JSON.parse((await probeBlog()).get("/404.html"))[0].site;
}

async function layoutVariables() {
  const blog = await probeBlog();
  return Object.entries(LAYOUTS).flatMap(([layout, [address]]) => {
    const [{ site, ...variables }, helpers] = JSON.parse(blog.get(address));
    const { words: _words, ...settings } = site;
    return [
      ...Object.entries(variables).flatMap(([name, value]) => shapeOf(value, `${layout} ${name}`)),
      `${layout} site: ${typeof site}`,
      ...shapeOf(settings, "site"),
      ...helpers.filter(Boolean).map((name) => `site.${name}: function`),
    ];
  });
}

/** The schema leaves out the defaults of flags and numbers, so they are read from a build. */
async function settingsInEffect() {
  return Object.entries(await probedSite())
    .filter(([, value]) => typeof value !== "object")
    .map(([name, value]) => `${name}: ${value}`);
}

async function words() {
  return Object.entries((await probedSite()).words).flatMap(([name, text]) => [
    name,
    ...(text.match(/\{\w+\}/g) ?? []).map((place) => `${name}: ${place}`),
  ]);
}

function layoutFiles() {
  return fs.readdirSync(`${ROOT}layouts`, { recursive: true }).filter((name) => /\./.test(name));
}

async function cssVariables() {
  const css = (await probeBlog()).get((await probedSite()).assets.stylesheet.split("?")[0]);
  const names = fs.readFileSync(`${ROOT}layouts/variables.css`, "utf8").match(/--[\w-]+(?=:)/g);
  return names.flatMap((name) => [
    ...(css.includes(`${name}:`) ? [`${name}: set`] : []),
    ...(new RegExp(`var\\(\\s*${name}\\s*[,)]`).test(css) ? [`${name}: used`] : []),
  ]);
}

/** By the package's name, in plain Node, so that its "exports" field is what finds them. */
async function runTimeExports() {
  const program = `
    for (const entry of ["octoproof", "octoproof/vitest"]) {
      const all = await import(entry);
      for (const [name, value] of Object.entries(all)) {
        console.log(entry, name + ":", typeof value);
        if (name !== "default" && value === all.default) console.log(entry, "default: is", name);
      }
    }`;
  const { done } = start(process.execPath, ["--input-type=module", "-e", program], { cwd: ROOT });
  return (await succeed(done)).trim().split("\n");
}

/** Each gives one line for every fact about a part of the interface. */
export const OBSERVERS = {
  commands,
  settings: () => schemaFacts(readJson(`${ROOT}dist/site.schema.json`), ""),
  "settings in effect": settingsInEffect,
  words,
  "layout files": layoutFiles,
  "layout variables": layoutVariables,
  "CSS variables": cssVariables,
  exports: runTimeExports,
};
