// C and C++ cannot be parsed without their types. These rules go by the shape of a statement.
import type { Wrapping } from "../common/insertions.ts";
import {
  around,
  aroundValue,
  type LateValue,
  type Meaning,
  SUBJECT,
  type Watch,
} from "../compiled/language.ts";
import {
  asStatement,
  type Grammar,
  groupsIn,
  namesIn,
  outerTokens,
  outlineOf,
  type Statement,
} from "../compiled/tokens.ts";

const CONTROL = /^(?:if|for|while|switch|do|try|\{)(?: |$)/;
const JUMP = /^(?:return|break|continue|goto|throw|delete|case|default|else|co_\w+)\b/;
const TYPE_WITH_BODY =
  /\b(struct|class|enum|union)(?: class| struct)?(?: (\w+))?(?: final)?(?: : [^{]*)? \{/;
const BUILT_IN =
  "void|char|short|int|long|float|double|signed|unsigned|bool|const|struct|enum|\\w+_t";
/** A type and then the first name, in an outline that has lost its template arguments. */
const DECLARATOR =
  /^(?:[A-Za-z_]\w* |:: )*[A-Za-z_]\w* (?:(?:\*|&&?|const) )*([A-Za-z_]\w*) [=;,[({]/;

export const grammar: Grammar = {
  opaque:
    /\/\*[\s\S]*?\*\/|\/\/.*|(?<=^[ \t]*)#(?:\\\n|"[^"\n]*"|\/\*[\s\S]*?\*\/|(?!\/\/).)*|\b(?:u8|[uUL])?R"(\w*)\([\s\S]*?\)\1"|"(?:[^"\\\n]|\\[\s\S])*"|\b\d[\w']*|'(?:[^'\\\n]|\\.)+'/,
  endsStatement({ outline, last: { text }, next }) {
    if (text.startsWith("#")) return outline === text;
    if (text === ":") return /^(case |\w+ :$)/.test(outline);
    const goesOn =
      /^(else|catch)$/.test(next) || (next === "while" && /^do (?!.* while )/.test(outline));
    if (goesOn || text !== "}") return !goesOn && text === ";";
    if (CONTROL.test(outline) || /^(inline )?namespace |^extern "" \{/.test(outline)) return true;
    const isValue = /(?<!operator) = /.test(withoutArguments(outline));
    return (
      outline.includes("( )") &&
      !isValue &&
      !/^[;,.()]$/.test(next) &&
      !(next === "{" && / \) : /.test(outline))
    );
  },
  opensCode: (outline) =>
    CONTROL.test(outline) || (/\( \)|\[ \] \{$/.test(outline) && !/= \{$/.test(outline)),
};

function withoutArguments(outline: string): string {
  const simpler = outline.replace(/(?<=\w)(?<!operator) < (?!<)[^<>;]*>/g, "");
  return simpler === outline ? outline : withoutArguments(simpler);
}

function declaredIn(statement: Statement): string[] {
  const outline = withoutArguments(outlineOf(statement));
  if (CONTROL.test(outline) || JUMP.test(outline)) return [];
  const several = /^(?:const )?auto (?:&&? )?\[ (.*?) \]/.exec(statement.words)?.[1]?.split(" , ");
  const pointer = /^(?:\w+ )+(?:\* )*\( \* (\w+) (?:\[ \w* ?\] )?\) [([]/.exec(
    statement.words,
  )?.[1];
  const first = pointer ?? DECLARATOR.exec(outline)?.[1];
  const isQualifiedCall = /^(?:\w+ :: )+\w+ [=;,[({]/.test(outline);
  if (!first || isQualifiedCall) return several ?? [];
  return [first, ...(outline.match(/(?<= , (?:[*&] )*)[A-Za-z_]\w*/g) ?? [])];
}

function directiveOf(statement: Statement): Meaning {
  const name = /^#\s*(?:define|undef)\s+(\w+)/.exec(statement.words)?.[1];
  // Such a macro chooses what the standard headers declare.
  if (name && /^(_[A-Z_]+_SOURCE|NDEBUG)$/.test(name))
    return { ...statement, kind: "head", actsUnasked: name === "NDEBUG" };
  if (name) return { ...statement, kind: "declaration", names: [name], isPositional: true };
  return { ...statement, kind: /^#\s*include/.test(statement.words) ? "import" : "declaration" };
}

function typeOf(statement: Statement, outline: string): Meaning {
  const [, keyword, tag] = TYPE_WITH_BODY.exec(outline) ?? [];
  const last =
    /\( \* (\w+) \)/.exec(keyword ? "" : statement.words)?.[1] ??
    /^using (\w+) =|(\w+) (?:\[ \] )*;$/.exec(outline)?.slice(1).join("");
  const own = [tag ?? [], last ?? []].flat();
  const members = keyword === "enum" ? namesIn(statement.tokens) : [];
  const isVariable = keyword !== undefined && !/^typedef |\} ;$/.test(outline);
  const isSpecialisation = /\b(struct|class) [\w: ]+ </.test(
    outlineOf(statement).replace(/ : .*/, ""),
  );
  if (isSpecialisation)
    return { ...statement, kind: "declaration", owners: namesIn(statement.tokens) };
  const keys =
    keyword || !/^(typedef )?(struct|class|union) (\w+) (\3 )?;$/.test(outline) ? own : [];
  const names = [
    ...own,
    ...members,
    ...(isVariable ? (outline.match(/(?<=\} (\* )*)\w+/g) ?? []) : []),
  ];
  return { ...statement, kind: isVariable ? "variable" : "declaration", names, keys };
}

function functionOf(statement: Statement, outline: string, hasOverloads: boolean): Meaning {
  const [, owner, name = ""] = /(?:(\w+) :: )?(operator .*?|(?:~ )?\w+) \( \)/.exec(outline) ?? [];
  const parameters =
    groupsIn(statement.tokens).find(({ before }) => before.endsWith("("))?.inside ?? [];
  const hasBody = outline.endsWith("}");
  if (name === "main" && hasBody) return { ...statement, kind: "main" };
  // The last word of a parameter is its name, which makes no overload.
  const types = asStatement(parameters).words.replace(/(?<=[\w*&>]) \w+(?= ,|$)/g, "");
  const key = `${owner ?? ""}.${name}${hasOverloads ? `(${types})` : ""}`;
  const isAddition = owner !== undefined || name.startsWith("operator");
  return {
    ...statement,
    kind: "declaration",
    names: isAddition ? [] : [name],
    keys: hasBody ? [key] : [],
    owners: isAddition ? [owner ?? namesIn(parameters)].flat() : undefined,
  };
}

function meaningOf(statement: Statement, isCpp: boolean): Meaning {
  const outline = withoutArguments(outlineOf(statement));
  if (outline.startsWith("#")) return directiveOf(statement);
  if (CONTROL.test(outline) || JUMP.test(outline)) return { ...statement, kind: "statement" };
  if (/^using (?!\w+ =)/.test(outline)) return { ...statement, kind: "import" };
  if (/^(inline )?namespace |^extern "" \{|^(template )?concept /.test(outline))
    return { ...statement, kind: "declaration", owners: namesIn(statement.tokens) };
  if (
    /^(typedef|using) |^(template )?(struct|class|union) \w+ ;/.test(outline) ||
    TYPE_WITH_BODY.test(outline)
  )
    return typeOf(statement, outline);
  const names = declaredIn(statement);
  const typed = new RegExp(
    `^[^=(]* \\( (\\)|(${BUILT_IN}) |[\\w: ]*\\w [*&]* ?[A-Za-z_]\\w* [,)])`,
  );
  const isPrototype =
    names.length > 0 &&
    /^[^=]*\w \( \) ;$/.test(outline) &&
    (!isCpp || typed.test(statement.words));
  if (isPrototype || (outline.endsWith("}") && outline.includes("( )")))
    return functionOf(statement, outline, isCpp);
  if (/^(template|extern) /.test(outline))
    return { ...statement, kind: "declaration", names, keys: [] };
  const owner = /^(?:\w+ |:: )*\w+ (?:[*&] )*(\w+) :: \w+ [=;{]/.exec(outline)?.[1];
  if (owner) return { ...statement, kind: "declaration", owners: [owner] };
  return { ...statement, kind: names.length > 0 ? "variable" : "statement", names };
}

/** What lies between `#if` and `#endif` has to stay between them. */
function joined(meanings: readonly Meaning[]): Meaning {
  const kinds = meanings.map(({ kind }) => kind);
  const kind =
    (["main", "statement"] as const).find((each) => kinds.includes(each)) ?? "declaration";
  const names = meanings.flatMap((meaning) => meaning.names ?? []);
  const isPositional = meanings.every(
    (each) => each.kind === "declaration" && each.words.startsWith("#"),
  );
  return { ...asStatement(meanings.flatMap(({ tokens }) => tokens)), kind, names, isPositional };
}

export function meaningsOf(statements: readonly Statement[], isCpp: boolean): Meaning[] {
  const groups: Meaning[][] = [];
  let depth = 0;
  for (const statement of statements) {
    if (depth === 0) groups.push([]);
    groups.at(-1)?.push(meaningOf(statement, isCpp));
    if (/^#\s*if/.test(statement.words)) depth++;
    if (/^#\s*endif/.test(statement.words) && depth > 0) depth--;
  }
  const meanings = groups.flatMap((group) => (group.length > 1 ? joined(group) : group));
  // Moved to the head of the file, a late NDEBUG would turn off the asserts before it.
  const first = meanings.findIndex(({ kind }) => kind === "statement");
  return meanings.map((each, index) =>
    each.actsUnasked && first >= 0 && index > first ? { ...each, kind: "declaration" } : each,
  );
}

export function lateValue({ tokens, names = [] }: Meaning, code: string): LateValue | undefined {
  const sign = outerTokens(tokens).find(({ text }) => text === "=");
  const declared = code.slice(tokens[0]?.start, sign?.start);
  if (!sign || names.length > 1 || /\b(auto|const|constexpr)\b|[&[]/.test(declared))
    return undefined;
  return {
    declaration: `${declared};`,
    assignment: `${names[0]} ${code.slice(sign.start, tokens.at(-1)?.end)}`,
  };
}

export function localsOf(words: string): string[] {
  const declared =
    /(?<=(?<!\w)(?!return |else |case )[\w>]+ (?:[*&]+ )*)[A-Za-z_]\w*(?= [=;,)[:{])/g;
  const members = /(?<=-> )\w+/g;
  // In "a * b", b is not declared.
  const plain = words.replace(/([=+\-/] |return )(\w+ [*&] )+/g, "$1");
  return [...(plain.match(declared) ?? []), ...(words.match(members) ?? [])];
}

export function watch(statement: Watch): Wrapping[] {
  const { id, limit, words, wantsValue, tokens, subject } = statement;
  const isReturn = /^return [^;]/.test(words);
  const { kind, names = [] } = meaningOf(statement, true);
  if (kind === "declaration" || kind === "import" || !/[;}]$/.test(words) || words.startsWith("#"))
    return [];
  const enter = `octoproof_enter(${id}, ${limit}); `;
  const show = (as: number, value: string = ""): string =>
    value && `OCTOPROOF_SHOW(${as}, ${value}); `;
  const whole = (value?: string): Wrapping =>
    around(
      statement,
      enter,
      ` ${show(id, value)}${show(id + SUBJECT, subject)}octoproof_leave(${id});`,
    );
  if (isReturn && wantsValue)
    return [around(statement, enter, ""), aroundValue(statement, 1, `OCTOPROOF_PASS(${id}, `, ")")];
  if (JUMP.test(words) && !words.startsWith("throw")) return [];
  if (!wantsValue || CONTROL.test(words) || JUMP.test(words)) return [whole()];
  if (kind === "variable") {
    const hasValue = outerTokens(tokens).some(({ text }) => /^[=({]$/.test(text));
    return hasValue ? [whole(names.at(-1))] : [];
  }
  const counter = /^(\w+) (?:\+\+|--) ;$/.exec(words)?.[1];
  return counter
    ? [whole(counter)]
    : [whole(), aroundValue(statement, 0, `OCTOPROOF_SHOW(${id}, `, ")")];
}
