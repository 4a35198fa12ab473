// A seeded blog with the shape of real ones: 3 KB posts, 1.5 code blocks of 300 bytes each in
// seven languages, no two blocks alike, and 30 categories.

export interface Article {
  readonly name: string;
  readonly text: string;
}

const WORDS: readonly string[] = (
  "the a of to and in that it is for with as on be this we can when each not value object server " +
  "request module table window session query result change test build place order small never " +
  "string index record reader format address because before another simple problem example"
).split(" ");

type Pick = () => string;

/** One line or a few of plausible code in each language. */
const STATEMENTS: Readonly<Record<string, (name: Pick, number: Pick) => string>> = {
  javascript: (n, d) =>
    `function ${n()}(${n()}, ${n()}) {\n  // ${n()} ${n()}\n  return ${n()}.map((x) => x * ${d()} + "${n()}");\n}`,
  python: (n, d) =>
    `def ${n()}(${n()}, ${n()}=${d()}):\n    # ${n()} ${n()}\n    return [x for x in ${n()} if x != "${n()}"]`,
  ruby: (n, d) =>
    `def ${n()}(${n()})\n  # ${n()} ${n()}\n  @${n()}.select { |x| x > ${d()} }.join("${n()}")\nend`,
  php: (n, d) =>
    `<?php\nfunction ${n()}($${n()}) {\n    return $this->${n()}('${n()}', ${d()}); // ${n()}\n}`,
  java: (n, d) =>
    `public int ${n()}(String ${n()}) {\n    // ${n()}\n    return ${n()}.indexOf("${n()}") + ${d()};\n}`,
  bash: (n, d) =>
    `for ${n()} in ${n()}/*.txt; do\n  grep -c "${n()}" "$${n()}" | head -n ${d()} # ${n()}\ndone`,
  sql: (n, d) =>
    `SELECT ${n()}, COUNT(*) FROM ${n()}\nWHERE ${n()} = '${n()}' AND ${n()} > ${d()}\nGROUP BY 1;`,
};

export function generateArticles(count: number): Article[] {
  let state = 2026;
  const below = (limit: number): number => {
    state = (state * 48_271) % 2_147_483_647;
    return state % limit;
  };
  const word: Pick = () => WORDS[below(WORDS.length)] ?? "";
  const words = (amount: number): string => Array.from({ length: amount }, word).join(" ");
  const paragraph = (): string =>
    `The ${words(18)}, and *${words(2)}* ${words(14)}. It's \`${word()}\` ${words(16)} [${words(2)}](https://example.org/${word()}) ${words(12)}.`;
  const block = (): string => {
    const [language, statement] = Object.entries(STATEMENTS)[below(7)] ?? [];
    let code = "";
    while (code.length < 250)
      code += `${statement?.(
        () => `${word()}_${below(100)}`,
        () => String(below(1000)),
      )}\n`;
    return `\`\`\`${language}\n${code.replace(/(?<=\n)<\?php\n/g, "")}\`\`\``;
  };

  return Array.from({ length: count }, (_, index) => {
    const day = new Date(Date.UTC(2025, 0, 1) - index * 43_200_000).toISOString();
    const categories = [...new Set([below(30), below(30)])].map((number) => `topic${number}`);
    const head = `---\ntitle: "Post ${index} on ${words(4)}"\ndate: ${day.replace(".000", "")}\ncategories: [${categories.join(", ")}]\n---`;
    const parts = [
      paragraph(),
      "<!--more-->",
      `## ${words(3)}`,
      paragraph(),
      block(),
      paragraph(),
      `- ${words(7)}\n- ${words(9)}`,
    ];
    parts.push(
      `## ${words(4)}`,
      paragraph(),
      ...(index % 2 ? [block()] : []),
      paragraph(),
      paragraph(),
    );
    return {
      name: `${day.slice(0, 10)}-post-${index}.md`,
      text: `${head}\n${parts.join("\n\n")}\n`,
    };
  });
}
