import octoproof, { type EleventyConfig } from "octoproof";

export default function configure(eleventyConfig: EleventyConfig): void {
  eleventyConfig.addPlugin(octoproof);
}
