import { stemOf } from "./owners.ts";

/** A file that a post's code writes is judged as if it lay in the post's own folder. */
export function placeOfWritten(post: string, name: string): { within: string; file: string } {
  const within = `${stemOf(post)}/`;
  return { within, file: within + name };
}
