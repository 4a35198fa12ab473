// Go's Test and Example functions.
import { exampleId, numbersIn, type Tests } from "../compiled/language.ts";

export const LINE: RegExp = /\bmain\.go:(\d+)/g;

export const tests: Tests = {
  main(items, examples) {
    const list = items
      .flatMap(({ names = [] }) => names.filter((name) => name.startsWith("Test")))
      .map((name) => `{Name: "${name}", F: ${name}}`);
    const calls = examples
      .filter(({ name }) => name !== undefined)
      .map(
        (each) =>
          `octoproofEnter(${exampleId(each)}, 1); ${each.name}(); octoproofLeave(${exampleId(each)})`,
      );
    const run = `testing.Main(func(_, _ string) (bool, error) { return true, nil }, []testing.InternalTest{${list.join(", ")}}, nil, nil)`;
    return `func main() { ${[...calls, ...(list.length > 0 ? [run] : [])].join("; ")} }`;
  },
  argumentsFor: ({ output }) => (output?.text.includes("=== RUN") ? ["-test.v"] : []),
  failureIn(output) {
    const [report, name] = /--- FAIL: (\S+).*(?:\n(?: .*|panic: .*))*/.exec(output) ?? [];
    if (report === undefined) return undefined;
    const message = /(?:main\.go:\d+: |(?=panic: ))(.*)/.exec(report)?.[1];
    const text = `test failure: ${name}${message ? `: ${message}` : ""}`;
    return { text, lines: numbersIn(output, LINE) };
  },
};

/** A reader's `go test` has other times, files and lines, and sums up the package. */
export function withoutParticulars(report: string): string {
  // Given a list of packages, it prints only the sum.
  if (/^\s*ok(?: {2}|\t)\s*\S+\s+(?:[\d.]+s|\(cached\))\s*$/.test(report)) return "PASS";
  if (!report.includes("PASS")) return report;
  return report.replace(
    /^ok\s+\S+\s+(?:[\d.]+s|\(cached\))$|(?<=^ +)\w+\.go:\d+:| \([\d.]+s\)$/gm,
    "",
  );
}
