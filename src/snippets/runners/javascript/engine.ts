import type { Workspace } from "../../../base/model/runner.ts";
import type { Execution } from "../common/session.ts";
import type { Compiled } from "./compile.ts";
import type { Unit } from "./units.ts";

export interface Job {
  /** No other of the session has it. */
  readonly name: string;
  readonly unit: Unit;
  readonly compiled: Compiled;
  /** An id for each of its functions, if it only defines. */
  readonly defines: readonly string[];
  readonly sites: readonly object[];
}

/** Where compiled blocks run: in Node, or in a page. */
export interface Engine extends Pick<Workspace, "takeMarkedOutput"> {
  /** The lines of its events are those of the post's own code. */
  run(job: Job): Promise<Pick<Execution, "events" | "finish">>;
}
