import assert from "node:assert/strict";
import { adviseOnValues, axisValues, parseAxisValues } from "../../src/page/settings/axis-values.js";
import { axisSection } from "../../src/settings/axis.js";

describe("the axis form's values", () => {
  it("gives back every setting it was filled from", () => {
    const screws = ["SFS-1615", { name: "BG26", leadMm: 2.125, dynamicLoadN: 1500, shaftDiameterMm: 8, grease: "GK" }];
    for (const screw of screws) {
      const settings = axisSection.parse({
        ...{ name: "Feeder", screw, thrustN: 102.9, spanMm: 1160.125, pulsesPerRev: 4, direction: "level" },
        ...{ support: "fixed-fixed", supportDistanceMm: 1500, forwardOnly: true, invertEndB: true },
        ...{ driftAlarmPercent: 1.5, serviceIntervalKm: 0.5 },
      });
      assert.deepEqual(parseAxisValues(axisValues(settings)), settings);
    }
  });

  it("takes thrust in the chosen unit, unless one is typed", () => {
    const thrustN = (typed, thrustUnit) => parseAxisValues({ screw: "ss 13-15", thrustN: typed, thrustUnit }).thrustN;
    assert.equal(thrustN("１０２，９", "N"), 102.9);
    assert.equal(thrustN("10", "kgf"), 98.0665);
    assert.equal(thrustN("10 kgf", "N"), 98.0665);
    assert.equal(thrustN("10 N", "kgf"), 10);
    assert.equal(thrustN("", "kgf"), undefined);
  });

  it("ignores what is left in fields that are no longer shown", () => {
    const settings = parseAxisValues({ screw: "SS13-15", "screw.leadMm": "x", support: "", supportDistanceMm: "900" });
    assert.deepEqual(settings, axisSection.parse({ screw: "SS13-15" }));
  });

  it("warns of the sensor's rate only once a top speed is given", () => {
    const values = { screw: "SS13-15", spanMm: "1160", pulsesPerRev: "16" };
    assert.deepEqual(adviseOnValues(values), []);
    assert.deepEqual(
      adviseOnValues({ ...values, topSpeed: "12" }).map(({ key }) => key),
      ["pulsesPerRev"],
    );
    assert.throws(() => adviseOnValues({ ...values, topSpeed: "fast" }), { key: "topSpeed" });
  });
});
