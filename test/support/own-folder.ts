import { packageFile } from "../../src/base/system/files.ts";

// A build changes the current folder, and the test files share their processes.
process.chdir(packageFile("."));
