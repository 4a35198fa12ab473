/** Bounds well above real use. Past them, input is refused or handled plainly, and quickly. */
export const LIMITS = {
  fileBytes: 5 * 1024 * 1024,
  yamlLength: 256 * 1024,
  yamlAliases: 100,
  includeDepth: 20,
  tagDepth: 100,
  /** One less than the `maxNesting` of markdown-it. */
  markdownDepth: 99,
  htmlDepth: 200,
  /** A post's text with all that it includes, in characters. */
  expandedLength: 20 * 1024 * 1024,
  expandedTags: 200_000,
  fenceInfoLength: 2000,
  highlightedLineLength: 1000,
  highlightedBlockLength: 200_000,
  graphEdges: 5000,
  /** Mermaid's own limit, past which it draws a notice in place of the diagram. */
  mermaidLength: 50_000,
  /** No size foretells how long a layout takes: some graphs of 100 nodes need hours. */
  diagramSeconds: 10,
  diagramBytes: 5 * 1024 * 1024,
  formulaLength: 20_000,
  formulaSeconds: 3,
  /** The symbols that a formula and all its macros come to. */
  formulaSymbols: 100_000,
  /** The largest photos of phones have just under this many. */
  picturePixels: 200_000_000,
  snippetOutputBytes: 1024 * 1024,
  /** All that one block displays, and each file that a post writes. */
  resultBytes: 10 * 1024 * 1024,
} as const;
