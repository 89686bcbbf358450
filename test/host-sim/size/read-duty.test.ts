import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { dutyWarnings } from "../../../host-sim/size/duty-warnings.js";
import { DUTY_KEYS, readDuty } from "../../../host-sim/size/read-duty.js";

const example = JSON.parse(readFileSync("examples/duty.json", "utf8"));
const read = (changes) => readDuty({ ...example, ...changes });

describe("a duty", () => {
  it("takes the maker's units", () => {
    const duty = read({ massKg: "50 kgf", externalForceN: "10 kgf", speedMPerMin: "0,2 m/s", driveGd2KgfM2: 0.002 });
    assert.deepEqual(duty, { ...example, externalForceN: 98.0665, driveInertiaKgM2: 0.0005 });
  });

  it("is refused by name for a zero, negative or absurd value", () => {
    const numeric = DUTY_KEYS.filter((key) => key !== "orientation" && key !== "support");
    for (const key of numeric) {
      for (const value of key === "externalForceN" ? [-1, 1e9] : [0, -1, 1e9]) {
        assert.throws(() => read({ [key]: value }), { key, message: new RegExp(`^${key} must be from`) });
      }
    }
    assert.equal(read({ externalForceN: 0 }).externalForceN, 0);
  });

  it("is refused for a missing, misspelt or doubled figure", () => {
    for (const key of ["massKg", "speedMPerMin", "support", "supportDistanceMm", "strokeMm"]) {
      assert.throws(() => read({ [key]: null }), { key, message: /is missing/ });
    }
    assert.throws(() => read({ frictoin: 0.1 }), /"frictoin". The nearest is friction/);
    assert.throws(() => read({ driveGd2KgfM2: 1, driveInertiaKgM2: 1 }), /give only one/);
  });

  it("gets a warning when its cycles need more than its speed", () => {
    assert.match(dutyWarnings(read({ cyclesPerMin: 6 })).join(), /contradicts.*at least 14.4 m\/min.*allows 5 cycles/);
    assert.deepEqual(dutyWarnings(read({ cyclesPerMin: 5, speedMPerMin: 11.99 })), []);
    assert.deepEqual(dutyWarnings(read({ cyclesPerMin: 5 })), []);
  });

  it("gets a warning for slow ramps, a stroke past the supports, and a hanging load", () => {
    assert.match(dutyWarnings(read({ accelerationS: 2 })).join(), /allows 3.75 cycles a minute, not 4/);
    assert.match(dutyWarnings(read({ supportDistanceMm: 1000 })).join(), /does not fit between supports/);
    assert.match(dutyWarnings(read({ orientation: "Vertical" })).join(), /brake/);
  });

  it("has every key in the manual", () => {
    const manual = readFileSync("docs/sizing.md", "utf8");
    assert.deepEqual(
      DUTY_KEYS.filter((key) => !manual.includes(`| \`${key}\``)),
      [],
    );
  });
});
