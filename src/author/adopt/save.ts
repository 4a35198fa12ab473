// Writes an adopted post back, in the encoding and with the line ends that it had.
import path from "node:path";
import { BlogError, error, messageOf, startOf } from "../../base/model/diagnostic.ts";
import { writeAtomically } from "../../base/system/files.ts";
import { decodeText, encodeText, readBytes } from "../../read/formats/text.ts";

function refusal(file: string, why: string, remedy: string): BlogError {
  return new BlogError(error(startOf(file), `Not changed: ${why}`, remedy));
}

/** Each line keeps its own end, in a file that has several kinds. New lines are only ever added in one place. */
function encodeLike(text: string, bytes: Buffer, file: string): Buffer | undefined {
  const saved = decodeText(bytes, file, () => {});
  if (encodeText(saved.text, saved)?.equals(bytes)) return encodeText(text, saved);
  const oldLines = saved.text.split("\n");
  const oldEnds = bytes.toString("latin1").match(/\r\r?\n|\r|\n/g) ?? [];
  const encode = (lines: readonly string[]): Buffer | undefined => {
    const place = lines.findIndex((line, index) => line !== oldLines[index]);
    const added = Array<string>(lines.length - oldLines.length).fill(saved.lineEnd);
    const ends = oldEnds.toSpliced(place, 0, ...added);
    const raw = lines.map((line, index) => line + (ends[index] ?? "")).join("");
    return encodeText(raw, { ...saved, lineEnd: "\n" });
  };
  return encode(oldLines)?.equals(bytes) ? encode(text.split("\n")) : undefined;
}

/** `bytes` are those that the post had when it was read. */
export function savePost(root: string, file: string, bytes: Buffer, text: string): void {
  const encoded = encodeLike(text, bytes, file);
  if (!encoded)
    throw refusal(file, "saving it would change other bytes", "Save it as clean UTF-8 first.");
  if (!readBytes(root, file).equals(bytes))
    throw refusal(file, "it was edited while it was being tried", "Run the command again.");
  try {
    writeAtomically(path.resolve(root, file), [encoded]);
  } catch (thrown) {
    throw refusal(file, messageOf(thrown), "Check the disk, and the folder's permissions.");
  }
}
