import type { Tag } from "../../model/plugin.ts";
import { codeOf } from "./codeblock.ts";

/** No engine has it built in, but nearly every theme that draws diagrams defines it like this. */
export const mermaid: Tag = {
  body: "verbatim",
  render: ({ body }) => ({ code: codeOf(body), info: "mermaid" }),
};
