// A README imports the project that it lies in by a path from itself, though it runs elsewhere.
import path from "node:path";

const { home, folders }: { home?: string; folders?: readonly string[] } = JSON.parse(
  process.env.OCTOPROOF_PROJECT ?? "{}",
);

/** What a relative import may mean in the project, if the file that has it is one of the post's. */
export function placesInProject(specifier: string, parent: string): string[] {
  if (!home || !folders || !parent.startsWith(`${home}/`)) return [];
  const from = path.relative(home, path.dirname(parent));
  return folders.map((folder) => path.join(folder, from, specifier));
}
