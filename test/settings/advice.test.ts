import assert from "node:assert/strict";
import { adviseOnAxis, recommendTargets } from "../../src/settings/advice.js";
import { axisSection, resolveAxis } from "../../src/settings/axis.js";

const advise = (raw, speedMPerMin?) =>
  adviseOnAxis(resolveAxis(axisSection.parse({ screw: "SS13-15", spanMm: 1160, ...raw })), speedMPerMin);
const keys = (advice) => advice.map((each) => each.key);

describe("advice on an axis", () => {
  it("is silent about a sound one", () => {
    assert.deepEqual(advise({ pulsesPerRev: 9, support: "fixed-supported", supportDistanceMm: 1500 }, 12), []);
  });

  it("warns when the targets would outrun the sensor", () => {
    assert.match(advise({ pulsesPerRev: 11 }, 12)[0].message, /147 pulses a second.*rated for 120\. Fit 4 targets\./);
    assert.match(advise({}, 120)[0].message, /Even one target is too many/);
    assert.deepEqual(advise({ pulsesPerRev: 11, sensorMaxHz: 500 }, 12), []);
    assert.deepEqual(advise({ pulsesPerRev: 11 }), []);
  });

  it("warns of a speed that the supports do not allow", () => {
    assert.match(advise({ support: "fixed-supported", supportDistanceMm: 1500 }, 14)[0].message, /allows 13 m\/min/);
  });

  it("warns when the stroke is too short for a limit, and its remedy works", () => {
    assert.deepEqual(advise({ spanMm: 180 }), []);
    assert.deepEqual(keys(advise({ spanMm: 150 })), ["driftAlarmPercent"]);
    const advice = advise({ spanMm: 75 });
    assert.deepEqual(keys(advice), ["slipAlarmPercent", "driftAlarmPercent"]);
    assert.match(advice[0].message, /5 turns is measured to about 2 %.*raise the limit to 4 %/);
    assert.deepEqual(advise({ spanMm: 75, slipAlarmPercent: 4, driftAlarmPercent: 4 }), []);
  });

  it("warns of no span, too much thrust, and a drift limit inside the lead error", () => {
    assert.deepEqual(keys(advise({ spanMm: null })), ["spanMm"]);
    assert.match(advise({ thrustN: 148 })[0].message, /over the 147 N maximum of SS13-15/);
    assert.match(advise({ screw: "SFS-0825", driftAlarmPercent: 1 })[0].message, /lead error of 1.52 %/);
  });

  it("recommends targets that leave a fifth of the sensor's rate spare", () => {
    assert.deepEqual(recommendTargets(15, 12, 120), { most: 9, recommended: 4 });
    assert.deepEqual(recommendTargets(15, 36, 120), { most: 3, recommended: 2 });
    assert.deepEqual(recommendTargets(15, 100, 120), { most: 1, recommended: 1 });
    assert.deepEqual(recommendTargets(15, 0.1, 120), { most: 16, recommended: 4 });
  });
});
