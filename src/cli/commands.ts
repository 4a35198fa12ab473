import type { Command } from "./command.ts";

const noCache = { help: "Neither read nor fill .cache/" };

export const COMMANDS: Readonly<Record<string, Command>> = {
  build: {
    summary: "Test the snippets, then write the site",
    operands: "",
    flags: {
      out: { value: "DIR", help: "Where to write (default: _site)" },
      url: { value: "URL", help: "Build for this address instead of the one in site.yml" },
      drafts: { help: "Include drafts, and posts that are marked as private" },
      future: { help: "Include posts whose date has not come yet" },
      "no-test": { help: "Run no snippets; no block gets a tested mark" },
      "no-cache": noCache,
      strict: { help: "Fail if a snippet needs a program that is missing" },
    },
    example: "octoproof build --out /tmp/review --drafts",
    load: () => import("./build.ts"),
  },
  test: {
    summary: "Run the snippets of all posts, or of some Markdown files",
    operands: "[FILE...]",
    flags: {
      update: { help: "Rewrite stated results that are wrong, then test" },
      explain: { help: "Say what is proven of each block, and list the unconfirmed comments" },
      syntax: { help: "Parse every block that can be parsed, and run none" },
      frozen: { help: "Run frozen posts too, to find what has rotted" },
      strict: { help: "Fail if a program is missing (the default when CI is set)" },
      "no-cache": noCache,
      watch: { help: "Test again on each save" },
      reporter: {
        value: "R",
        help: "A vitest reporter: verbose, junit, json, github-actions, ...",
      },
      shard: { value: "I/N", help: "Test only part I of N" },
    },
    example: "octoproof test content/drafts/value-objects.md --watch",
    load: () => import("./test.ts"),
  },
  adopt: {
    summary: "Find what untested posts can prove, and add the options that say so",
    operands: "[FILE...]",
    flags: {
      write: { help: "Make the changes, and not only show them" },
      explain: { help: "Also list what becomes of every block" },
      retry: { help: "Also try to run the blocks that have test:syntax" },
      "run-without-sandbox": {
        help: "Where there is no sandbox, run old code as you all the same",
      },
    },
    example: "octoproof adopt content/posts/2014-03-09-closures.md --write",
    load: () => import("./adopt.ts"),
  },
  install: {
    summary: "Lock and install the packages that posts name",
    operands: "[FILE...]",
    flags: {
      upgrade: { help: "Take the newest versions that fit, for each post that still passes" },
      locked: { help: "Change no lock, and fail if one is missing or out of date" },
      frozen: { help: "Install for frozen posts too" },
    },
    example: "octoproof install --upgrade content/posts/2026-01-05-hooks.md",
    load: () => import("./install.ts"),
  },
  freeze: {
    summary: "Test posts and record their proofs, so that they need not run again",
    operands: "[FILE...]",
    flags: { before: { value: "DATE", help: "Only posts from before this day" } },
    example: "octoproof freeze --before 2026-01-01",
    load: () => import("./freeze.ts"),
  },
  playground: {
    summary: "Say which blocks readers can run, and why not the others",
    operands: "[FILE...]",
    flags: {},
    example: "octoproof playground content/posts/2026-01-05-commands.md",
    load: () => import("./playground.ts"),
  },
  serve: {
    summary: "Preview the blog, drafts included, with live reload",
    operands: "",
    flags: {
      port: { value: "N", help: "The port (default: 4000, or the next free one)" },
      host: { value: "H", help: "The address to listen on (default: 127.0.0.1)" },
    },
    example: "octoproof serve --port 8080",
    load: () => import("./serve.ts"),
  },
  new: {
    summary: "Start a post",
    operands: "TITLE",
    flags: {
      draft: { help: "Start it in content/drafts/, with no date" },
      page: { help: "Start a page instead" },
    },
    example: 'octoproof new "Value objects in C#" --draft',
    load: () => import("./new.ts"),
  },
  publish: {
    summary: "Date a draft and move it among the posts",
    operands: "DRAFT",
    flags: {},
    example: "octoproof publish value-objects-in-c-sharp",
    load: () => import("./publish.ts"),
  },
  check: {
    summary: "Find broken links, anchors and images, and published addresses that have vanished",
    operands: "",
    flags: {
      record: { help: "Note the present addresses and feed ids in content/published.json" },
      retire: { value: "PATH", help: "Give up a published address on purpose" },
    },
    example: "octoproof check --retire /blog/2014/03/09/old-news/",
    load: () => import("./check.ts"),
  },
  "strip-gps": {
    summary: "Remove the GPS position from some pictures, or from all that are published",
    operands: "[FILE...]",
    flags: {},
    example: "octoproof strip-gps public/images/summit.jpg",
    load: () => import("./strip-gps.ts"),
  },
  deploy: {
    summary: "Build, check and publish",
    operands: "",
    flags: { "dry-run": { help: "List what would change, and publish nothing" } },
    example: "octoproof deploy --dry-run",
    load: () => import("./deploy.ts"),
  },
  init: {
    summary: "Start a blog",
    operands: "[DIR]",
    flags: {},
    example: "octoproof init my-blog",
    load: () => import("./init.ts"),
  },
  import: {
    summary: "Move an Octopress, Jekyll, Hugo, Hexo or WordPress blog into a new folder",
    operands: "SOURCE DIR",
    flags: {
      published: {
        value: "SITE_DIR",
        help: "The old generated site: take over its feeds, and compare each page",
      },
    },
    example: "octoproof import ~/octopress ~/blog --published ~/octopress/_deploy",
    load: () => import("./import.ts"),
  },
};
