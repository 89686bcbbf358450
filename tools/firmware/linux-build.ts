import { rmSync } from "node:fs";
import { join } from "node:path";
import { Problem } from "./problem.js";
import { outputFolder, type Sdk } from "./sdk.js";

export const LINUX_PROGRAM = join(outputFolder("bin", "lin", "mc"), "mc.so");

/** Builds LINUX_PROGRAM from the same manifest as for a chip, and returns what the tools printed. */
export function buildForLinux(sdk: Sdk): string {
  if (process.platform !== "linux") throw new Problem("Running the firmware on a laptop needs Linux.");
  const folder = outputFolder("tmp", "lin", "mc");
  // The engine's objects are elsewhere, and are kept.
  rmSync(folder, { recursive: true, force: true });
  // Without its link options the SDK's library for mcsim comes out as a program, which starts in linux-main.c.
  return sdk.mcconfig("lin") + sdk.make(folder, ["LINK_OPTIONS=", "build"]);
}
