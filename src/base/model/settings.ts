import { IANAZone } from "luxon";
import * as z from "zod";
import { isSafeSegment } from "./address.ts";
import { DIALECTS, type HasDialect } from "./entry.ts";
import { ECOSYSTEM_NAMES } from "./packages.ts";
import { permalinkPattern } from "./permalink.ts";
import { selection } from "./post-filter.ts";
import { isDatabase } from "./services.ts";
import { flag, LANGUAGE_TAG, sitePath, text, webAddress } from "./values.ts";

const amount = z.preprocess(
  (value) => (/^\d+$/.test(String(value)) ? Number(value) : value),
  z.int("Use a whole number.").min(1, "Use a number from 1 up."),
);

function pathWith(place: string): typeof sitePath {
  return sitePath.refine((path) => path.includes(place), `Put ${place} in it.`);
}

export const dialect = z.enum(DIALECTS);

export const siteUrl = webAddress
  .refine((url) => !/[?#\s]/.test(url), "Leave out spaces, the query and the fragment.")
  .transform((url) => url.replace(/\/+$/, ""));

const paths = z.strictObject({
  index: sitePath.prefault("/").describe("The first page of posts"),
  pagination: pathWith(":num").prefault("/blog/page/:num/").describe("Later pages of posts"),
  archives: sitePath.prefault("/blog/archives/"),
  categories: pathWith(":name").prefault("/blog/categories/:name/"),
  tags: pathWith(":name").prefault("/blog/tags/:name/"),
  atom: sitePath.prefault("/atom.xml"),
  rss: sitePath.prefault("/rss.xml"),
  json: sitePath.prefault("/feed.json"),
  code: sitePath.prefault("/downloads/code/").describe("Where content/code/ is published"),
  search: sitePath.prefault("/search/"),
  subscribe: sitePath.prefault("/subscribe/"),
});

const slugs = z
  .record(
    text,
    text.refine(
      (slug) => slug.split("/").every(isSafeSegment),
      "Use a part of an address, such as cpp.",
    ),
  )
  .default({});

const command = z.union([text, z.array(text).min(1)], "Write a command, or a list of its words.");

const runner = z
  .strictObject({
    command: command
      .default("")
      .describe("The interpreter. For a language of your own, the block's file is added to it."),
    kernel: text
      .regex(/^\w[\w.-]*$/, 'Use a name that "jupyter kernelspec list" prints, such as ir.')
      .optional()
      .describe("The Jupyter kernel that runs it. A command is then the Python that has Jupyter."),
    compile: command
      .optional()
      .describe("A step before the command. The block's file is then added to this instead."),
    extension: text
      .regex(/^\.?\w+$/, "Use a file extension, such as go.")
      .optional()
      .describe("Makes this a language of your own: each block is saved with this extension"),
    syntax: command.optional().describe("A command that only parses the file, for test:syntax"),
  })
  .refine(({ command, kernel }) => command !== "" || kernel !== undefined, {
    path: ["command"],
    error: 'Add the "command" that runs it, or the name of its Jupyter "kernel".',
  })
  .refine(
    ({ kernel, compile, extension, syntax }) => !kernel || !(compile ?? extension ?? syntax),
    {
      path: ["kernel"],
      error:
        'A kernel is sent the code itself. Remove "extension", "compile" and "syntax" beside it.',
    },
  )
  .refine(({ compile, extension }) => !compile || extension, {
    path: ["compile"],
    error: 'Add "extension" beside it, so that the block can be saved for the compiler.',
  });

const service = z.strictObject({
  command: command.describe(
    "Starts the server in the foreground. It may use $PORT, $PASSWORD and $DATA.",
  ),
  ready: z
    .union([command, z.strictObject({ log: text.min(1) })], "Write a command, or { log: TEXT }.")
    .optional()
    .describe(
      "A command that succeeds once it is ready, or a text in its log. By default, its port answers.",
    ),
  env: z
    .record(
      text.regex(/^[A-Za-z_]\w*$/, "Use a variable's name, such as CACHE_URL."),
      z.coerce.string(),
    )
    .optional()
    .describe("Variables for the post's blocks, and for the server"),
  package: text.optional().describe("What to install, if the command is missing"),
  timeout: amount.optional().describe("Seconds to wait until it is ready. The default is 60."),
});

const services = z.record(text, service.partial({ command: true })).check(({ value, issues }) => {
  for (const [name, { command, ready }] of Object.entries(value)) {
    const refuse = (key: string, input: unknown, message: string): void =>
      void issues.push({ code: "custom", path: [name, key], input, message });
    if (!isDatabase(name) && command === undefined)
      refuse("command", command, "Add the command that starts it.");
    if (isDatabase(name) && ready)
      refuse("ready", ready, "Remove it, since this service is built in.");
  }
});

const argument = text.regex(/^[^-]/, "It cannot start with a dash.");

const deploy = z.discriminatedUnion(
  "to",
  [
    z.strictObject({
      to: z.literal("git"),
      remote: argument.default("origin").describe("A remote's name, or a repository's address"),
      branch: argument.default("gh-pages"),
    }),
    z.strictObject({
      to: z.literal("rsync"),
      target: argument.describe("host:path, or a local folder"),
    }),
  ],
  'Write "to: git" or "to: rsync".',
);

/** `content/site.yml`. The descriptions are what editors show. */
export const settingsSchema = z.strictObject({
  title: text.describe("The blog's name"),
  url: siteUrl.describe("The blog's address. It may have a path."),
  subtitle: text.optional().describe("A line under the title"),
  description: text.optional().describe("For search engines and feeds"),
  author: text.optional().describe("Who writes the posts, unless a post says otherwise"),
  image: text.optional().describe("The picture that link previews show for a post without one"),
  language: text
    .regex(LANGUAGE_TAG, "Use a tag such as en or pt-BR.")
    .default("en")
    .describe("The language of the posts, the interface's words and the dates"),
  timezone: text
    .refine(
      (zone) => zone === "UTC" || IANAZone.isValidZone(zone),
      "Use a name such as Europe/Paris.",
    )
    .default("UTC")
    .describe("For dates that name no offset. The machine's zone is never used."),
  date_format: text.optional().describe('"ordinal", or a strftime pattern such as "%d %B %Y"'),
  titlecase: flag.default(false).describe("Capitalise titles, as Octopress did"),
  permalink: permalinkPattern
    .prefault("/blog/:year/:month/:day/:title/")
    .describe("The address of each post"),
  paths: paths.prefault({}).describe("The addresses of lists and feeds"),
  paginate: amount.default(10).describe("Posts on each index page"),
  feed_size: amount.default(20).describe("Posts in each feed"),
  feed_copies: z
    .record(
      text,
      selection.extend({
        format: z.enum(["atom", "rss", "json"]).default("atom"),
        each: z.enum(["category", "tag"]).optional().describe("Makes one feed for each, at :name"),
      }),
    )
    .refine(
      (copies) =>
        Object.entries(copies).every(([path, { each }]) => !each || path.includes(":name")),
      'Put :name in the path of a feed that has "each".',
    )
    .prefault({})
    .describe("More feeds, by path, such as /feed/: { format: rss }"),
  slugs: z
    .strictObject({ categories: slugs, tags: slugs })
    .prefault({})
    .describe("Addresses for categories and tags, by name, where the usual one is not wanted"),
  defaults: z
    .record(text, z.record(text, z.unknown()))
    .default({})
    .describe(
      "Front matter for a file or folder in content/, such as posts/work: { categories: [Work] }",
    ),
  dialect: dialect
    .default("commonmark")
    .describe("The engine whose Markdown and tags the posts use"),
  line_breaks: flag.default(false).describe("Each new line in a paragraph is a line break"),
  twitter: text
    .regex(/^@?\w{1,15}$/, "Use the handle alone, such as example.")
    // Empty stands for none, since plugins rely on this being text.
    .transform((handle) => (/^false$/i.test(handle) ? "" : handle.replace("@", "")))
    .optional()
    .describe("The handle that replies mention, or false for no Twitter links"),
  bluesky: flag.default(false).describe("Add Bluesky links to each post"),
  mastodon: webAddress
    .optional()
    .describe("Your Mastodon profile or server, for a link on each post"),
  hacker_news: flag.default(false).describe("Add a Hacker News link to each post"),
  search: flag.default(true).describe("Build the search page and its index"),
  navigation: z
    .array(z.strictObject({ title: text, url: text }))
    .optional()
    .describe("The links under the masthead"),
  words: z.record(text, text).default({}).describe("Replacements for the interface's words"),
  variables: z
    .record(text, z.unknown())
    .default({})
    .describe("Your own values: site.variables.NAME in layouts, site.NAME in Octopress posts"),
  plugins: z.array(text).default([]).describe("Modules whose default export is a plugin"),
  exact: flag.default(false).describe("A doubt about a tested block fails, instead of warning"),
  math: flag.default(false).describe("Formulas in TeX become MathML"),
  diagrams: flag.default(false).describe("dot and mermaid fences become pictures"),
  playground: flag.default(false).describe("Readers can run and edit tested blocks"),
  images: flag.default(true).describe("Large pictures get smaller copies"),
  cards: flag.default(false).describe("A post with no picture gets one for link previews"),
  card_fonts: z
    .array(text)
    .default([])
    .describe("Font files for cards, from the blog's folder. They are tried before the usual one."),
  runners: z.record(text, runner).default({}).describe("Interpreters for snippets, by language"),
  services: services.default({}).describe("Servers that posts may ask for, by name"),
  sandbox: flag.default(false).describe("Confine snippets with bubblewrap"),
  snippet_env: z
    .array(text)
    .default([])
    .describe("Names of more environment variables that snippets may see"),
  install_scripts: z
    .partialRecord(z.enum(ECOSYSTEM_NAMES).exclude(["cargo", "go"]), z.array(argument))
    .default({})
    .describe("The packages that may run code as they are installed, such as npm: [esbuild]"),
  deploy: deploy.optional().describe("Where octoproof deploy publishes"),
});

export type Settings = Readonly<Omit<z.output<typeof settingsSchema>, "dialect">> & HasDialect;

/** The path at which a file of `public/`, `content/pages/` or `content/code/` is published. */
export function pathOfCopy(file: string, { paths }: Settings): string {
  return file.replace(/^(public|content\/pages|content\/code)\//, (folder) =>
    folder === "content/code/" ? paths.code : "/",
  );
}
