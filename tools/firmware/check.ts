// npm run firmware:check: everything that can be known of the firmware without a board.
import { join } from "node:path";
import { linkScripts } from "./chip-build.js";
import { CHIP_FACTS, CHIPS, type Chip } from "./chips.js";
import { buildForLinux } from "./linux-build.js";
import { compileNative } from "./native-check.js";
import { CHIP_CONFIG, BUILD, ROOT } from "./paths.js";
import { prepareSources } from "./prepare.js";
import { Problem, runCommand } from "./problem.js";
import { run } from "./programs.js";
import { Sdk, warningsIn } from "./sdk.js";
import { idfPython, resolveSdkconfig, wantedOptions } from "./sdkconfig.js";

function passed(what: string): void {
  console.log(`  ok  ${what}`);
}

function refuseWarnings(printed: string): void {
  const warnings = warningsIn(printed);
  if (warnings.length > 0) throw new Problem(warnings.join("\n"));
}

function checkAgainstIdf(sdk: Sdk, idf: string, chip: Chip): void {
  resolveSdkconfig(idf, chip);
  passed(`${CHIP_FACTS[chip].title}: all ${wantedOptions().size} ESP-IDF options take effect`);
  const compiler = compileNative(sdk, chip);
  passed(`${CHIP_FACTS[chip].title}: the C compiles with ${compiler}, and the interrupt needs nothing in flash`);
}

function checkPartitions(idf: string): void {
  const tool = join(idf, "components", "partition_table", "gen_esp32part.py");
  run(idfPython(), [tool, "--flash-size", "4MB", join(CHIP_CONFIG, "partitions.csv"), join(BUILD, "partitions.bin")]);
  passed("ESP-IDF accepts the partition table");
}

runCommand(() => {
  const sdk = new Sdk();
  const idf = process.env.IDF_PATH;
  console.log(`Moddable SDK ${sdk.version}`);
  prepareSources();
  passed("tsc");
  for (const chip of CHIPS) {
    refuseWarnings(linkScripts(sdk, chip));
    passed(`${CHIP_FACTS[chip].title}: xsc and xsl, preloaded and stripped, with no warning`);
    if (idf) checkAgainstIdf(sdk, idf, chip);
  }
  if (idf) checkPartitions(idf);
  else console.log("  --  Set IDF_PATH to check the C, the options and the partition table against ESP-IDF as well.");

  refuseWarnings(buildForLinux(sdk));
  passed("Linux: built from the same manifest");
  const mocha = require.resolve("mocha/bin/mocha.js");
  run(process.execPath, [mocha, "--bail", "--exit", "test/firmware/*.sdk.ts"], { cwd: ROOT, stdio: "inherit" });
});
