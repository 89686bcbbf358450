import assert from "node:assert/strict";
import { bodyOf, findScrew, nearestPartNumbers, ratedRevolutions, SCREWS, SENSORS } from "../../catalog/index.js";

describe("the catalogue", () => {
  it("has 17 SS and 9 SFS part numbers, all different", () => {
    const count = (series) => new Set(SCREWS.filter((s) => s.series === series).map((s) => s.partNumber)).size;
    assert.deepEqual([count("SS"), count("SFS"), SCREWS.length], [17, 9, 26]);
  });

  it("has a plain and an F type of sensor for each output", () => {
    assert.deepEqual(
      SENSORS.map((sensor) => `${sensor.output}${sensor.differentFrequency ? " F" : ""}`),
      ["NPN", "NPN F", "PNP", "PNP F"],
    );
  });

  it("gives every screw a nut that its shaft passes through, and a rating above its maximum thrust", () => {
    for (const screw of SCREWS) {
      const body = bodyOf(screw);
      assert.ok(body.series === screw.series && body.massKg > 0, screw.partNumber);
      assert.ok(body.W > 2 * screw.shaftDiameterMm && Math.abs(body.h - body.H / 2) <= 0.5, screw.partNumber);
      assert.ok(screw.dynamicLoadN > 3 * screw.maxThrustN, screw.partNumber);
    }
  });

  it("keeps the tightening torque apart from the mass, which one edition confuses", () => {
    const screw = findScrew("SS16-24");
    assert.deepEqual([screw.tighteningTorqueNm, bodyOf(screw).massKg], [0.41, 0.39]);
  });

  it("holds SFS ratings in newtons, and the 2.5 mm lead of SFS-0825", () => {
    const screw = findScrew("SFS-0825");
    assert.deepEqual([screw.leadMm, screw.maxThrustN, screw.leadErrorMm], [2.5, 21.57463, 0.038]);
    assert.equal(Math.round(ratedRevolutions(screw.dynamicLoadN, 15)), 943_109_298);
  });

  it("finds a part number however it is typed", () => {
    for (const typed of ["ss 13-15", " SS13‐15 ", "ＳＳ１３ー１５", "ss13_15", "SS1315"]) {
      assert.equal(findScrew(typed)?.partNumber, "SS13-15", typed);
    }
    for (const screw of SCREWS) assert.equal(findScrew(screw.partNumber.toLowerCase()), screw);
  });

  it("offers the nearest real part numbers for an unknown one", () => {
    assert.equal(findScrew("SS13-16"), undefined);
    assert.deepEqual(nearestPartNumbers("SS13-16"), ["SS13-13", "SS13-15", "SS16-16"]);
    assert.deepEqual(nearestPartNumbers("SS20").slice(0, 2), ["SS20-20", "SS20-30"]);
    assert.equal(nearestPartNumbers("SFS-825")[0], "SFS-0825");
  });
});
