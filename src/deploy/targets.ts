import type { Settings } from "../read/settings-schema.ts";
import { deployToGit } from "./git.ts";
import { deployByRsync } from "./rsync.ts";
import type { Change, Deployment } from "./target.ts";

type Choice = NonNullable<Settings["deploy"]>;
type Target<Name> = (
  deployment: Deployment,
  settings: Extract<Choice, { to: Name }>,
) => Promise<Change[]>;

const TARGETS: { readonly [Name in Choice["to"]]: Target<Name> } = {
  git: deployToGit,
  rsync: deployByRsync,
};

export function transfer(deployment: Deployment, choice: Choice): Promise<Change[]> {
  return (TARGETS[choice.to] as Target<Choice["to"]>)(deployment, choice);
}
