import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { mock } from "node:test";
import { Command } from "commander";
import { addSizeCommand } from "../../../host-sim/cli/size-command.js";
import { readJsonFile } from "../../../host-sim/files/json-file.js";
import { axisSection } from "../../../src/settings/axis.js";
import { scratchFolder } from "../../support/scratch.js";

const DUTY = "examples/duty.json";

function size(...args) {
  const program = new Command().exitOverride();
  addSizeCommand(program);
  const log = mock.method(console, "log", () => {});
  try {
    program.parse(["size", ...args], { from: "user" });
    return log.mock.calls.map((call) => call.arguments[0]).join("\n");
  } finally {
    log.mock.restore();
  }
}

const sizeAsJson = (...args) => JSON.parse(size(...args, "--json"));

describe("slipwatch size", () => {
  const scratch = scratchFolder();

  it("prints the thrust and every candidate as JSON", () => {
    const { thrustN, candidates } = sizeAsJson(DUTY);
    assert.equal(thrustN.toFixed(1), "102.9");
    assert.equal(candidates.length, 26);
    const found = candidates.find((each) => each.screw === "SS13-15");
    assert.deepEqual([found.fits, found.reasons], [true, []]);
    const figures = ["criticalRpm", "maxSpeedMPerMin", "ratedRevolutions", "lifeHours", "lifeKm", "torqueNm"];
    assert.deepEqual(
      figures.map((key) => Number(found[key].toPrecision(4))),
      [1087, 13.04, 186.6e6, 4859, 2799, 0.4094],
    );
  });

  it("shows what fits, why the rest do not, and what over-tightening costs", () => {
    const text = size(DUTY);
    assert.match(text, /Thrust needed: 102.9 N \(10.5 kgf\)/);
    assert.match(text, /smallest first:\n.*\n.*\n +SS12-18 /);
    assert.match(text, /SS13-13 +too slow: its critical speed allows 11.31 m\/min/);
    assert.match(text, /SFS-0825 +too weak: its maximum thrust is 21.57 N \(2.2 kgf\)/);
    assert.match(text, /147 N, the maximum +2,000 +1,152 +34 %/);
    assert.match(text, /Targets +4 on the shaft: 44.4 Hz/);
  });

  it("gives the same from flags as from a file", () => {
    const flags = `--mass-kg 50 --external-force-n 98 --speed-m-per-min 12 --stroke-mm 1200 --cycles-per-min 4
      --support fixed-supported --support-distance-mm 1500`;
    assert.deepEqual(sizeAsJson(...flags.split(/\s+/)), sizeAsJson(DUTY));
  });

  it("lets a flag replace the file's value, however the file spells the key", () => {
    const path = scratch.write("upper.json", readFileSync(DUTY, "utf8").toUpperCase());
    assert.equal(sizeAsJson(path, "--mass-kg", "100").thrustN.toFixed(1), "107.8");
  });

  it("sizes a duty that contradicts itself for the faster reading, and says so", () => {
    const { candidates, chosen, warnings } = sizeAsJson(DUTY, "--cycles-per-min", "7");
    const reasonsOf = (screw) => candidates.find((each) => each.screw === screw).reasons;
    assert.deepEqual(reasonsOf("SS13-15"), ["too slow for the cycles: its critical speed allows 13.04 m/min"]);
    assert.deepEqual(reasonsOf("SS13-13"), ["too slow: its critical speed allows 11.31 m/min"]);
    assert.deepEqual([chosen.screw, warnings.length], ["SFS-1225", 1]);
    assert.match(size(DUTY, "--cycles-per-min", "7"), /\nWarning: The duty contradicts itself.* 16.8 m\/min/);
  });

  it("says so when nothing fits", () => {
    assert.match(size(DUTY, "--external-force-n", "1 kN"), /No screw in the catalogue fits/);
    assert.equal(sizeAsJson(DUTY, "--external-force-n", "1 kN").chosen, null);
  });

  it("names what is wrong with its input", () => {
    assert.throws(() => size(), /Give a duty file/);
    assert.throws(() => size(DUTY, "--screw", "SS13-16"), /Did you mean SS13-13/);
    assert.throws(() => size(scratch.write("bad.json", '{"mass":1}')), /bad\.json: .*"mass".*massKg/);
  });

  describe("--write-axis", () => {
    it("writes settings that the device takes", () => {
      const path = scratch.path("axis.json");
      size(DUTY, "--screw", "ss 13-15", "--write-axis", path);
      const { screw, thrustN, spanMm, pulsesPerRev, support, supportDistanceMm } = axisSection.parse(
        readJsonFile(path),
      );
      assert.deepEqual(
        [screw, thrustN, spanMm, pulsesPerRev, support, supportDistanceMm],
        ["SS13-15", 102.9, 1200, 4, "fixed-supported", 1500],
      );
    });

    it("copes with the lightest duty", () => {
      const { chosen } = sizeAsJson(DUTY, "--mass-kg", "1 g", "--external-force-n", "0", "--friction", "0.0001");
      assert.equal(chosen.axis.thrustN, 0.1);
    });

    it("replaces a file only with --force, and never the duty", () => {
      const path = scratch.write("mine.json", "mine");
      assert.throws(() => size(DUTY, "--write-axis", path), /exists already/);
      assert.equal(readFileSync(path, "utf8"), "mine");
      size(DUTY, "--write-axis", path, "--force");
      assert.equal(readJsonFile(path).get("screw"), "SS12-18");
      const duty = scratch.write("duty.json", readFileSync(DUTY));
      assert.throws(() => size(duty, "--write-axis", duty, "--force"), /would destroy the input/);
    });

    it("writes nothing for a screw that does not fit", () => {
      const path = scratch.path("unfit.json");
      assert.throws(() => size(DUTY, "--screw", "SS8-8", "--write-axis", path), /SS8-8 is too weak.*, and too slow/);
      assert.equal(existsSync(path), false);
    });
  });
});
