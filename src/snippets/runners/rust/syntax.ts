import type { Wrapping } from "../common/insertions.ts";
import { around, aroundValue, type Meaning, SUBJECT, type Watch } from "../compiled/language.ts";
import {
  asStatement,
  type Grammar,
  groupsIn,
  NAME,
  namesIn,
  outerTokens,
  outlineOf,
  type Statement,
  statementsIn,
  type Token,
} from "../compiled/tokens.ts";

/** Attributes and the words that may come before an item's keyword, in an outline. */
const PREFIX =
  /^(?:# \[ \] )*(?:pub (?:\( \) )?)?(?:(?:const|async|unsafe|extern(?: "")?) (?=fn|unsafe|extern|impl|trait|async))*/;
const ITEM =
  /^(fn|struct|enum|union|trait|mod|type|const|static(?: mut)?|macro_rules !|extern crate) ([^\s{]+)/;
const ENDS_WITH_BRACE =
  /^(?:fn|struct|enum|trait|mod|impl|extern|macro_rules|(?:'\w+ : )?(?:for|while|loop|\{)|if|match|unsafe|\w+ ! \{ \}$)/;
const KNOWN_MACRO = /^(e?print(ln)?|(debug_)?assert\w*|write(ln)?|panic|dbg|vec|format) !/;

export const grammar: Grammar = {
  opaque:
    /\/\*(?:\/\*[\s\S]*?\*\/|[\s\S])*?\*\/|\/\/.*|\b[bc]?r(#*)"[\s\S]*?"\1|(?:\b[bc])?"(?:[^"\\]|\\[\s\S])*"|(?:\bb)?'(?:[^'\\\n][\udc00-\udfff]?|\\.[^'\n]*)'|'\w+/,
  endsStatement({ outline, last: { text }, next }) {
    if (text !== "}") return text === ";" || outline === "# ! [ ]";
    const rest = outline.replace(PREFIX, "");
    return (
      new RegExp(`${ENDS_WITH_BRACE.source}(?!\\w)`).test(rest.replace(/^union \w+/, "enum")) &&
      !/^(else|[.?;=]|in)$/.test(next)
    );
  },
  opensCode: (outline) =>
    /(^|\s)(fn|if|else|for|while|loop|unsafe)\s|(^|[=>|] |move )\{$/.test(outline) &&
    !/^(impl|trait|macro_rules)\b/.test(outline.replace(PREFIX, "")) &&
    !/(^|\s)match [^{}]*\{$/.test(outline),
};

/** rustdoc's hidden lines are code like any other. */
export function reveal(code: string): string {
  return code.replace(/^([ \t]*)#(?= |$|#)/gm, "$1 ");
}

/** `a::{b, c}` as `a::b` and `a::c`, so that each can be carried or replaced by itself. */
function pathsIn(tokens: readonly Token[]): string[] {
  const commas = outerTokens(tokens).filter(({ text }) => text === ",");
  const bounds = [-1, ...commas.map((comma) => tokens.indexOf(comma)), tokens.length];
  return bounds.slice(1).flatMap((end, index) => {
    const item = tokens.slice((bounds[index] ?? 0) + 1, end);
    const [group] = groupsIn(item);
    if (!group) return asStatement(item).words || [];
    return pathsIn(group.inside).map((path) =>
      (group.before.slice(0, -1) + path).replace(/ :: self\b/, ""),
    );
  });
}

function importsOf(statement: Statement): Meaning[] {
  return pathsIn(statement.tokens.slice(1, -1)).map((path) => ({
    ...statement,
    kind: "import",
    names: path.match(/(?<![^ ])(?!_$)\w+$/g) ?? [],
    text: `use ${path};`,
  }));
}

function withoutGenerics(words: string): string {
  const simpler = words.replace(/ <[^<>]*>/g, "");
  return simpler === words ? words : withoutGenerics(simpler);
}

function implOf(statement: Statement, outline: string): Meaning {
  const heading = outline.replace(/ (where .*|\{ \})$/, "").replace(/\w+ :: /g, "");
  const [, trait, type = ""] = /^impl (?:(.*) for )?(.*)$/.exec(withoutGenerics(heading)) ?? [];
  const members = statementsIn(groupsIn(statement.tokens).at(-1)?.inside ?? [], grammar).flatMap(
    (member) => ITEM.exec(outlineOf(member).replace(PREFIX, ""))?.[2] ?? [],
  );
  const subject = heading.replace(/^impl (<.*?> (?=[\w&]))?/, "");
  return {
    ...statement,
    kind: "declaration",
    keys: trait ? [subject] : members.map((member) => `${subject}.${member}`),
    owners: trait === "Drop" ? [type] : heading.split(" ").filter((word) => /^\p{Lu}/u.test(word)),
    actsUnasked: trait === "Drop",
  };
}

function boundBy({ tokens }: Statement): string[] {
  const end = outerTokens(tokens).find(({ text }) => /^[:=;]$/.test(text));
  const pattern = tokens.slice(1, end ? tokens.indexOf(end) : undefined);
  return namesIn(pattern).filter((name) => !/^(mut|ref|_)$|^\p{Lu}/u.test(name));
}

function meaningOf(statement: Statement): Meaning | Meaning[] {
  const { words, tokens } = statement;
  const outline = outlineOf(statement).replace(PREFIX, "");
  if (words.startsWith("# !")) return { ...statement, kind: "head" };
  if (/^use .* ;$/.test(words)) return importsOf(statement);
  if (outline.startsWith("use ")) return { ...statement, kind: "import" };
  if (/^impl\b/.test(outline)) return implOf(statement, outline);
  const attributes = /^(?:# \[ .*? \] )*/.exec(words)?.[0] ?? "";
  const [, keyword, name] = ITEM.exec(outline) ?? [];
  if (name !== undefined && NAME.test(name)) {
    if (keyword === "fn" && name === "main") return { ...statement, kind: "main" };
    const isTest = /\[ (cfg \( test \)|test) \]/.test(attributes);
    const derived = /derive \( (.*?) \)/.exec(attributes)?.[1]?.split(" , ") ?? [];
    const displaces = derived.map((trait) => `${trait} for ${name}`);
    return { ...statement, kind: isTest ? "test" : "declaration", names: [name], displaces };
  }
  if (/^(thread_local !|(unsafe )?extern "")/.test(outline)) {
    const names = words.match(/(?<=\b(?:static|fn) )\w+/g) ?? [];
    return { ...statement, kind: "declaration", names };
  }
  // rustdoc's way to let a fragment use "?".
  if (/^Ok (:: < .* > )?\( \( \) \)$/.test(words)) return [];
  // A macro of the post's own may declare any name that it is given.
  const mayDeclare = /^\w+ ! /.test(words) && !KNOWN_MACRO.test(words);
  const names = words.startsWith("let ") ? boundBy(statement) : [];
  return { ...statement, kind: "statement", names: mayDeclare ? namesIn(tokens) : names };
}

export function meaningsOf(statements: readonly Statement[]): Meaning[] {
  return statements.flatMap(meaningOf);
}

/** What a statement binds or assigns to, if it does. It is empty where that cannot be looked at. */
function targetOf(statement: Watch): string | undefined {
  const { tokens, words, code } = statement;
  const sign = outerTokens(tokens).find(({ text }) => /^(<<|[-+*/%&|^])?=$/.test(text));
  if (words.startsWith("let ")) {
    const names = sign ? boundBy(statement) : [];
    return names.length > 1 ? `(${names.map((name) => `&${name}`).join(", ")})` : names.join();
  }
  const target = sign && code.slice(tokens[0]?.start, sign.start);
  return target?.includes("(") ? "" : target;
}

export function watch(statement: Watch): Wrapping[] {
  const { id, limit, words, wantsValue, isOuter, subject } = statement;
  const outline = outlineOf(statement).replace(PREFIX, "");
  if (ITEM.test(outline) || /^(use|impl|break|continue|return ;)(?!\w)|,$/.test(outline)) return [];
  const enter = `crate::octoproof::enter(${id}, ${limit}); `;
  const changed = subject ? `crate::octoproof_show!(${id + SUBJECT}, &${subject}); ` : "";
  const leave = `${changed}crate::octoproof::leave(${id});`;
  const show = (value: string): string =>
    wantsValue && value ? `crate::octoproof_show!(${id}, &(${value})); ` : "";
  const isReturn = words.startsWith("return ");
  const isLoop = /^('\w+ : )?(for|while) /.test(words);
  const target = /^(if|match|while|for|loop)\b/.test(words) ? undefined : targetOf(statement);
  if (isLoop || target !== undefined || (!wantsValue && words.endsWith(";") && !isReturn))
    return [around(statement, enter, `; ${show(target ?? "")}${leave}`)];
  if (!isReturn && (isOuter || words.endsWith(";")))
    return wantsValue
      ? [
          around(statement, enter, `; ${leave}`),
          aroundValue(statement, 0, `crate::octoproof_show!(${id}, &(`, "))"),
        ]
      : [around(statement, enter, `; ${leave}`)];
  // Its value is that of its block or function, and has to get there.
  const after = `; ${show("octoproof_value")}${leave} octoproof_value }`;
  return [aroundValue(statement, Number(isReturn), `{ ${enter}let octoproof_value = `, after)];
}
