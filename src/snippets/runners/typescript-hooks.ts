// Lets a block import a `.ts` file that an earlier block saved, which Node 20 cannot do alone.
import fs from "node:fs";
import type { LoadHook } from "node:module";
import { transform } from "sucrase";

export const load: LoadHook = (url, context, nextLoad) => {
  if (!/^file:.*\.m?ts$/.test(url)) return nextLoad(url, context);
  const { code } = transform(fs.readFileSync(new URL(url), "utf8"), {
    transforms: ["typescript"],
    disableESTransforms: true,
  });
  return { format: "module", source: code, shortCircuit: true };
};
