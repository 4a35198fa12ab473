import fs from "node:fs";
import { Blog } from "./blog.ts";
import { testFile } from "./snippets.ts";

/** What `testWith` needs for each server, wherever Debian or the path has it. */
export const POSTGRES = ["sh", "-c", "command -v initdb || ls /usr/lib/postgresql/*/bin/initdb"];
export const MYSQL = ["sh", "-c", "PATH=$PATH:/usr/sbin; command -v mysqld || command -v mariadbd"];
export const REDIS = "redis-server";

export const lines = (...all) => all.join("\n");

export function postWith(services, ...blocks) {
  return `---\nservices: [${services}]\ntest: true\n---\n${blocks.join("")}`;
}

/** Many posts share one blog, so that a server's data folder is made once. */
export function sharedBlog(settings = "") {
  let [blog, count] = [undefined, 0];
  const add = (text) => {
    blog ??= new Blog({}, settings);
    const file = `content/posts/2020-01-01-post-${++count}.md`;
    blog.write({ [file]: text });
    return file;
  };
  return {
    add,
    get blog() {
      return blog;
    },
    check(services, ...blocks) {
      const file = add(postWith(services, ...blocks));
      return testFile(blog, { file, strict: true });
    },
  };
}

/** The ids of the processes whose command or working folder is below a folder. */
export function processesIn(folder) {
  return fs.readdirSync("/proc").filter((id) => {
    try {
      const [command, cwd] = [
        fs.readFileSync(`/proc/${id}/cmdline`),
        fs.readlinkSync(`/proc/${id}/cwd`),
      ];
      return command.includes(folder) || cwd.startsWith(folder);
    } catch {
      return false;
    }
  });
}
