import { error, type Report } from "../../base/model/diagnostic.ts";
import { ECOSYSTEM_NAMES, type PackageLists, type Packages } from "../../base/model/packages.ts";
import { holdsCredential } from "../../base/text/credentials.ts";
import type { YamlMap } from "../formats/full-yaml.ts";

function isLists(written: unknown): written is PackageLists {
  return (
    typeof written === "object" &&
    !Array.isArray(written) &&
    Object.entries(written ?? {}).every(
      ([name, list]) =>
        ECOSYSTEM_NAMES.some((each) => each === name) &&
        (list === null || (Array.isArray(list) && list.every((each) => typeof each === "string"))),
    )
  );
}

function objectionTo(spec: string): readonly [message: string, remedy: string] | undefined {
  if (holdsCredential(spec))
    return [
      "A package's address holds a password or a token",
      "Remove it, and keep it in your own settings for the package manager.",
    ];
  if (/^[<>=!~^]/.test(spec))
    return [
      `${JSON.stringify(spec)} is only a version`,
      'Put quotes around a package whose version has a comma, as in "rack:>=2,<3".',
    ];
  if (spec === "" || spec.startsWith("-") || /\p{Cc}/u.test(spec))
    return [
      `${JSON.stringify(spec)} cannot be a package`,
      "Give its name, and perhaps a version. A package manager's options cannot be given here.",
    ];
  return undefined;
}

/** Layouts get it too. */
export function readPackages({ values, locate }: YamlMap, report: Report): Packages | undefined {
  const written = values.packages ?? undefined;
  if (written === undefined) return undefined;
  if (!isLists(written)) return "unread";
  const lists = ECOSYSTEM_NAMES.flatMap((name) => {
    const specs = (written[name] ?? []).map((spec) => spec.trim());
    for (const [index, spec] of specs.entries()) {
      const objection = objectionTo(spec);
      if (objection) report(error(locate(["packages", name, index]), ...objection));
    }
    return specs.length > 0 ? [[name, [...new Set(specs)].sort()]] : [];
  });
  return lists.length > 0 ? Object.fromEntries(lists) : undefined;
}
