export type { EleventyConfig } from "./eleventy/api.ts";
export { octoproof, octoproof as default } from "./eleventy-plugin.ts";
export type { Diagnostic, Location, Passage, Report } from "./model/diagnostic.ts";
export type { Dialect, FullDialect, PageEntry, PostDate, Term } from "./model/entry.ts";
export type { Block, ParsedPost, Picture, Replacement } from "./model/parsed-post.ts";
export type { Piece, Plugin, Tag, TagCall } from "./model/plugin.ts";
export type {
  Claim,
  Outcome,
  Runner,
  Session,
  Snippet,
  SnippetError,
  Workspace,
} from "./model/runner.ts";
export type { Settings } from "./model/settings.ts";
export type { BlogOptions, Content, Group, Output, Page, Post, Site } from "./model/site.ts";
export { escapeHtml } from "./text/html.ts";
