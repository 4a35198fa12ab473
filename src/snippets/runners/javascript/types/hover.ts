// A program that prints what an editor shows for some places in a project. It runs where snippets do.
import { spawn } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";

export interface Question {
  /** The folder of the typescript package. */
  readonly compiler: string;
  readonly project: string;
  /** Lines and characters count from 0. */
  readonly places: readonly {
    readonly file: string;
    readonly line: number;
    readonly character: number;
  }[];
}

const LONGEST = 2000;
const { compiler, project, places }: Question = JSON.parse(
  fs.readFileSync(process.argv[2] ?? "", "utf8"),
);
const require = createRequire(import.meta.url);

/** Up to version 6, TypeScript is a library. */
function fromLibrary(): (string | undefined)[] {
  const ts = require(compiler);
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic(): void {} };
  const { options, fileNames } = ts.getParsedCommandLineOfConfigFile(project, {}, host);
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => options,
    getScriptFileNames: () => fileNames,
    getScriptVersion: () => "1",
    getScriptSnapshot: (file: string) =>
      fs.existsSync(file) ? ts.ScriptSnapshot.fromString(fs.readFileSync(file, "utf8")) : undefined,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  return places.map(({ file, line, character }) => {
    const offset = service.getProgram().getSourceFile(file).getLineStarts()[line] + character;
    return ts.displayPartsToString(
      service.getQuickInfoAtPosition(file, offset, LONGEST)?.displayParts,
    );
  });
}

/** From version 7, it is a language server. */
async function fromServer(): Promise<(string | undefined)[]> {
  const words = [path.join(compiler, "bin/tsc"), "--lsp", "--stdio"];
  const server = spawn(process.execPath, words, { stdio: ["pipe", "pipe", "ignore"] });
  const waiting = new Map<number, (result: unknown) => void>();
  const send = (message: object): void => {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  };
  const request = (method: string, params: object): Promise<unknown> =>
    new Promise((resolve) =>
      send({ id: waiting.set(waiting.size, resolve).size - 1, method, params }),
    );

  let unread = Buffer.alloc(0);
  server.stdout.on("data", (bytes: Buffer) => {
    unread = Buffer.concat([unread, bytes]);
    for (;;) {
      const [head, length] =
        /^Content-Length: (\d+)[\s\S]*?\r\n\r\n/.exec(unread.toString("latin1")) ?? [];
      const end = (head?.length ?? 0) + Number(length);
      if (!head || unread.length < end) return;
      const { id, method, result } = JSON.parse(unread.toString("utf8", head.length, end));
      unread = unread.subarray(end);
      if (!method) waiting.get(id)?.(result);
      else if (id !== undefined) send({ id, result: null });
    }
  });

  const capabilities = { textDocument: { hover: { contentFormat: ["markdown"] } } };
  const rootUri = pathToFileURL(path.dirname(project)).href;
  await request("initialize", { processId: null, rootUri, capabilities });
  send({ method: "initialized", params: {} });
  const settings = {
    typescript: { maximumHoverLength: LONGEST },
    "js/ts": { maximumHoverLength: LONGEST },
  };
  send({ method: "workspace/didChangeConfiguration", params: { settings } });
  for (const file of new Set(places.map((place) => place.file))) {
    const languageId = `${/\.ts/.test(path.extname(file)) ? "type" : "java"}script${file.endsWith("x") ? "react" : ""}`;
    const textDocument = {
      uri: pathToFileURL(file).href,
      languageId,
      version: 1,
      text: fs.readFileSync(file, "utf8"),
    };
    send({ method: "textDocument/didOpen", params: { textDocument } });
  }
  const answers = places.map(async ({ file, ...position }) => {
    const hover = await request("textDocument/hover", {
      textDocument: { uri: pathToFileURL(file).href },
      position,
    });
    const { value = "" } = (hover as { contents?: { value?: string } } | null)?.contents ?? {};
    // Its documentation comes after the code.
    return /^(`{3,})\w*\n([\s\S]*?)\n\1/.exec(value)?.[2];
  });
  return Promise.all(answers).finally(() => server.stdin.end());
}

const { version } = require(path.join(compiler, "package.json"));
const texts = Number.parseInt(version, 10) < 7 ? fromLibrary() : await fromServer();
process.stdout.write(JSON.stringify(texts.map((text) => text ?? "")), () => process.exit());
