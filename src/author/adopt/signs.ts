// What can be told from the text of a block, in any language. These only ever choose what to try, or
// how to word a failure: what is claimed comes from running it.

const COMMENT_LINE = /^[ \t]*(?:#(?![![]|include)|\/\/|-- ).*$/gm;
const WORD = /[\p{L}_][\p{L}\d_]*/gu;
const DECLARATION =
  /\b(?:def|class|function\*?|func(?: \(.*?\))?|fn|const|let(?: mut)?|var|type|interface|enum|struct|trait|module) +(\w+)/g;
const ASSIGNMENT = /^\s*\$?(\w+) *:?=(?![=>~])/;
const DEFINITIONS: readonly RegExp[] = [
  DECLARATION,
  /\b(\w+)(?:: [^=\n]{1,80})? *:?=(?![=>~])/g,
  /\b(?:table|view|into|update) +(?:if not exists +)?["`]?(\w+)/gi,
];
/** Dots that stand for what is left out, and are neither a spread nor part of a type such as `tuple[int, ...]`. */
const ELISION = /(?:^|[\s{(,*/#])(?:\.{3}|…)(?:$|[\s});*])/m;
const ENTRY_POINT =
  /^(?:func main\(|fn main\(|int main\(|if __name__ ==|\s*public static void main\()/m;

export function withoutCommentLines(code: string): string {
  return code.replace(COMMENT_LINE, "");
}

export function wordsIn(code: string): string[] {
  return withoutCommentLines(code).match(WORD) ?? [];
}

export function definedIn(code: string): Set<string> {
  const bare = withoutCommentLines(code);
  return new Set(
    DEFINITIONS.flatMap((pattern) => [...bare.matchAll(pattern)].map(([, name = ""]) => name)),
  );
}

/** The names that code uses before it has given them a value itself. */
function freeNamesIn(code: string): Set<string> {
  const bare = withoutCommentLines(code);
  const bound = new Set([...bare.matchAll(DECLARATION)].map(([, name]) => name));
  const free = new Set<string>();
  for (const line of bare.split("\n")) {
    const [target = "", name] = ASSIGNMENT.exec(line) ?? [];
    for (const word of wordsIn(line.slice(target.length))) if (!bound.has(word)) free.add(word);
    bound.add(name);
  }
  return free;
}

/** Whether code uses a name that it leaves to the other to define. */
export function drawsOn(code: string, other: string): boolean {
  const theirs = definedIn(other);
  return [...freeNamesIn(code)].some((name) => theirs.has(name));
}

/** Those that it sets for later blocks: outside any function or loop. */
export function setAtTopIn(code: string): Set<string> {
  const heads = code.match(/^[^\s(][^(\n]*/gm) ?? [];
  return definedIn(heads.join("\n"));
}

export function leavesOut(code: string): boolean {
  return ELISION.test(code);
}

export function isWholeProgram(code: string): boolean {
  return ENTRY_POINT.test(code) && !leavesOut(code);
}

/** A line that uses `this` where there is nothing for it to be, or a hook outside a component. */
export function isCutFromBody(code: string, line: number): boolean {
  const usesThis = /\b(?:this|self|super|static|parent)(?:\.|->|::)|@[a-z]/;
  const text = code.split("\n")[line - 1] ?? "";
  return (usesThis.test(text) && !/\b(?:class|new) /.test(code)) || /\buse[A-Z]\w*[(<]/.test(text);
}

/** Code with any of these may give another result on another run. */
const VARYING: readonly RegExp[] = [
  // The clock
  /\bDate(?:\.now\b|\(\))|\bnew (?:Date|\\?DateTime\w*)(?:\(\)|(?![\w(]))|\b(?:utc)?now\b *\(|[.:](?:now|today|Now|Since)\b|\b(?:Time|Date)\.current|\b(?:micro|hr|nano|local|gm|c|strf|strto)?[tT]ime(?:it|_ns)? *\(|perf_counter|monotonic|currentTimeMillis|\bBenchmark|(?<![.\w])date\(/,
  /\bcurrent_(?:date|time\w*)|'(?:now|today)'|\bclock_timestamp|\bage\(/i,
  // Chance
  /(?<![a-z])rand(?:om|int|range|n|_\w+|[A-Z]\w*)?\b|\bRand(?:om)?\b|\bRANDOM\b|shuffle|\.sample\b|uuid|uniqid|\bsecrets\.|mktemp|tempfile|SecureRandom|getRandomValues|random_/,
  // The order of threads, and of a map's keys where that is not fixed
  /\bgo (?:func\b|[\w.]+\()|[tT]hread|multiprocessing|concurrent\.futures|map\[[\s\S]*\brange\b|Hash(?:Map|Set)[\s\S]*(?:\bfor \(?\w+(?:, \w+\))? in |\.(?:iter|keys|values)\(|\{:#?\?\})/,
  // The machine
  /\bid\(|object_id|%p\b|getpid|process\.(?:pid|version|platform|memoryUsage)|sys\.version|\bplatform\.|getsizeof|memory_get|getcwd|\bversion\(|_VERSION\b/,
  /\bexplain\b|\bpg_(?:stat\w*|\w*size\w*|class|settings|locks)\b|\btxid_|\bx(?:min|max)\b|\\timing/i,
  /^\s*(?:ls|pwd|date|whoami|uname|du|df|stat|git|time)\b|\$\((?:date|pwd)|--version|\$(?:\$|HOME|PWD|PATH|USER|SHELL|SECONDS)/m,
];

export function mayVary(code: string): boolean {
  const bare = withoutCommentLines(code);
  return VARYING.some((sign) => sign.test(bare));
}

/** With chance or the clock, such code might pass today and fail tomorrow. */
export function canGiveUp(code: string): boolean {
  return /\b(?:throw|raise|assert\w*|panic|exit|Fatal\w*)\b/.test(withoutCommentLines(code));
}

/**
 * Whether a line that states its own result has nothing to do with what varies in its block, or in
 * those `above`. It follows assignments only, so it is too bold to adopt a result by.
 */
export function seemsSteady(code: string, line: number, above: readonly string[]): boolean {
  const lines = code.split("\n");
  const own = definedIn(code);
  const varying = new Set(above.flatMap((each) => [...definedIn(each)]));
  const isVarying = (text: string): boolean =>
    mayVary(text) || wordsIn(text).some((word) => varying.has(word));
  for (const text of lines.filter(isVarying)) {
    // Inside a body, anything that the block defines may lead there.
    if (/^\s/.test(text)) for (const name of own) varying.add(name);
    for (const word of wordsIn(text)) if (own.has(word)) varying.add(word);
  }
  for (const text of lines)
    if (isVarying(text)) for (const name of definedIn(text)) varying.add(name);
  const text = lines[line - 1] ?? "";
  return /^\S/.test(withoutCommentLines(text)) && !/^[)\]}]/.test(text) && !isVarying(text);
}
