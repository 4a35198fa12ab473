// How `test:syntax` reads JavaScript, which may be only a part of a program.
import { withDotsAs, withGapsFilled } from "../../../base/languages/syntax/fragments.ts";
import { parseCode, parseScript } from "../../../base/languages/syntax/javascript.ts";
import type { Parsing } from "../common/session.ts";

const METHOD_HEAD = /\)\s*[{:]/;
/** What a method can stand in. */
const HOLDERS: readonly string[] = ["class _ extends _", "abstract class _ extends _", "_ ="];

export const PARSING: Parsing = {
  parsesEachCommand: true,
  /** Code that is only parsed may be a script or a part of a function, as well as a module. */
  async parse(code, { language }) {
    const asModule = parseCode(code, language, { allowReturnOutsideFunction: true });
    return "error" in asModule && "error" in parseScript(code, language)
      ? asModule.error
      : undefined;
  },
  completions: (code) =>
    [withGapsFilled(code, ""), withGapsFilled(code, "_"), withDotsAs(code, "")].flatMap((part) => [
      part,
      ...(METHOD_HEAD.test(part) ? HOLDERS : []).map((head) => `${head} { ${part}\n}`),
    ]),
};
