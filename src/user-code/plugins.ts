import { BlogError, error } from "../model/diagnostic.ts";
import type { Plugin } from "../model/plugin.ts";
import { SETTINGS_FILE } from "../read/settings.ts";
import { locateIn } from "../read/text.ts";
import { codeError, importDefault, moduleFiles, resolveModule } from "./modules.ts";

/** Loads the modules under `plugins:`. Worker threads and test runs load them the same way. */
export async function loadPlugins(
  root: string,
  names: readonly string[],
): Promise<{ plugins: Plugin[]; files: string[] }> {
  const plugins: Plugin[] = [];
  const files = new Set<string>();
  for (const name of names) {
    const file = resolveModule(root, name) ?? resolveModule(root, `./${name}`);
    const plugin = file && ((await importDefault(root, file)) as Plugin | undefined);
    if (!file || !plugin || typeof plugin !== "object" || typeof plugin.name !== "string") {
      const at = locateIn(root, SETTINGS_FILE, name);
      throw new BlogError(
        file
          ? error(at, `"${name}" is not a plugin`, "Make its default export an object with a name.")
          : error(
              at,
              `The plugin "${name}" cannot be found`,
              "Give a path from the blog's folder, or an installed package.",
            ),
      );
    }
    plugins.push(blamingFile(plugin, root, file));
    moduleFiles(root, file, files);
  }
  return { plugins, files: [...files] };
}

/** A fault in a blog's own plugin is reported against that file, like any other problem. */
function blamingFile(plugin: Plugin, root: string, file: string): Plugin {
  const blame = (thrown: unknown): never => {
    throw thrown instanceof BlogError ? thrown : codeError(root, file, thrown);
  };
  return {
    ...plugin,
    markdown(markdown, dialect): void {
      try {
        plugin.markdown?.(markdown, dialect);
      } catch (thrown) {
        blame(thrown);
      }
    },
    async finish(site, report) {
      try {
        const finished = plugin.finish ? await plugin.finish(site, report) : site;
        return Array.isArray(finished?.outputs)
          ? finished
          : blame(new Error("finish() must return the site"));
      } catch (thrown) {
        return blame(thrown);
      }
    },
  };
}
