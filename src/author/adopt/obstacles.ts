// What can keep a block from being proven, without being a mistake in the post.

export interface Obstacle {
  readonly kind: keyof typeof OBSTACLES;
  /** What is missing, where that has a name. */
  readonly name?: string;
  /** What went wrong, where it may be a mistake after all. */
  readonly detail?: string;
}

/** The words follow "3 blocks". A verb's form for one block comes after its bar. */
export const OBSTACLES = {
  name: "use|uses a name that no block that runs has defined",
  module: "import|imports a package that is not installed",
  file: "need|needs a file that the post does not show",
  table: "need|needs a table that the post never creates",
  page: "need|needs a browser, and more of a page than the post shows",
  element: "look|looks for an element that the post's page does not have",
  server: "need|needs a server that the post does not start",
  input: "need|needs input, arguments or environment variables",
  "free name": "create|creates what an earlier block has created",
  network: "use|uses the network",
  machine: "might|might start programs, or change files outside the post's folder",
  program: "run|runs a program that is not known to be harmless",
  missing: "need|needs something that this machine lacks",
  fragment: "crash|crashes in what looks like only part of a program",
  command: "have|has a command that fails",
  syntax: "do|does not parse as the language named",
  compile: "do|does not compile without the rest of a program",
  types: "have|has type errors",
  time: "do|does not run to the end within the limits of time and output",
  varies: "depend|depends on the clock, on chance or on the machine",
  unstated: "print|prints what the transcript leaves out",
  unreached: "state|states a result that is never reached",
  notation: "state|states a result in another form than the real one",
  stale: "state|states a result of a name that was last set by a block that does not run",
  uncalled: "only define|only defines what the post never calls",
  spoils: "would make|would make another block fail",
  waits: "wait|waits for a failure in another block to be corrected",
  uneditable: "cannot take|cannot take an option without looking different",
  parsed: "already have|already has test:syntax",
  sandbox: "cannot be run|cannot be run without a sandbox",
} as const;
