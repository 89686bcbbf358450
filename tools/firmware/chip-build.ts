// Takes the application as far toward a chip as the SDK goes without ESP-IDF's tools.
import { rmSync } from "node:fs";
import { join } from "node:path";
import type { Chip } from "./chips.js";
import { BUILD } from "./paths.js";
import { defaultTarget } from "./pins.js";
import { outputFolder, type Sdk } from "./sdk.js";
import { sdkconfigHeader } from "./sdkconfig.js";

/** Runs xsc and xsl, with preload and strip, and returns what they printed. */
export function linkScripts(sdk: Sdk, chip: Chip): string {
  const folder = outputFolder("tmp", "esp32", chip);
  // Afresh, because make would not repeat the warnings of a step that is up to date.
  rmSync(folder, { recursive: true, force: true });
  const configured = sdk.mcconfig(`esp32:${defaultTarget(chip)}`);
  // The makefile insists on knowing of an ESP-IDF, and of the header that it writes, though these steps use neither.
  const withoutIdf = [`IDF_PATH=${BUILD}`, "IDF_VERSION=none", "-o", sdkconfigHeader(chip)];
  return configured + sdk.make(folder, [...withoutIdf, join(folder, "mc.xs.c"), join(folder, "mc.resources.c")]);
}
