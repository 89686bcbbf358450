import assert from "node:assert/strict";
import { allowedRpm, criticalRpm, findScrew, selectScrews, speedAtRpm } from "../../catalog/index.js";
import { assertNear } from "../support/near.js";

/** NB's pages cut figures off instead of rounding them. `step` is the last printed digit's worth. */
function assertPrintedAs(actual, printed, step) {
  assert.ok(actual >= printed && actual < printed + step, `${actual} would not be printed as ${printed}`);
}

describe("NB's first worked example", () => {
  const { thrustN, candidates } = selectScrews({
    massKg: 50,
    externalForceN: 98,
    speedMPerMin: 12,
    strokeMm: 1200,
    cyclesPerMin: 4,
    support: "fixed-supported",
    supportDistanceMm: 1500,
  });
  const candidate = (screw) => candidates.find((each) => each.screw === screw);

  it("needs 102.9 N, which rules out everything below SS10", () => {
    assertNear(thrustN, 102.9, 1e-9);
    const weak = candidates.filter((each) => each.reasons.some((reason) => reason.startsWith("too weak")));
    assert.deepEqual(
      weak.map((each) => each.screw),
      ["SS6-6", "SS6-9", "SS8-8", "SS8-12", "SFS-0825"],
    );
  });

  const longTable = [
    ["SS10-10", 836, 1, 6.68, 0.01],
    ["SS10-15", 836, 1, 10.0, 0.1],
    ["SS12-12", 1000, 10, 9.63, 0.01],
    ["SS12-18", 1000, 10, 14.4, 0.1],
    ["SS13-13", 1080, 10, 11.3, 0.1],
    ["SS13-15", 1080, 10, 13.0, 0.1],
    ["SS16-16", 1330, 10, 17.1, 0.1],
    ["SS16-24", 1330, 10, 25.6, 0.1],
  ] as const;
  for (const [screw, rpm, rpmStep, speed, speedStep] of longTable) {
    it(`gives ${screw} its row of the eight-row speed table`, () => {
      assertPrintedAs(candidate(screw).criticalRpm, rpm, rpmStep);
      assertPrintedAs(candidate(screw).maxSpeedMPerMin, speed, speedStep);
    });
  }

  // The other two editions cut off at each step (83.6 D, then the rpm), which is why they print 11.2 for SS13-13.
  const shortTable = [
    ["SS10-10", 10, 836, 6.68, 0.01],
    ["SS10-15", 15, 836, 10.0, 0.1],
    ["SS13-13", 13, 1086, 11.2, 0.1],
    ["SS13-15", 15, 1086, 13.0, 0.1],
    ["SS16-16", 16, 1337, 17.1, 0.1],
  ] as const;
  for (const [screw, leadMm, rpm, speed, speedStep] of shortTable) {
    it(`gives ${screw} its row of the five-row speed table`, () => {
      const diameterMm = findScrew(screw).shaftDiameterMm;
      const rpmPerMm = candidate(screw).criticalRpm / diameterMm;
      assertPrintedAs(rpmPerMm, 83.6, 0.1);
      assertPrintedAs(83.6 * diameterMm + 1e-9, rpm, 1);
      assertPrintedAs(speedAtRpm(allowedRpm(rpm), leadMm), speed, speedStep);
    });
  }

  it("finds the two that the page names, and the two more that its own table allows", () => {
    const fitting = longTable.map(([screw]) => screw).filter((screw) => candidate(screw).fits);
    assert.deepEqual(fitting, ["SS12-18", "SS13-15", "SS16-16", "SS16-24"]);
  });

  it("gives SS13-15 186.6 million turns and 4,859 hours", () => {
    const { ratedRevolutions, lifeHours, lifeKm } = candidate("SS13-15");
    assert.equal(Math.round(ratedRevolutions), 186_588_921);
    assertNear(lifeHours, 4859, 0.5);
    assertNear(lifeKm, 2799, 0.5);
  });

  it("gives SS16-16 442 million turns, not the misprinted 4.40, and the printed 12,200 hours", () => {
    assertPrintedAs(candidate("SS16-16").ratedRevolutions, 442e6, 1e6);
    assertPrintedAs(candidate("SS16-16").lifeHours, 12_200, 100);
  });
});

describe("NB's second worked example", () => {
  it("allows SS16-16 9.6 m/min between supports 2,000 mm apart", () => {
    const rpm = criticalRpm(16, "fixed-supported", 2000);
    assertPrintedAs(rpm, 752, 1);
    assertPrintedAs(speedAtRpm(allowedRpm(rpm), 16), 9.6, 0.1);
  });
});
