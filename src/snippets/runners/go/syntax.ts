import type { Wrapping } from "../common/insertions.ts";
import type { Example, LateValue, Meaning, Watch } from "../compiled/language.ts";
import { around, aroundValue, SUBJECT } from "../compiled/language.ts";
import {
  asStatement,
  type Grammar,
  groupsIn,
  NAME,
  outerTokens,
  outlineOf,
  type Statement,
  statementsIn,
} from "../compiled/tokens.ts";

export const grammar: Grammar = {
  opaque: /\/\*[\s\S]*?\*\/|\/\/.*|`[^`]*`|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)+'|<-/,
  endsStatement({ outline, last: { text, endsLine } }) {
    if (text === ":") return /^(case |default |\w+ :$)/.test(outline);
    if (text === ";") return !/^(if|for|switch) /.test(outline) || outline.endsWith("} ;");
    return endsLine && /[\w\u0080-\uffff"'`)\]}]$|^(\+\+|--)$/.test(text);
  },
  opensCode: (outline) =>
    /(^|\s)func |^(if|for|switch|select|\{)( |$)/.test(outline) &&
    !/(struct|interface) \{$/.test(outline),
};

/** Methods that the standard library looks for by itself. */
const UNASKED = /^(String|GoString|Error|Format|Is|As|Unwrap|(Unm|M)arshal\w+)$/;

function leadingNames(words: string): string[] {
  const list = /^[^\s,]+(?: , [^\s,]+)*/.exec(words)?.[0] ?? "";
  return list.split(" , ").filter((name) => NAME.test(name) && name !== "_");
}

/** The lines of `var ( … )` and its kin, or the one that stands without brackets. */
function specsOf({ tokens }: Statement): Statement[] {
  return tokens[1]?.text === "("
    ? statementsIn(groupsIn(tokens)[0]?.inside ?? [], grammar)
    : [asStatement(tokens.slice(1))];
}

function importOf(spec: Statement): Meaning {
  const texts = spec.tokens.map(({ text }) => text).filter((text) => text !== ";");
  const last = /([^/"]+)(?:\/v\d+)?"$/.exec(texts.at(-1) ?? "")?.[1];
  const name = texts.length > 1 ? texts[0] : last;
  const names = name && NAME.test(name) && name !== "_" ? [name] : [];
  return { ...spec, kind: "import", names, text: `import ${texts.join(" ")}` };
}

function functionOf(statement: Statement): Meaning | undefined {
  const [, owner, method = ""] =
    /^func \( (?:\S+ )??(?:\* )?([^\s*[]+)(?: \[[^()]*\])? \) (\S+) \(/.exec(statement.words) ?? [];
  if (owner && method !== "func") {
    const keys = [`${owner}.${method}`];
    return {
      ...statement,
      kind: "declaration",
      keys,
      owners: [owner],
      actsUnasked: UNASKED.test(method),
    };
  }
  const name = /^func ([^\s(]+) /.exec(statement.words)?.[1];
  if (name === undefined) return undefined;
  if (name === "main") return { ...statement, kind: "main" };
  if (name === "init") return { ...statement, kind: "declaration", actsUnasked: true };
  const isTest =
    /^func (Test(?![a-z])\S* \( \S+ \* testing \. T \)|Example(?![a-z])\S* \( \) \{)/.test(
      statement.words,
    );
  return { ...statement, kind: isTest ? "test" : "declaration", names: [name] };
}

export function meaningsOf(statements: readonly Statement[]): Meaning[] {
  return statements.flatMap((statement): Meaning | Meaning[] => {
    const { words } = statement;
    const keyword = statement.tokens[0]?.text ?? "";
    if (keyword === "package")
      return { ...statement, kind: "head", text: /^package main\b/.test(words) ? undefined : "" };
    if (keyword === "import") return specsOf(statement).map(importOf);
    if (/^(type|const|var)$/.test(keyword)) {
      const names = specsOf(statement).flatMap((spec) => leadingNames(spec.words));
      const isAssertion = keyword === "var" && names.length === 0;
      return {
        ...statement,
        kind: keyword === "var" && !isAssertion ? "variable" : "declaration",
        names,
      };
    }
    const names = /^[^\s,]+( , [^\s,]+)* := /.test(words) ? leadingNames(words) : [];
    return functionOf(statement) ?? { ...statement, kind: "statement", names };
  });
}

export function localsOf(words: string): string[] {
  const declared =
    /[^\s,]+(?: , [^\s,]+)*(?= :=)|(?<=var )\S+|(?<=[(,{] )\w+(?: , \w+)*(?= [\w*[]| \.\.\.)/g;
  return (words.match(declared) ?? []).flatMap(leadingNames);
}

/** Without a type the value has to stay in the declaration too, so it must call nothing. */
export function lateValue(
  { tokens, words, names = [] }: Meaning,
  code: string,
): LateValue | undefined {
  const sign = outerTokens(tokens).find(({ text }) => text === "=");
  if (!sign || words.includes(" _ ")) return undefined;
  const [start, end] = [tokens[0]?.start, tokens.at(-1)?.end];
  const hasType = tokens.indexOf(sign) > 2 * names.length;
  if (!hasType && /[\w)\]}] \(|<-/.test(words)) return undefined;
  return {
    declaration: code.slice(start, hasType ? sign.start : end),
    assignment: `${names.join(", ")} ${code.slice(sign.start, end)}`,
  };
}

/** What an assignment assigns to, if looking at that again can have no effect. */
function targetsOf({ tokens, code, words }: Watch): string | undefined {
  const sign = outerTokens(tokens).find(({ text }) =>
    /^(:=|\+\+|--|(<<|[-+*/%&|^])?=)$/.test(text),
  );
  if (!sign) return undefined;
  if (words.startsWith("var ")) return leadingNames(words.slice(4)).join(", ");
  const targets = code.slice(tokens[0]?.start, sign.start).split(",");
  return targets.some((each) => /[(<]/.test(each))
    ? ""
    : targets.filter((each) => each.trim() !== "_").join(",");
}

export function watch(statement: Watch): Wrapping[] {
  const { id, limit, words, wantsValue, subject } = statement;
  if (/^(break|continue|goto|fallthrough|defer|go|type|const|case|default)\b|[,:]$/.test(words))
    return [];
  const [enter, leave] = [`octoproofEnter(${id}, ${limit}); `, `octoproofLeave(${id})`];
  const outline = outlineOf(statement);
  if (/^return\b/.test(words)) {
    if (!wantsValue || /^return( ;)?$|,/.test(outline)) return [];
    return [around(statement, enter, ""), aroundValue(statement, 1, `octoproofPass(${id}, `, ")")];
  }
  const show = (as: number, value: string = ""): string =>
    value && `octoproofValue(${as})(${value}); `;
  const whole = (value: string): Wrapping =>
    aroundValue(statement, 0, enter, `; ${show(id, value)}${show(id + SUBJECT, subject)}${leave}`);
  if (
    !wantsValue ||
    /^(if|for|switch|select|\{|panic) |^\S.* <- /.test(outline.replace(/.*:?= <- /, ""))
  )
    return [whole("")];
  const targets =
    targetsOf(statement) ??
    (words.startsWith("var ") ? leadingNames(words.slice(4)).join(", ") : undefined);
  if (targets !== undefined) return [whole(targets.trim())];
  return [whole(""), aroundValue(statement, 0, `octoproofValue(${id})(`, ")")];
}

/** As for `go test`, it is the last comment of the function, and one without it is not run. */
export function exampleIn(
  { tokens, names: [name = ""] = [] }: Meaning,
  code: string,
): Example | undefined {
  const [last, closer] = tokens.slice(-2);
  if (!name.startsWith("Example") || !last || !closer) return undefined;
  const lines = code.slice(last.end, closer.start).trimEnd().split("\n");
  const lead = /^\s*\/\/\s*(unordered )?output:/i;
  const start = lines.findIndex((line) => lead.test(line));
  if (start < 0) return undefined;
  return {
    name,
    line: closer.line - (code.slice(last.end, closer.start).split("\n").length - 1) + start,
    output: lines.slice(start).map((line) => line.replace(lead, "").replace(/^\s*\/\/ ?/, "")),
    isUnordered: lead.exec(lines[start] ?? "")?.[1] !== undefined,
  };
}
