// Runs before the build that `npm install` starts. It is plain JavaScript because TypeScript may not be there yet.
//
// For `npm install --global` from a git URL, npm hands `--global` on to the install that it runs in its temporary
// clone. The clone then gets no build tools, and the global folder gets a link to the clone, which is soon deleted.
// Making that link also wipes the dependencies unpacked so far, which is why package.json bundles them.
import { execSync } from "node:child_process";
import { existsSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";
import process from "node:process";

const root = realpathSync(".");

/** npm unpacks the built package into this folder next. */
function undoGlobalLink() {
  const link = join(execSync("npm root --global", { encoding: "utf8" }).trim(), "slipwatch");
  if (!existsSync(link) || realpathSync(link) !== root) return;
  unlinkSync(link);
  mkdirSync(link);
}

if (process.env.npm_config_global === "true" && !existsSync(join("node_modules", "typescript"))) {
  execSync("npm ci --global=false --prefix . --include=dev --ignore-scripts", { stdio: "inherit" });
  if (basename(root).startsWith("git-clone")) undoGlobalLink();
}
