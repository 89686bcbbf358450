// Resolves our ESP-IDF options with ESP-IDF's own Kconfig tool, which needs no compiler.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Chip } from "./chips.js";
import { CHIP_CONFIG } from "./paths.js";
import { Problem } from "./problem.js";
import { run } from "./programs.js";
import { outputFolder } from "./sdk.js";

function projectFolder(chip: Chip): string {
  return join(outputFolder("tmp", "esp32", chip), `xsProj-${chip}`);
}

export function sdkconfigHeader(chip: Chip): string {
  return join(projectFolder(chip), "build", "config", "sdkconfig.h");
}

export function idfPython(): string {
  const environment = process.env.IDF_PYTHON_ENV_PATH;
  return environment ? join(environment, "bin", "python") : "python3";
}

/** Our options by name, without `CONFIG_`. */
export function wantedOptions(): Map<string, string> {
  const text = readFileSync(join(CHIP_CONFIG, "sdkconfig.defaults"), "utf8");
  return new Map([...text.matchAll(/^CONFIG_(\w+)=(.*)$/gm)].map(([, name, value]) => [name, value]));
}

function writeSourceList(idf: string, fileName: string, folder: string): string {
  const components = join(idf, "components");
  const files = readdirSync(components).map((component) => join(components, component, fileName));
  const list = join(folder, `${fileName}.in`);
  writeFileSync(
    list,
    files
      .filter(existsSync)
      .map((file) => `source "${file}"\n`)
      .join(""),
  );
  return list;
}

/** Writes sdkconfig.h from the defaults that mcconfig merged, and proves that each of our options took effect. */
export function resolveSdkconfig(idf: string, chip: Chip): void {
  const header = sdkconfigHeader(chip);
  const folder = dirname(header);
  mkdirSync(folder, { recursive: true });
  const resolvedPath = join(folder, "sdkconfig.json");
  const env = {
    ...process.env,
    IDF_TARGET: chip,
    IDF_TOOLCHAIN: "gcc",
    COMPONENT_KCONFIGS_SOURCE_FILE: writeSourceList(idf, "Kconfig", folder),
    COMPONENT_KCONFIGS_PROJBUILD_SOURCE_FILE: writeSourceList(idf, "Kconfig.projbuild", folder),
  };
  const inputs = ["--kconfig", join(idf, "Kconfig"), "--defaults", join(projectFolder(chip), "sdkconfig.mc")];
  const outputs = ["--output", "header", header, "--output", "json", resolvedPath];
  run(idfPython(), ["-m", "kconfgen", ...inputs, ...outputs], { env });

  const resolved = JSON.parse(readFileSync(resolvedPath, "utf8")) as Record<string, unknown>;
  for (const [name, wanted] of wantedOptions()) {
    const value = typeof resolved[name] === "boolean" ? (resolved[name] ? "y" : "n") : String(resolved[name]);
    if (value !== wanted) throw new Problem(`On ${chip}, CONFIG_${name} came out as ${value}, not ${wanted}.`);
  }
}
