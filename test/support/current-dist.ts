import { updateDist } from "../../scripts/dist.ts";

/** vitest.config.ts compiles for the first run, and this for each later one in watch mode. */
export default function setup(project) {
  project.onTestsRerun(updateDist);
}
