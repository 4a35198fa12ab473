// Tells a mistake in a post from a block that only lacks something.
import { closest, escapePattern } from "../../base/text/wording.ts";
import type { Finding, Verdict } from "../../snippets/judge/verdict.ts";
import type { Candidate } from "./candidates.ts";
import type { Obstacle } from "./obstacles.ts";
import {
  definedIn,
  drawsOn,
  isCutFromBody,
  isWholeProgram,
  leavesOut,
  seemsSteady,
} from "./signs.ts";

export interface Mistake {
  readonly findings: readonly Finding[];
  /** The index of an earlier block that was not run, and might explain it. */
  readonly after?: number;
}

export type Diagnosis = { readonly obstacle: Obstacle } | { readonly mistake: Mistake };

export interface Setting {
  /** The whole post. */
  readonly text: string;
  /** The blocks of its language above it. */
  readonly earlier: readonly { readonly candidate: Candidate; readonly isRun: boolean }[];
}

const READS_ENVIRONMENT = /\b(?:environ|[gG]etenv|process\.env|ENV\[|env::var|meta\.env)/;

/** A warning that leaves the mark as it is, such as that types were not checked, is none. */
export function faultsOf({ findings }: Verdict): Finding[] {
  return findings.filter(({ weight, actual }) => weight !== "note" || actual !== undefined);
}

export function isClean(verdict: Verdict | undefined): boolean {
  return verdict?.status === "passed" && verdict.known?.isDoubted === false;
}

function isContradiction(
  { weight, cause, part, line, expected, actual }: Finding,
  code: string,
  hasError: boolean,
): boolean {
  // A type says nothing while the block has a type error, such as a missing name.
  const statesType = !hasError && code.split("\n")[line - 1]?.includes("^?");
  // Such a doubt is about a value that is equal and shown otherwise, or about the order of rows.
  const isOnlyNotation = weight !== "failure" && !cause && part === "code" && !statesType;
  return Boolean(expected) && actual !== undefined && !isOnlyNotation;
}

/** The post uses the name once, and it is a letter or two from one that the post defines. */
function isSlip(written: string, { code }: Candidate, { text, earlier }: Setting): boolean {
  const name = /\w+(?=\W*$)/.exec(written)?.[0] ?? "";
  const uses = text.match(new RegExp(`\\b${escapePattern(name)}\\b`, "g")) ?? [];
  if (name.length < 4 || uses.length !== 1) return false;
  const stem = (word: string): string => word.toLowerCase().replace(/(?:e?s|\d+)$|_/g, "");
  const defined = [code, ...earlier.map(({ candidate }) => candidate.code)].flatMap((each) => [
    ...definedIn(each),
  ]);
  const meant = closest(
    name,
    defined.filter((each) => each[0] === name[0]),
  );
  return isWholeProgram(code) || (meant !== undefined && stem(meant) !== stem(name));
}

function diagnoseCrash(crash: Finding, candidate: Candidate, setting: Setting): Diagnosis {
  const { code, runner } = candidate;
  const { lacks, isCompileError } = crash.error ?? {};
  const mistake = { mistake: { findings: [crash] } };
  const restsOnGaps =
    setting.earlier.some(({ isRun }) => isRun) &&
    setting.earlier.some(
      ({ candidate: other, isRun }) =>
        (!isRun || leavesOut(other.code)) && drawsOn(code, other.code),
    );
  const isPartial = leavesOut(code) || restsOnGaps || isCutFromBody(code, crash.line);
  if (lacks?.kind === "name" && !isPartial && isSlip(lacks.name ?? "", candidate, setting))
    return mistake;
  const [detail] = crash.message.split("\n");
  if (lacks) return { obstacle: { ...lacks, detail } };
  if (crash.isAboutTypes) return { obstacle: { kind: "types", detail } };
  // A transcript says that each of its commands was typed just so.
  const wasTyped =
    code !== candidate.block.code.text &&
    !isPartial &&
    runner.name !== "shell" &&
    runner.name !== "sql" &&
    !candidate.database;
  if (isCompileError)
    return isWholeProgram(code) || wasTyped ? mistake : { obstacle: { kind: "compile", detail } };
  if (runner.name === "shell")
    return { obstacle: { kind: "command", detail: crash.printed?.split("\n").at(-1) } };
  if (READS_ENVIRONMENT.test(code)) return { obstacle: { kind: "input", detail } };
  return isPartial ? { obstacle: { kind: "fragment", detail } } : mistake;
}

/** For a block that did not pass. */
export function diagnose(verdict: Verdict, candidate: Candidate, setting: Setting): Diagnosis {
  if (verdict.missing) return { obstacle: { kind: "missing", name: verdict.missing } };
  const faults = faultsOf(verdict);
  const crash = faults.find(({ error }) => error);
  const wrong = faults.filter((fault) =>
    isContradiction(fault, candidate.code, crash !== undefined),
  );
  // What a command printed as it failed contradicts nothing.
  const contradicted = wrong.filter(({ line }) => line !== crash?.line);
  const varying = setting.earlier.flatMap(({ candidate: { code, mayVary } }) =>
    mayVary ? code : [],
  );
  const isSteady = ({ part, line }: Finding): boolean =>
    !candidate.mayVary ||
    (part === "code" && !candidate.database && seemsSteady(candidate.code, line, varying));
  const findings = contradicted.filter(isSteady);
  if (findings.length > 0) {
    const gap = setting.earlier.findLast(
      ({ candidate: other, isRun }) => !isRun && drawsOn(candidate.code, other.code),
    );
    return { mistake: { findings, after: gap?.candidate.index } };
  }
  if (crash) return diagnoseCrash(crash, candidate, setting);
  const fault = contradicted[0] ?? faults[0];
  // A block is "not run" if it uses what one that did not compile declares.
  if (!fault) return { obstacle: { kind: "name" } };
  const { expected, actual, message, isInterruption } = fault;
  if (isInterruption) return { obstacle: { kind: "time", detail: message } };
  if (actual === undefined) return { obstacle: { kind: "unreached" } };
  const kind = (contradicted.length > 0 && "varies") || (expected ? "notation" : "unstated");
  return { obstacle: { kind, detail: `it gave ${actual}` } };
}
