// Brings a post's own data into its scratch folder, and takes out the files that it links to.
import fs from "node:fs";
import path from "node:path";
import { LIMITS } from "../../base/model/limits.ts";
import type { Project } from "../../base/model/project.ts";
import type { Exchange, Files, Stored, Wanted, WrittenFile } from "../../base/model/shown.ts";
import { attempt } from "../../base/system/attempt.ts";
import { isWithin, realPath, relativeFile, statOf } from "../../base/system/files.ts";
import { holdOfCopy } from "../../read/privacy/decide.ts";
import { placeOfWritten } from "../../read/privacy/written.ts";
import { aboutBlock, type Finding } from "../judge/verdict.ts";
import type { Rooms } from "../process/scratch.ts";
import { describePicture } from "./picture.ts";
import { Store } from "./store.ts";

const PICTURE_ENDING = /^\.(png|svg|jpe?g|gif|webp|avif)$/i;

/** Gives the variables under which libraries draw without a window, and put no date or chance name in a file. */
export function furnishForDrawing(
  { inputs }: Exchange,
  { home, temporary }: Rooms,
  root: string,
): Record<string, string> {
  for (const [name, file] of Object.entries(inputs)) {
    fs.mkdirSync(path.dirname(path.join(home, name)), { recursive: true });
    fs.writeFileSync(path.join(home, name), fs.readFileSync(path.join(root, file)));
  }
  const settings = path.join(temporary, "matplotlib");
  fs.mkdirSync(settings);
  fs.writeFileSync(`${settings}/matplotlibrc`, "backend: Agg\nsvg.hashsalt: octoproof\n");
  // The first day that a zip file can name.
  return { MPLCONFIGDIR: settings, SOURCE_DATE_EPOCH: "315532800" };
}

/** The files of the blog that the post's results rest on. */
export function filesBehind(exchange: Exchange | undefined, root: string): string[] {
  const { inputs = {}, wanted = [] } = exchange ?? {};
  const files = [...Object.values(inputs), ...wanted.flatMap(({ saved }) => saved ?? [])];
  return files.map((file) => path.join(root, file));
}

export interface Collected {
  readonly stored: Stored;
  readonly files: Files;
  /** Each with the name of the file that it is about. */
  readonly findings: readonly (readonly [name: string, Finding])[];
}

interface Found {
  readonly bytes: Buffer;
  /** Its real name, if it is a link. */
  readonly target?: string;
}

/** No process of the post may be left, since it could swap the file for a link meanwhile. */
function read(name: string, home: string): Found | Finding | undefined {
  const real = attempt(() => fs.realpathSync(path.join(home, name)));
  const stat = real && statOf(real);
  if (!real || !stat) return undefined;
  if (!isWithin(realPath(home), real)) {
    const message = `${name} is a link that leads out of the scratch folder, so it cannot be published`;
    return aboutBlock("failure", message, "Write the file itself there.");
  }
  if (!stat.isFile()) return undefined;
  if (stat.size > LIMITS.resultBytes) {
    const message = `${name} has ${(stat.size / 1024 ** 2).toFixed(1)} MB, and a file that code writes may have ${LIMITS.resultBytes / 1024 ** 2}`;
    return aboutBlock("failure", message, "Make it smaller, or save it beside the post.");
  }
  const target = relativeFile(realPath(home), real);
  const bytes = attempt(() => fs.readFileSync(real));
  if (!bytes) return aboutBlock("failure", `${name} cannot be read`, "Check its permissions.");
  return { bytes, target: target === name ? undefined : target };
}

/** The copy that the author saved wins, since it may have been edited. */
function staleCopy({ name, saved = "" }: Wanted, home: string, root: string): Finding | undefined {
  const found = read(name, home);
  const copy = attempt(() => fs.readFileSync(path.join(root, saved)));
  if (!found || !("bytes" in found) || !copy || found.bytes.equals(copy)) return undefined;
  const message = `The code writes ${name}, but readers get the saved copy, which differs`;
  return aboutBlock("note", message, `Delete ${saved}, and they get what the code writes.`);
}

export async function collectWritten(
  { wanted }: Exchange,
  post: string,
  { home }: Rooms,
  { root, settings }: Project,
): Promise<Collected> {
  const store = new Store();
  const items: WrittenFile[] = [];

  async function take(link: Wanted): Promise<Finding | undefined> {
    const { name, saved, isPicture, isLikely } = link;
    if (saved !== undefined) return staleCopy(link, home, root);
    const found = read(name, home);
    if (!found && isPicture && isLikely) {
      const remedy = "Write it in the current folder, under that very name.";
      return aboutBlock("note", `The post shows ${name}, but its code does not write it`, remedy);
    }
    if (!found || !("bytes" in found)) return found;
    const { within, file } = placeOfWritten(post, name);
    const listed = { file, target: found.target && within + found.target, contents: found.bytes };
    const hold = holdOfCopy(listed, { root, settings, within });
    if (hold)
      return aboutBlock("note", `${name} is not published, since ${hold.reason}`, hold.remedy);
    const ending = PICTURE_ENDING.exec(path.extname(name))?.[0].toLowerCase();
    const picture = ending ? await describePicture(found.bytes) : undefined;
    // Under its own ending, a tool that goes through the blog might take it for code.
    items.push({ name, file: store.add(found.bytes, ending ?? ".data"), picture });
    return undefined;
  }

  const findings: [string, Finding][] = [];
  for (const link of wanted) {
    const found = await take(link);
    if (found) findings.push([link.name, found]);
  }
  return { ...store.withListing(items), findings };
}
