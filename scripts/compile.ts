import { updateDist } from "./dist.ts";

await updateDist();
