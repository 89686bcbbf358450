import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";

const FOLDER = "hardware";

/** Runs a netlist with some parameters replaced, and returns its `.meas` results by name. */
export function simulate(netlist, parameters): Record<string, number> {
  const overrides = Object.entries(parameters).map(([name, value]) => `.param ${name}=${value}\n`);
  const deck = readFileSync(join(FOLDER, netlist), "utf8").replace(/^\.end$/m, `${overrides.join("")}.end`);
  const output = execFileSync("ngspice", ["-b"], { cwd: FOLDER, input: deck, encoding: "utf8", stdio: "pipe" });
  const results = [...output.matchAll(/^(\w+_[avws]) += +(\S+)/gm)].map(([, name, value]) => [name, Number(value)]);
  assert.ok(results.length > 0, output);
  return Object.fromEntries(results);
}

/** Every way to take one set of parameters from each list. */
export function corners(...lists) {
  return lists.reduce((sets, list) => sets.flatMap((set) => list.map((each) => ({ ...set, ...each }))), [{}]);
}

/** NaN if any run lacks the measurement, so that every comparison with it fails. */
export const least = (runs, name) => Math.min(...runs.map((run) => run[name]));
export const most = (runs, name) => Math.max(...runs.map((run) => run[name]));
