import type { DemoData, Step } from "../../snippets/runners/browser/step.ts";

/** The detail of the "edit" event, which the playground sends to a demo. `undefined` brings back the post's own. */
export type Edit = ((data: DemoData) => Promise<readonly Step[]>) | undefined;
