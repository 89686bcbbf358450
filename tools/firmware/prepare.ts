import { join } from "node:path";
import { ROOT } from "./paths.js";
import { run } from "./programs.js";
import { writeScripts } from "./scripts.js";

/** Makes what manifest.json lists and the repository does not hold: the page and the compiled scripts. */
export function prepareSources(): void {
  run(process.execPath, ["-r", "ts-node/register", join("tools", "build-page.ts")], { cwd: ROOT, shell: false });
  writeScripts();
}
