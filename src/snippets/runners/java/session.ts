import fs from "node:fs";
import { definitionsIn } from "../../../base/languages/outline/java.ts";
import { expressionIn } from "../../../base/languages/outline/statements.ts";
import { checkReadings, withoutElisions } from "../../../base/languages/syntax/fragments.ts";
import { parserOnDemand } from "../../../base/languages/syntax/parser.ts";
import { fieldOf, fieldsOf, is, type Node } from "../../../base/languages/syntax/tree.ts";
import type { SnippetError } from "../../../base/model/outcome.ts";
import type { DriverEvent, Session, Workspace } from "../../../base/model/runner.ts";
import { packageFile } from "../../../base/system/files.ts";
import { findSites, type Site } from "../../results/sites.ts";
import { type Place, placesOf, statementsAt } from "../common/braces.ts";
import { applyWrappings, around, type Wrapping } from "../common/insertions.ts";
import { orCleanExit } from "../common/json-driver.ts";
import { lackingIn, type Wordings } from "../common/lacking.ts";
import { secondsForThreads } from "../common/later-blocks.ts";
import { type Execution, errorOf, type Piece, sessionOf } from "../common/session.ts";

const PRINT_CALL = /^\s*System\.(?:out|err)\.(?:print|format)/;

const LACKS: Wordings = {
  name: /^error: cannot find symbol(?:\s+symbol:|:)? +(?:variable|class|method) (\w+)/,
  module: /^error: package \S+ does not exist/,
  file: /^java\.\w+\.(?:FileNotFound|file\.NoSuchFile)Exception: (\S+)/,
  server: /^java\.net\.(?:Connect|UnknownHost)Exception/,
};

/** Code with no comment and no body has nothing to watch, and defines nothing. */
const NEEDS_PARSING = /\/[/*]|\{/;

/** Between these comments is what the driver takes out again if the compiler objects to it. */
function removable(id: number, part: "watch" | "value", code: string): string {
  return `/*<${part} ${id}*/${code}/*>*/`;
}

function wrappingsOf({ site: { id, subject, wantsValue }, kind, node }: Place): Wrapping[] {
  const watch = (code: string): string => removable(id, "watch", code);
  const look = (value: Node): Wrapping =>
    around(value, removable(id, "value", `Octoproof.value(${id}, `), removable(id, "value", ")"));
  if (kind === "link") return [look(node)];
  if (is(node, "local_variable_declaration")) {
    const last = fieldsOf(node, "declarator").at(-1);
    const shown = watch(`Octoproof.value(${id}, ${fieldOf(last, "name")?.text})`);
    const after = ` ${shown}; ${watch(`Octoproof.leave(${id}, null)`)};`;
    return fieldOf(last, "value")
      ? [around(node, `${watch(`Octoproof.enter(${id}, null)`)}; `, after)]
      : [];
  }
  const state = `${id}, ${subject ?? "null"}`;
  const handlers = `} catch (Throwable octoproofError) { Octoproof.raised(${id}, octoproofError); throw octoproofError; } finally { Octoproof.leave(${state}); }`;
  const whole = around(
    node,
    `{ ${watch(`try { Octoproof.enter(${state}); `)}`,
    `${watch(handlers)} }`,
  );
  const value = wantsValue && !PRINT_CALL.test(node.text) ? expressionIn(node) : undefined;
  return value ? [whole, look(value)] : [whole];
}

// A session is short, so the quick compiler and the simple collector start it sooner.
const FLAGS: readonly string[] = [
  "-ea",
  "-XX:TieredStopAtLevel=1",
  "-XX:+UseSerialGC",
  "-XX:-UsePerfData",
  "-Dfile.encoding=UTF-8",
  "-Duser.language=en",
];

/** Java 17 launches only a single file of source, whose first class is the one to run. */
function driverSource(): string {
  const lines = ["Driver", "Evaluator", "Sites", "Source"].flatMap((name) =>
    fs.readFileSync(packageFile(`drivers/java/${name}.java`), "utf8").split("\n"),
  );
  const isImport = (line: string): boolean => line.startsWith("import ");
  return [...lines.filter(isImport), ...lines.filter((line) => !isImport(line))].join("\n");
}

/** JShell wraps each class in one of its own, which shows in default names. */
function withoutWrappers(text: string): string {
  return text.replace(/REPL\.\$JShell\$\d+[A-Z]*\$/g, "");
}

/** An identity hash differs on each run. */
function comparable(text: string): string {
  return text
    .replace(/(?<=[\w;])@[\da-f]{5,8}\b(?![.@\w-]\w)/g, "@hash")
    .replace(/(?<=[\w;])@[\da-f]*\.\.\./g, "@...");
}

/** What the jshell tool says of itself, such as "|  created method f()", is not a result. */
function withoutFeedback(text: string): string {
  return comparable(text).replace(
    /^\| {1,2}(?: {2}update )?(?:created|modified|replaced|overwrote)\b.*\n?/gm,
    "",
  );
}

export async function openSession(workspace: Workspace): Promise<Session> {
  const { interpreter, folder } = workspace;
  const treeOf = parserOnDemand("java", NEEDS_PARSING, workspace.snippets);
  const source = workspace.stash("Driver.java", driverSource());
  const driver = workspace.startDriver((requests, events) => [
    ...interpreter.command,
    ...FLAGS,
    `-Duser.home=${folder}`,
    source,
    requests,
    events,
  ]);
  // The JDK has no JSON parser, so a request is a file of fields with NUL between them.
  const ask = (...fields: readonly (string | number)[]): Promise<readonly DriverEvent[]> =>
    driver.request(workspace.stash("request", fields.join("\0")));
  await ask("start");

  const describe = ({ id, limit, isFirm, expressions }: Site): string =>
    [id, limit, ...(isFirm ? expressions : [])].join("\x01");

  async function execute({ snippet, code, step, style }: Piece): Promise<Execution> {
    const tree = await treeOf(code);
    // At the prompt, a watched statement would have no value for jshell to show.
    const sites = findSites(tree.comments, code, step ? { ...style, reads: "firm" } : style);
    const places = placesOf(sites, tree).filter((place) => wrappingsOf(place).length > 0);
    const watched = applyWrappings(code, places.flatMap(wrappingsOf));
    // The tool numbers its results by every snippet before, which a post need not show.
    const resultName = /^\$\d+(?= ==>)/m.exec(step?.output.join("\n") ?? "")?.[0] ?? "";
    const verb = step ? "command" : snippet.show ? "show" : "block";
    const events = await orCleanExit(
      ask(verb, watched, resultName, secondsForThreads(snippet, workspace), ...sites.map(describe)),
    );
    return {
      sites,
      events,
      statements: statementsAt(places),
      defines: definitionsIn(tree),
      tidy: withoutWrappers,
      amend: ({ error, ...result }) => ({
        ...result,
        error: error && { ...error, lacks: lackingIn(error.text, LACKS) },
      }),
    };
  }

  return sessionOf(workspace, {
    printCall: PRINT_CALL,
    comparable,
    console: { comparable: withoutFeedback, showsErrors: true },
    parsesEachCommand: true,
    execute,
    parse: (code) =>
      checkReadings([code, withoutElisions(code)], async (each) =>
        errorOf(await ask("syntax", each)),
      ),
    passOver: notesOnToolCommand,
  });
}

function notesOnToolCommand(command: string): SnippetError[] | undefined {
  if (!/^\/[a-z?!]/.test(command)) return undefined;
  const text = `Not checked: ${command} is a command of the jshell tool`;
  return command === "/exit" ? [] : [{ text, remedy: "Leave it out." }];
}
