import { type Report, warning } from "../../base/model/diagnostic.ts";
import { DATABASES, serviceNamed } from "../../base/model/services.ts";
import type { Settings } from "../../base/model/settings.ts";
import { closest } from "../../base/text/wording.ts";
import type { YamlMap } from "../formats/full-yaml.ts";

/**
 * Released posts were free to use this key for their layouts, which therefore still get it. It asks
 * for servers only if it is a list of them, and only a post with tests is told that it is not.
 */
export function readServices(
  { values: { services: written }, locate }: YamlMap,
  hasTests: () => boolean,
  settings: Settings,
  report: Report,
): readonly string[] | undefined {
  const names: unknown[] = [written ?? []].flat();
  if (names.length === 0 || !names.every((name) => typeof name === "string")) return undefined;
  const defined = Object.keys(settings.services);
  const services = names.flatMap((name) => serviceNamed(name, defined) ?? []);
  if (Array.isArray(written) && services.length === names.length) return [...new Set(services)];
  if (!hasTests()) return undefined;

  const at = locate(["services"]);
  const consequence = 'so "services" starts nothing, and is only passed to layouts';
  const unknown = names.find((name) => !serviceNamed(name, defined));
  if (Array.isArray(written) && unknown !== undefined) {
    const likely = closest(unknown, [...DATABASES, ...defined]);
    const remedy = likely
      ? `Did you mean "${likely}"?`
      : `Use ${DATABASES.join(", ")}, or a name under "services:" in content/site.yml.`;
    report(warning(at, `There is no service "${unknown}", ${consequence}`, remedy));
  } else if (names[0]?.split(/[\s,]+/).some((name) => serviceNamed(name, defined))) {
    report(warning(at, `This is not a list, ${consequence}`, `Write "services: [${written}]".`));
  }
  return undefined;
}
