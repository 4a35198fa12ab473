import { loadTestProject } from "../author/vitest/test-file.ts";
import { isError } from "../base/model/diagnostic.ts";
import { provePlayground } from "../site/playground/prove.ts";
import { diagnose, testPosts } from "../snippets/test-posts.ts";
import type { Invocation } from "./command.ts";
import { print, printDiagnostics, progress } from "./terminal.ts";
import { filesWithTests, namedFiles } from "./test-files.ts";

const OTHER_LANGUAGE =
  "Only JavaScript, TypeScript, Python, SQLite and PostgreSQL run in the browser";

export async function run(invocation: Invocation): Promise<number> {
  const project = await loadTestProject(invocation.root);
  const files = await filesWithTests(namedFiles(invocation), project, false);
  const tested = await testPosts(files, project, { cache: true }, (...state) =>
    progress("Testing posts", ...state),
  );
  const problems = [...files.flatMap(({ diagnostics }) => diagnostics), ...diagnose(tested, false)];
  printDiagnostics(problems);
  for (const post of tested) {
    const { programs, refusals } = await provePlayground(post, project, true);
    const runnable = programs.flatMap((program) => program.runnable);
    for (const { index, code } of post.snippets.filter(({ mode }) => mode === "run")) {
      const reason =
        refusals.find(({ snippet }) => snippet.index === index)?.reason ?? OTHER_LANGUAGE;
      print(
        `${code.file}:${code.line}: ${runnable.includes(index) ? "runs" : `no button. ${reason}`}`,
      );
    }
  }
  if (!project.settings.playground)
    print('Buttons are shown only with "playground: true", in content/site.yml or in a post.');
  return problems.some(isError) ? 1 : 0;
}
