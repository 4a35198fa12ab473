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
  snippetOutputBytes: 1024 * 1024,
} as const;
