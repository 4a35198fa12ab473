// What a page is told to do. A demo is stored in this form, so it is part of the format of frozen posts.

interface Block {
  /** Its name in a stack trace. */
  readonly name: string;
  /** For a script, the body of a function. */
  readonly text: string;
  /** How long it may take to settle, in milliseconds. */
  readonly patience: number;
}

export interface SavedFile {
  readonly text: string;
  /** Of a script: the body of a function. */
  readonly body?: string;
}

export type Step =
  | { readonly kind: "files"; readonly files: Readonly<Record<string, SavedFile>> }
  | (Block & { readonly kind: "css" | "script" | "module" })
  /** `modules` are the bodies of its inline module scripts, in order. */
  | (Block & { readonly kind: "html"; readonly modules: readonly string[] });

export const DEMO_VERSION = 1;

/** The page that the blocks so far make. */
export interface DemoData {
  readonly version: number;
  /** The name of the file that has its packages, if it imports any. */
  readonly bundle?: string;
  /** The package that makes its JSX, for an edit. */
  readonly jsx?: string;
  readonly steps: readonly Step[];
}

export const VIEWPORT = { width: 720, height: 480 } as const;
/** The most that a demo's frame and its picture may be high. */
export const TALLEST = 2000;

/** The name of a page's packages in a stack trace. */
export const PACKAGES = "packages:bundle";

/** Nothing may be loaded from anywhere. */
const POLICY =
  "default-src 'unsafe-inline' 'unsafe-eval' data: blob:; form-action 'none'; base-uri 'none'";

/** Without `allow-same-origin`, the page has no origin, and so cannot reach the blog's. */
export const DEMO_SANDBOX = "allow-scripts allow-forms allow-modals";

/**
 * The source of a function that runs a script with its own hold on the classes that it names. A block's
 * names are global, so a component called Map or Text would otherwise break React, and the page itself.
 */
export const RUN_SCRIPT =
  "(code=>{const names=[...new Set(code.match(/\\b[A-Z]\\w+/g))].filter(name=>name in window);Function(...names,code)(...names.map(name=>window[name]))})";

/** The page that every test and every demo starts from. */
export function blankPage(script: string = ""): string {
  const head = `<meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="${POLICY}">`;
  return `<!doctype html><html><head>${head}${script && `<script>${script}</script>`}</head><body></body></html>`;
}
