// Code that is not run, even in the sandbox. There it might pass by doing nothing, and then do harm
// in a build that has no sandbox. So this errs towards leaving a block alone.
import { loadParser } from "../../base/languages/syntax/parser.ts";
import { fieldOf, fieldsOf, findAll, type Node } from "../../base/languages/syntax/tree.ts";
import type { Obstacle } from "./obstacles.ts";
import { withoutCommentLines } from "./signs.ts";

type Signs = readonly [Obstacle["kind"], readonly RegExp[]];

// biome-ignore format: one line for each language
const NETWORK: Signs = ["network", [
  /(?<![.\w>])fetch\(|(?:window|globalThis)\.fetch|XMLHttpRequest|WebSocket|EventSource|sendBeacon|\baxios\b|\$\.(?:ajax|get|post)|["'](?:node:)?(?:https?|net|tls|dns|dgram)["']\)?;?$|\.listen\(/m,
  /\b(?:requests|httpx|aiohttp|socket)\.\w|\b(?:import|from) (?:requests|httpx|aiohttp|urllib[23]|urllib\.request|http\.(?:client|server)|smtplib|ftplib|xmlrpc|socket\w*|webbrowser)\b|urlopen|open_connection|start_server/,
  /Net::|open-uri|(?:TCP|UDP)(?:Socket|Server)/,
  /\b(?:curl|ftp|socket|stream_socket)_\w+\(|fsockopen|gethostby|\bmail\(/,
  /\bhttp\.(?:Get|Post\w*|Head|NewRequest\w*)\(|ListenAndServe|\b(?:net|tls|grpc|smtp)\.(?:Dial|Listen|Lookup|SendMail)|\.DialContext\(/,
  /Tcp(?:Stream|Listener)|UdpSocket|java\.net\b|\bnew (?:Server)?Socket\b|HttpClient\.new|sys\/socket/,
  /\/dev\/(?:tcp|udp)|\b(?:curl|wget|ssh|scp|rsync|ping|dig|nc|socat) /,
  /\bdblink|_fdw\b|create subscription/i,
  // Clients that know where their server is, and an address that is handed to anything but a parser
  /\b(?:boto3|botocore|aws-sdk|openai|anthropic|paramiko|selenium|pymongo|psycopg\d?)\b|\b[Rr]edis\.(?:Redis|new|createClient|NewClient)/,
  /(?:(?<!URL|URI|url\w*|[pP]arse\w*|print\w*|log|echo|puts)\(\s*|\bfrom )["'`](?:https?|ftp|wss?):\/\//,
]];

// biome-ignore format: one line for each language
const MACHINE: Signs = ["machine", [
  /child_process|\b(?:rm|rmdir|unlink)(?:Sync)?\(|[._:]kill\(/,
  /\bsubprocess\b|\bshutil\b|\bos\.(?:system|popen|exec\w+|spawn\w+|kill\w*|remove\w*|rename|chmod|chown)\b/,
  /FileUtils|\bFile\.delete|Open3|\.popen|%x[({]|^\s*system ["']/m,
  /(?<![.\w>])(?:system|exec|shell_exec|passthru|popen|proc_open|spawn)\s*\(/,
  /\bos\.(?:Remove\w*|Rename)\b|\bexec\.Command|process::Command|remove_(?:file|dir)|ProcessBuilder|getRuntime\(|Files\.delete/,
  /\b(?:from|to) program\b|^\s*(?:\\!|\.(?:shell|system) )/im,
  // A file that is opened by an absolute path or above the folder, and any path in one of the system's folders
  /(?:open|mkdir|makedirs|write\w*|put_contents|os\.Create|Path)\w*\(["'`](?:\/(?!dev\/)\w|\.\.\/)/i,
  /(?:^|[\s"'`=(<>:])\/(?:tmp|etc|usr|var|home|opt|mnt|srv|root|run|proc|sys|boot|media|Users|Volumes|Library|Applications|private|dev(?!\/(?:null|std|zero|u?random)))(?![\w-])/m,
]];

// biome-ignore format: one line for each kind
const INPUT: Signs = ["input", [
  /(?<![.\w>])(?:(?:raw_)?input|getpass|gets|scanf|getchar|readline|prompt|confirm)\(|\bgets(?:\.|$)|\b(?:stdin|STDIN|Stdin)\b|System\.in\b|\bcin *>>/m,
  /\bargv\[[1-9]|\bARGV\b|os\.Args\[[1-9]|parse_args\(\)/,
  /\bbreakpoint\(|set_trace|binding\.(?:pry|irb)/,
]];

/** bash's own commands, and the tools of every Unix, that reach no further than their arguments. */
const PLAIN: readonly string[] = (
  ": [ [[ test true false echo printf read mapfile readarray set unset shift shopt let export local declare readonly typeset getopts " +
  "return exit break continue wait sleep type pwd cd pushd popd ls cat head tail cut tr sort uniq wc grep egrep sed awk seq expr " +
  "rev tac nl paste join comm column fold fmt diff cmp tee touch mkdir rmdir rm mv cp ln chmod find basename dirname date base64 od yes"
).split(" ");
/** The same, but a machine may lack them. */
const NEEDED: readonly string[] =
  "jq bc xxd git sqlite3 python python3 node ruby php md5sum sha1sum sha256sum".split(" ");
/** Where these act has to be plain to see. */
const CHANGING: readonly string[] =
  "cd pushd rm rmdir mv cp ln chmod find tee sed mkdir touch".split(" ");
const UNCLEAR_PLACE = /^["']?(?:\/|\$|`|\.\.|~\w)|^-(?:exec|ok)/;
const REMOTE =
  /^(?:clone|fetch|pull|push|remote|submodule|ls-remote|pip|ensurepip|http\.server|-S|--system)$/;

function commandsIn(nodes: readonly Node[]): { name: string; words: string[] }[] {
  return findAll(nodes, "command").map((command) => ({
    name: fieldOf(command, "name")?.text ?? command.text.split(/\s/, 1)[0] ?? "",
    words: fieldsOf(command, "argument").map(({ text }) => text),
  }));
}

/** The programs that a shell block starts, and that not every machine has. */
export async function programsNeeded(code: string): Promise<string[]> {
  const names = commandsIn((await loadParser("bash"))(code).nodes).map(({ name }) => name);
  return NEEDED.filter((name) => names.includes(name));
}

/** `own` are the functions and the saved scripts of the post, which have been looked at themselves. */
async function hazardInShell(code: string, own: readonly string[]): Promise<Obstacle | undefined> {
  const { nodes } = (await loadParser("bash"))(code);
  const functions = findAll(nodes, "function_definition").map(
    (each) => fieldOf(each, "name")?.text,
  );
  const isOwn = (name: string = ""): boolean =>
    [...own, ...functions].includes(name.replace(/^\.\//, ""));
  // A line that the grammar could not read has no parts, and might do anything.
  if (findAll(nodes, "command").some(({ children }) => children.length === 0))
    return { kind: "machine" };
  const targets = findAll(nodes, "file_redirect").map(
    (each) => fieldOf(each, "destination")?.text ?? "",
  );
  if (targets.some((target) => /^["']?(?:\/(?!dev\/)|\.\.)/.test(target)))
    return { kind: "machine" };
  for (const { name, words } of commandsIn(nodes)) {
    if (isOwn(name) || (["bash", "sh", "source", "."].includes(name) && isOwn(words[0]))) continue;
    if (![...PLAIN, ...NEEDED].includes(name)) return { kind: "program", name };
    const isReading = name === "sed" && !words.some((word) => /^-(?:\w*i|-in-place)/.test(word));
    if (CHANGING.includes(name) && !isReading && words.some((word) => UNCLEAR_PLACE.test(word)))
      return { kind: "machine" };
    if (NEEDED.includes(name) && words.some((word) => REMOTE.test(word)))
      return { kind: "network" };
  }
  return undefined;
}

export async function hazardIn(
  code: string,
  runner: string,
  own: readonly string[],
): Promise<Obstacle | undefined> {
  const bare = withoutCommentLines(code).replace(/^#!.*/, "");
  const inShell = runner === "shell" ? await hazardInShell(code, own) : undefined;
  // In Ruby and PHP, backticks start a program.
  const hasCommand = ["ruby", "php"].includes(runner) && /(?:^|[=(]|puts|echo)\s*`/m.test(bare);
  const found = [NETWORK, MACHINE, INPUT].find(([, signs]) =>
    signs.some((sign) => sign.test(bare)),
  );
  const kind = hasCommand ? "machine" : found?.[0];
  return (kind !== "network" && inShell) || (kind && { kind });
}
