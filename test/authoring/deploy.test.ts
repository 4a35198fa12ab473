import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, expect } from "vitest";
import { findProgram } from "../../src/snippets/process/search-path.ts";
import { Blog, emptyFolder, PAGE, POST, post, readTree, writeFiles } from "../support/blog.ts";
import { addOrigin, checkOut, git } from "../support/git.ts";
import { testWith } from "../support/programs.ts";

const FILE = `${PAGE.slice(1)}index.html`;
const isRecorded = (blog) => fs.existsSync(blog.path("content/published.json"));

describe("to git", () => {
  const test = testWith("git");
  const setUp = (files = {}) => {
    const blog = Blog.deploying("{ to: git }", {
      [POST]: "[broken](/absent/)",
      "content/drafts/secret.md": "",
      ...files,
    });
    return { blog, origin: addOrigin(blog.root) };
  };

  test("publishes a production build, and leaves the author's repository alone", async () => {
    const { blog, origin } = setUp({
      "public/crlf.txt": "a\r\n",
      "public/.gitignore": "*.txt",
      "public/CNAME": "a.example",
      "public/old.txt": "",
    });
    git(blog.root, "add", "content/site.yml");
    await blog.build({ drafts: true });
    const index = fs.readFileSync(blog.path(".git/index"));
    expect((await blog.run(["deploy", "--dry-run"])).stdout).toContain(`add    ${FILE}`);
    expect([git(origin, "branch"), isRecorded(blog)]).toEqual(["", false]);

    const hook = { GIT_DIR: blog.path(".git"), GIT_INDEX_FILE: blog.path(".git/index") };
    expect(await blog.run(["deploy"], hook)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("warning: Broken link"),
    });
    const first = checkOut(origin);
    expect(first.files).toMatchObject({ ".nojekyll": "", "crlf.txt": "a\r\n" });
    expect(JSON.stringify(first.files)).not.toMatch(/secret/i);
    expect([
      fs.readFileSync(blog.path(".git/index")),
      git(blog.root, "for-each-ref"),
      isRecorded(blog),
    ]).toEqual([index, "", true]);

    writeFiles(first.folder, { "theirs.html": "Someone else's" });
    git(first.folder, "add", ".");
    git(first.folder, "commit", "-m", "Add a file");
    git(first.folder, "push");
    blog.remove("public");
    await blog.run(["deploy"]);
    const { files } = checkOut(origin);
    expect([files.CNAME, files["theirs.html"], files["old.txt"]]).toEqual([
      "a.example",
      "Someone else's",
      undefined,
    ]);
    expect((await blog.run(["deploy"])).stdout).toContain("0 added, 0 changed, 0 removed");
    expect(git(origin, "rev-list", "--count", "gh-pages")).toBe("3");
  });

  testWith("git", "ssh-keygen")("signs as the author's own commits are signed", async () => {
    const { blog, origin } = setUp();
    execFileSync("ssh-keygen", ["-q", "-t", "ed25519", "-N", "", "-f", blog.path("key")]);
    const config = { "commit.gpgsign": "true", "gpg.format": "ssh", "user.signingkey": "./key" };
    for (const pair of Object.entries(config)) git(blog.root, "config", ...pair);
    expect((await blog.run(["deploy"])).status).toBe(0);
    expect(git(origin, "cat-file", "commit", "gh-pages")).toContain("BEGIN SSH SIGNATURE");
  });

  test("a refused push exits 1 and records nothing", async () => {
    const { blog, origin } = setUp();
    fs.mkdirSync(path.join(origin, "hooks"), { recursive: true });
    fs.writeFileSync(
      path.join(origin, "hooks/pre-receive"),
      "#!/bin/sh\necho Closed today >&2\nexit 1\n",
      { mode: 0o755 },
    );
    expect(await blog.run(["deploy"])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/site.yml:4: git push failed.*Closed today/s),
    });
    expect(isRecorded(blog)).toBe(false);
  });

  test("a failed snippet or a vanished address stops it", async () => {
    const { blog, origin } = setUp();
    await blog.run(["deploy"]);
    expect(
      (await blog.write({ [POST]: "```js test:run\n1; // => 2\n```" }).run(["deploy"])).status,
    ).toBe(1);
    expect(await blog.write({ [POST]: post("published: false") }).run(["deploy"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("has vanished"),
    });
    expect(git(origin, "rev-list", "--count", "gh-pages")).toBe("1");
  });

  test.each([
    ["{ to: git, branch: main }", "holds the blog's sources"],
    ["{ to: git, remote: upstream }", 'no git remote "upstream"'],
    ["{ to: git, remote: --upload-pack=x }", "cannot start with a dash"],
    ["", "do not say where to deploy"],
  ])("deploy: %s is refused", async (choice, message) => {
    const blog = Blog.deploying(choice);
    addOrigin(blog.root);
    expect(await blog.run(["deploy"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(message),
    });
  });
});

