import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { DomUtils, parseDocument } from "htmlparser2";
import { BlogError } from "../../src/base/model/diagnostic.ts";
import { listFiles, packageFile } from "../../src/base/system/files.ts";
import { assemble, writeBlog } from "../../src/pipeline.ts";

const CLI = packageFile("dist/cli/main.js");
/** A command prints these only when it is slow, as on a busy machine. */
const PROGRESS = /^\w+ posts: \d+ of \d+(, waiting for .*)?\n/gm;
export const SETTINGS = "title: Field Notes\nurl: https://example.com\nsearch: false\n";
export const LIVE_SETTINGS = SETTINGS.replace("example.com", "notes.example");
export const POST = "content/posts/2014-03-09-hello.md";
export const PAGE = "/blog/2014/03/09/hello/";

export function emptyFolder() {
  return fs.mkdtempSync(path.join(process.env.TEST_SCRATCH, "f"));
}

export function writeFiles(root, files) {
  for (const [name, contents] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), contents);
  }
  return root;
}

export function readTree(folder) {
  return Object.fromEntries(
    listFiles(folder).map((file) => [file, fs.readFileSync(path.join(folder, file), "latin1")]),
  );
}

export function post(frontMatter, body = "Text.\n") {
  return `---\n${frontMatter}\n---\n${body}`;
}

/** Starts a program; `done` gives its status and what it printed. */
export function start(program, words, options = {}) {
  const env = { ...process.env, CI: "", GITHUB_ACTIONS: "", ...options.env };
  const child = spawn(program, words, { ...options, env, stdio: ["ignore", "pipe", "pipe"] });
  const said = { stdout: "", stderr: "", output: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].on("data", (text) => {
      said[stream] += text;
      said.output += text;
    });
  }
  const done = new Promise((resolve) =>
    child.on("close", (status) =>
      resolve({ status, ...said, stderr: said.stderr.replace(PROGRESS, "") }),
    ),
  );
  return { child, said, done };
}

export class Blog {
  constructor(files = {}, settings = "", root = emptyFolder()) {
    this.root = writeFiles(root, { "content/site.yml": SETTINGS + settings, ...files });
  }

  /** A blog with an address of its own, as a deploy requires. */
  static deploying(target, files = {}) {
    return new Blog({ "content/site.yml": `${LIVE_SETTINGS}deploy: ${target}\n`, ...files });
  }

  static at(root) {
    return Object.assign(Object.create(Blog.prototype), { root });
  }

  path(file) {
    return path.join(this.root, file);
  }

  write(files) {
    writeFiles(this.root, files);
    return this;
  }

  remove(file) {
    fs.rmSync(this.path(file), { recursive: true });
  }

  read(file) {
    return fs.readFileSync(this.path(file), "utf8");
  }

  async build(options = {}, out = "_site") {
    process.chdir(this.root);
    const { site, warnings } = await assemble(this.root, options);
    this.written = await writeBlog(site, this.path(out));
    this.site = site;
    this.warnings = warnings;
    return this;
  }

  /** The report of a build that must fail. */
  async problems(options = {}) {
    const outcome = await this.build(options).catch((thrown) => thrown);
    if (outcome instanceof BlogError) return outcome.message;
    throw outcome instanceof Error ? outcome : new Error("The build succeeded");
  }

  start(words, env = {}) {
    // No command here needs the machine's certificates, and to load them triples each start of Node.
    const quick = { NODE_EXTRA_CA_CERTS: undefined, ...env };
    return start(process.execPath, [CLI, ...words], { cwd: this.root, env: quick });
  }

  run(words, env = {}) {
    return this.start(words, env).done;
  }

  /** What a visitor gets at a path. */
  get(address) {
    return this.read(`_site${address.replace(/\/$/, "/index.html")}`);
  }

  has(address) {
    return fs.existsSync(this.path(`_site${address.replace(/\/$/, "/index.html")}`));
  }

  output(out = "_site") {
    return readTree(this.path(out));
  }
}

export function elements(html, name) {
  return DomUtils.getElementsByTagName(name, parseDocument(html));
}

export function texts(html, name) {
  return elements(html, name).map((element) => DomUtils.textContent(element));
}

/** One post, compiled but not written. */
export async function render(source, settings = "", files = {}) {
  const blog = new Blog({ [POST]: source, ...files }, settings);
  const { site, warnings } = await assemble(blog.root, { cache: false });
  const found = site.posts.find(({ file }) => file === POST) ?? site.posts[0];
  return { ...found, html: found?.content.html, warnings };
}
