// npm run firmware: builds the firmware for a chip and flashes it.
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Command, Option } from "commander";
import { CHIP_FACTS, CHIPS, type Chip } from "./chips.js";
import { choosePins, flagOf, NOT_WIRED, ROLE_NAMES, ROLES, writeTarget, type Pins, type Role } from "./pins.js";
import { prepareSources } from "./prepare.js";
import { Problem, runCommand } from "./problem.js";
import { isInstalled } from "./programs.js";
import { outputFolder, Sdk, sdkProblem } from "./sdk.js";

const IMAGE = "xs_esp32.bin";

interface Options extends Partial<Record<Role, string>> {
  readonly chip?: Chip;
  readonly port?: string;
  readonly buildOnly?: boolean;
  readonly prepare?: boolean;
}

function parseOptions(): Options {
  const command = new Command("npm run firmware --")
    .description("Builds the firmware with the Moddable SDK and flashes it. Counters and settings on the board stay.")
    .addOption(new Option("--chip <name>", "the board's chip").choices(CHIPS))
    .addOption(new Option("--port <device>", "the board's serial port").env("UPLOAD_PORT"))
    .option("--build-only", "build the image and flash nothing")
    .option("--prepare", "only compile the page and the TypeScript, to run mcconfig yourself");
  for (const role of ROLE_NAMES) command.option(`${flagOf(role)} <gpio>`, `the pin for ${ROLES[role].about}`);
  return command
    .addHelpText("after", "\nExample:\n  npm run firmware -- --chip esp32s3 --port /dev/ttyUSB0 --shaft 15 --dir none")
    .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
    .parse()
    .opts<Options>();
}

function idfProblem(chip: Chip): string | undefined {
  const idf = process.env.IDF_PATH;
  if (!idf) return "IDF_PATH is not set. Install ESP-IDF 6.0, which the SDK builds on, and run its export script.";
  if (!existsSync(join(idf, "tools", "idf.py"))) return `IDF_PATH is ${idf}, which does not hold ESP-IDF.`;
  const missing = ["idf.py", CHIP_FACTS[chip].compiler].filter((program) => !isInstalled(program));
  if (missing.length === 0) return undefined;
  return `The PATH lacks ${missing.join(" and ")}. In ${idf}, run the install script for ${chip}, then the export script.`;
}

/** Given a port that is not there, the SDK would look for any board at all and flash that. */
function portProblem(port: string | undefined): string | undefined {
  if (port && (process.platform === "win32" || existsSync(port))) return undefined;
  const devices = existsSync("/dev") ? readdirSync("/dev") : [];
  const ports = devices.filter((name) => /^(ttyUSB|ttyACM|cu\.usb)/.test(name)).map((name) => `/dev/${name}`);
  const cause = port
    ? `There is no serial port ${port}.`
    : "Name the board's serial port with --port, or give --build-only.";
  return ports.length > 0 ? `${cause} Plugged in now: ${ports.join(", ")}.` : cause;
}

function describePins(pins: Pins): string {
  const line = (role: Role): string =>
    `  ${(pins[role] === NOT_WIRED ? "none" : `GPIO ${pins[role]}`).padEnd(8)} ${ROLES[role].about}`;
  return ROLE_NAMES.map(line).join("\n");
}

function build(sdk: Sdk, chip: Chip, platform: string, env: NodeJS.ProcessEnv): string {
  // The SDK's makefile carries on when ESP-IDF fails, so an image left from before would pass for a new one.
  const image = join(outputFolder("bin", "esp32", chip), IMAGE);
  rmSync(image, { force: true });
  rmSync(join(outputFolder("tmp", "esp32", chip), `xsProj-${chip}`, "build", IMAGE), { force: true });
  sdk.mcconfig(platform, ["-m", "-t", "build"], env, "inherit");
  if (!existsSync(image)) throw new Problem("ESP-IDF made no image. Its messages above say why.");
  return image;
}

runCommand(() => {
  const options = parseOptions();
  if (options.prepare) return prepareSources();

  const { chip, port, buildOnly } = options;
  const pins = chip && choosePins(chip, options);
  const problems = [
    !chip && `Name the board's chip with --chip: ${CHIPS.join(", ")}. For example: npm run firmware -- --chip esp32`,
    sdkProblem(),
    idfProblem(chip ?? "esp32"),
    !buildOnly && portProblem(port),
  ].filter(Boolean);
  if (!chip || !pins || problems.length > 0) throw new Problem(problems.join("\n"));

  const sdk = new Sdk();
  console.log(`Slipwatch for the ${CHIP_FACTS[chip].title}, with Moddable SDK ${sdk.version}\n${describePins(pins)}`);
  prepareSources();
  const platform = `esp32:${writeTarget(chip, pins)}`;
  const env = { UPLOAD_PORT: port };
  console.log(`Built ${build(sdk, chip, platform, env)}`);
  if (buildOnly) return;
  sdk.mcconfig(platform, ["-m", "-t", "deploy"], env, "inherit");
  console.log(`Flashed the board on ${port}. A new board now offers its set-up Wi-Fi network.`);
});
