// A frozen post's verdicts come from content/proofs.json, for as long as its code is the same.
import fs from "node:fs";
import path from "node:path";
import { recordKey } from "../../base/model/entry.ts";
import { LOCKS_FOLDER } from "../../base/model/packages.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import { isWithin, realPath, relativeFile, statOf } from "../../base/system/files.ts";
import { sourcesIn } from "../../read/entries/sources.ts";
import { digest, type FrozenProof, postOf, readProofs } from "../../read/records/proofs.ts";
import { listedIn } from "../packages/lists.ts";
import { locksDigest, mayHaveLocks } from "../packages/locks.ts";
import type { Tested } from "./cache.ts";
import { readResults } from "./results-folder.ts";

/** Installed and not committed, so a host that only builds may have other ones, or none. */
const INSTALLED = /(^|\/)(\.[^/]+|node_modules|vendor|venv|site-packages)\//;
const BLOGS_MANIFESTS =
  /^((package|composer)\.json|Gemfile(\.lock)?|Cargo\.(toml|lock)|go\.(mod|sum))$/;

/** Part of the record's format. It holds what the post says, and nothing of the engine or the machine. */
export function codeDigest(snippets: readonly Snippet[]): string {
  const lists = listedIn(snippets);
  return digest([
    ...snippets.map(
      ({
        language,
        mode,
        file,
        session,
        throws,
        code,
        output,
        isTypesOnly,
        inBrowser,
        demo,
        show,
      }) => [
        language,
        mode,
        file,
        session,
        throws,
        code.text,
        output?.text,
        ...[isTypesOnly && "types", inBrowser && "browser", demo && "demo", show && "show"].filter(
          Boolean,
        ),
      ],
    ),
    ...(Object.keys(lists).length > 0 ? [lists] : []),
    ...(snippets[0]?.services ? [{ services: snippets[0].services }] : []),
  ]);
}

/** git may give a checkout other line endings. */
function fileDigest(file: string): string {
  return statOf(file)?.isFile()
    ? digest(fs.readFileSync(file, "latin1").replaceAll("\r\n", "\n"))
    : "absent";
}

/** The key of the proof that holds for a post, which may have been renamed since. */
export function findProofKey(
  file: string,
  snippets: readonly Snippet[],
  root: string,
): string | undefined {
  const proofs = readProofs(root);
  if (Object.keys(proofs).length === 0) return undefined;
  const ending = `#${codeDigest(snippets)}`;
  const own = recordKey(file) + ending;
  const isOrphan = (key: string): boolean =>
    key.endsWith(ending) &&
    !sourcesIn(root).some((source) => recordKey(source.file) === postOf(key));
  const key = Object.hasOwn(proofs, own) ? own : Object.keys(proofs).find(isOrphan);
  const proof = key === undefined ? undefined : proofs[key];
  if (!proof || proof.blocks.length !== snippets.length) return undefined;
  if (!mayHaveLocks(root, file, proof.locks)) return undefined;
  const hasChanged = Object.entries(proof.files).some(
    ([name, was]) => fileDigest(path.join(root, name)) !== was,
  );
  // It would fail now, so its old proof is no answer.
  const isStricter = proof.hasDoubts && snippets.some(({ exact }) => exact);
  return hasChanged || isStricter ? undefined : key;
}

export function frozenVerdicts(
  file: string,
  snippets: readonly Snippet[],
  root: string,
): Tested | undefined {
  const proof = readProofs(root)[findProofKey(file, snippets, root) ?? ""];
  if (!proof) return undefined;
  const verdicts = proof.blocks.map(
    (known) =>
      known &&
      ({
        status: "passed",
        findings: [],
        known: { ...known, frozenOn: proof.date },
        files: readResults(known, file, root),
      } as const),
  );
  return { verdicts, loaded: {} };
}

/** A post's locks have a digest of their own, which outlasts a change of its name. The blog's may change freely. */
function isAboutPackages(name: string): boolean {
  return name.startsWith(`${LOCKS_FOLDER}/`) || BLOGS_MANIFESTS.test(name);
}

/** `undefined` unless every block has worked. */
export function proofOf(
  file: string,
  { verdicts, loaded }: Tested,
  root: string,
  date: string,
): FrozenProof | undefined {
  if (verdicts.some((verdict) => verdict && !verdict.known)) return undefined;
  const blog = realPath(root);
  const files = Object.keys(loaded)
    .filter((file) => statOf(file) && isWithin(blog, realPath(file)))
    .map((file) => [relativeFile(blog, realPath(file)), fileDigest(file)] as const)
    .filter(([name]) => !INSTALLED.test(name) && !isAboutPackages(name));
  return {
    date,
    files: Object.fromEntries(files),
    locks: locksDigest(root, file),
    blocks: verdicts.map((verdict) => verdict?.known ?? null),
    hasDoubts: verdicts.some((verdict) => verdict?.status === "doubted"),
  };
}
