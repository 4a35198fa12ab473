// What tsc reports, and what its codes mean for a post.
import { isBuiltin } from "node:module";
import path from "node:path";
import type { Lacking } from "../../../../base/model/outcome.ts";
import { lackOfImport } from "../driver/lacking.ts";

export interface Complaint {
  /** Absolute. Empty for an error in the settings. */
  readonly file: string;
  readonly line: number;
  readonly code: string;
  readonly message: string;
}

const REPORT = /^(?:(.+)\((\d+),\d+\): )?error (TS\d+): (.*(?:\n {2}.*)*)/gm;
/** A package that has no types, and a reference to a saved declaration file, which is included anyway. */
const NOT_THE_POSTS: readonly string[] = ["TS7016", "TS6053"];
/** The codes of "cannot find name", with the hint that Node has it. */
const NODE_NAMES: readonly string[] = ["TS2580", "TS2591"];
const UNKNOWN_NAMES: readonly string[] = ["TS2304", "TS2503", "TS2552"];
/** JSX has no types. */
export const UNTYPED_JSX: readonly string[] = ["TS7026", "TS2875"];

/** The codes from 7000 are about what is implicitly `any`. */
export function isAboutAny({ code }: Complaint): boolean {
  return code.startsWith("TS70");
}

export function needsNodeTypes({ code, message }: Complaint): boolean {
  const name = message.split("'")[1] ?? "";
  const isNodes =
    code === "TS2307" ? isBuiltin(name) : ["__dirname", "__filename", "NodeJS"].includes(name);
  return NODE_NAMES.includes(code) || isNodes;
}

export function lackingFor({ code, message }: Complaint): Lacking | undefined {
  const name = message.split("'")[1] ?? "";
  if (code === "TS2307") return lackOfImport(name);
  return UNKNOWN_NAMES.includes(code) ? { kind: "name", name } : undefined;
}

/** `folder` is where tsc ran. */
export function complaintsIn(report: string, folder: string): Complaint[] {
  return [...report.matchAll(REPORT)].map(([, file, line, code = "", message = ""]) => ({
    file: file ? path.resolve(folder, file) : "",
    line: Number(line),
    code,
    message,
  }));
}

export function isThePosts({ code }: Complaint): boolean {
  return !NOT_THE_POSTS.includes(code);
}
