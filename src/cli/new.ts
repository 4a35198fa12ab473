import fs from "node:fs";
import path from "node:path";
import { now, requireFree, slugOfTitle } from "../start/naming.ts";
import { type Invocation, UsageError } from "./command.ts";
import { print } from "./terminal.ts";

export async function run({ root, operands: [written = ""], has }: Invocation): Promise<number> {
  const title = written.replace(/\s+/g, " ").trim();
  if (title === "") throw new UsageError("The title is empty.");
  const { day, stamp } = await now(root);
  const place = (has("page") && "pages/") || (has("draft") && "drafts/") || `posts/${day}-`;
  const file = `content/${place}${slugOfTitle(title)}.md`;
  requireFree(root, file, "Edit it, or choose another title.");

  const matter = [
    // Entities in a title are decoded, so one that was typed on purpose must be escaped.
    `title: ${JSON.stringify(title.replace(/&(?=#?\w+;)/g, "&amp;"))}`,
    place.startsWith("posts") && `date: ${stamp}`,
    has("page") ? has("draft") && "published: false" : "categories: []",
  ];
  fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
  fs.writeFileSync(path.join(root, file), `---\n${matter.filter(Boolean).join("\n")}\n---\n\n`, {
    flag: "wx",
  });
  print(file);
  return 0;
}