describe("by rsync", () => {
  const test = testWith("rsync");
  const blogFor = (target, files = {}) =>
    Blog.deploying(`{ to: rsync, target: ${JSON.stringify(target)} }`, {
      [POST]: "Text",
      ...files,
    });

  test("removes only what an earlier deploy put there", async () => {
    const target = path.join(emptyFolder(), `it's a "site" $HOME *`);
    const foreign = { "keep.txt": "Theirs", "old/keep.txt": "Theirs", "old/a1.txt": "Theirs" };
    writeFiles(target, foreign);
    const blog = blogFor(target, { "public/old/a[1].txt": "", "public/gone/é *.txt": "" });
    expect((await blog.run(["deploy", "--dry-run"])).stdout).toContain("add    gone/é *.txt");
    expect(readTree(target)).toEqual(foreign);

    expect((await blog.run(["deploy"])).status).toBe(0);
    expect(readTree(target)).toEqual({ ...foreign, ...(await blog.build()).output() });
    blog.write({ [POST]: "Next" }).remove("public");
    blog.remove(".cache");
    const { stdout } = await blog.run(["deploy", "--dry-run"]);
    expect(stdout).toMatch(new RegExp(`change ${FILE}.*remove old/a\\[1]`, "s"));
    expect(stdout).not.toContain("404.html");
    expect((await blog.run(["deploy"])).status).toBe(0);
    expect(readTree(target)).toEqual({ ...foreign, ...(await blog.build()).output() });
    expect(fs.readdirSync(target).filter((name) => /^(gone|\.octoproof-t)/.test(name))).toEqual([]);
  });

  test("odd names arrive, and everything is readable by the server", async () => {
    const target = emptyFolder();
    const names = ["#1.jpg", ";a.txt", "- b.txt", "deep/locked.txt"];
    const blog = blogFor(target, Object.fromEntries(names.map((name) => [`public/${name}`, name])));
    fs.chmodSync(blog.path("public/deep/locked.txt"), 0o600);
    const umask = process.umask(0o077);
    const deployed = blog.run(["deploy"]);
    process.umask(umask);
    expect((await deployed).status).toBe(0);
    expect(readTree(target)).toMatchObject(Object.fromEntries(names.map((name) => [name, name])));
    const modes = fs
      .readdirSync(target, { recursive: true })
      .map((name) => fs.statSync(path.join(target, name)).mode & 0o777);
    expect(new Set(modes)).toEqual(new Set([0o644, 0o755]));
  });

  test.each(["~/my blog", "@/it's $HOME; *", "www"])(
    "host:%s goes through the remote shell intact",
    async (place) => {
      const home = emptyFolder();
      const script = (text) => `#!/bin/sh\n${text}\n`;
      const bin = writeFiles(emptyFolder(), {
        rsh: script(`shift\ncd ${home} && HOME=${home} exec sh -c "$*"`),
        // Apple's openrsync has neither flag.
        rsync: script(
          `case "$*" in *-args*|*" -s "*) exit 1;; esac\nexec ${findProgram("rsync", "/")} "$@"`,
        ),
      });
      for (const name of ["rsh", "rsync"]) fs.chmodSync(path.join(bin, name), 0o755);
      const blog = blogFor(`localhost:${place.replace("@", home)}`, { "public/old.txt": "" });
      const env = { RSYNC_RSH: `${bin}/rsh`, PATH: `${bin}:${process.env.PATH}` };
      expect(await blog.run(["deploy"], env)).toMatchObject({ status: 0, stderr: "" });
      blog.remove("public");
      expect((await blog.run(["deploy"], env)).stdout).toContain("remove old.txt");
      expect(readTree(path.join(home, place.replace(/^[~@]/, "")))).toEqual(
        (await blog.build()).output(),
      );
    },
  );

  test.each([
    ["absent/parent/site", "rsync failed"],
    [".", "the blog itself"],
  ])("the target %s exits 1 and records nothing", async (target, message) => {
    const blog = blogFor(target);
    expect(await blog.run(["deploy"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(message),
    });
    expect(isRecorded(blog)).toBe(false);
  });
});
