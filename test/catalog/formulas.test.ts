import assert from "node:assert/strict";
import * as catalog from "../../catalog/index.js";
import { assertNear } from "../support/near.js";

const duty = { massKg: 10, speedMPerMin: 12, support: "fixed-fixed", supportDistanceMm: 1000 } as const;

describe("thrust", () => {
  it("adds external force, friction, gravity and the axis's own acceleration", () => {
    const thrust = catalog.requiredThrust({
      ...duty,
      externalForceN: 20,
      friction: 0.1,
      orientation: "vertical",
      accelerationS: 0.1,
    });
    const expected = { externalN: 20, frictionN: 9.8, gravityN: 98, inertiaN: 20, totalN: 147.8 };
    for (const [term, forceN] of Object.entries(expected)) assertNear(thrust[term], forceN, 1e-9);
  });

  it("is friction alone on a level axis with no acceleration time", () => {
    assertNear(catalog.requiredThrust(duty).totalN, 0.98, 1e-9);
  });
});

describe("critical speed of a general section", () => {
  it("agrees with the solid-shaft formula to its three-figure constant", () => {
    for (const support of catalog.SUPPORTS) {
      for (const diameterMm of [6, 13, 50]) {
        const general = catalog.criticalRpmOfSection(catalog.roundSection(diameterMm), support, 1500);
        assertNear(general / catalog.criticalRpm(diameterMm, support, 1500), 1, 0.05 / 12.2);
      }
    }
  });

  it("rises with a tube's radius of gyration and a material's stiffness", () => {
    const rpm = (section, material?) => catalog.criticalRpmOfSection(section, "fixed-fixed", 1000, material);
    const solid = catalog.roundSection(20);
    assertNear(rpm(catalog.roundSection(20, 15)) / rpm(solid), 25 / 20, 1e-9);
    assertNear(rpm(solid, { ...catalog.STEEL, elasticModulusNPerMm2: 4 * 2.06e5 }) / rpm(solid), 2, 1e-9);
  });

  it("applies the margin once, so that it matches the SFS page's formula", () => {
    const printed = (0.8 * 1.22e7 * Math.PI ** 2 * 16) / 1000 ** 2;
    assertNear(catalog.allowedRpm(catalog.criticalRpm(16, "supported-supported", 1000)), printed, 1e-6);
  });
});

describe("drive torque", () => {
  it("divides the load torque by the efficiency", () => {
    assertNear(catalog.loadTorqueNm(102.9, 15), 0.27295, 1e-5);
  });

  it("matches n·GD²/(375 t) in kgf·m", () => {
    const torqueNm = catalog.accelerationTorqueNm(catalog.gd2ToInertiaKgM2(0.002), 800, 0.2);
    assertNear(catalog.nToKgf(torqueNm) / ((800 * 0.002) / (375 * 0.2)), 1, 0.002);
  });

  it("counts the moving mass once, with the shaft and the drive, then the safety factor", () => {
    const torque = catalog.driveTorque(
      { ...duty, accelerationS: 0.1, driveInertiaKgM2: 1e-4, safetyFactor: 1.2 },
      catalog.findScrew("SS20-20"),
    );
    // The shaft is 2.466 kg, so 1.2331e-4 kg·m²; the mass is 1.0132e-4; 600 rpm in 0.1 s is 628.3 rad/s².
    assertNear(torque.inertiaKgM2, 3.2463e-4, 1e-8);
    assertNear(torque.accelerationNm, 0.20397, 1e-5);
    assertNear(torque.loadNm, 0.003466, 1e-6);
    assertNear(torque.totalNm, 0.24892, 1e-5);
  });
});

describe("cycle rate", () => {
  it("loses one acceleration time a stroke", () => {
    assertNear(catalog.mostCyclesPerMin(1200, 12), 5, 1e-9);
    assertNear(catalog.mostCyclesPerMin(1200, 12, 1.5), 4, 1e-9);
  });

  it("allows for a stroke too short to reach the top speed", () => {
    // 50 mm at 0.2 m/s² is half a second up and half a second down.
    assertNear(catalog.mostCyclesPerMin(50, 12, 1), 30, 1e-9);
  });
});

describe("selection", () => {
  it("lists every part number, by shaft diameter", () => {
    const diameters = catalog.selectScrews(duty).candidates.map((c) => catalog.findScrew(c.screw).shaftDiameterMm);
    assert.equal(diameters.length, 26);
    assert.deepEqual(
      diameters,
      diameters.toSorted((a, b) => a - b),
    );
  });

  it("passes a screw exactly at its maximum thrust, and fails it just over", () => {
    const fits = (massKg) => catalog.assessScrew({ ...duty, massKg, friction: 0.1 }, catalog.findScrew("SS13-15")).fits;
    assert.deepEqual([fits(150), fits(150.01)], [true, false]);
  });

  it("reckons hours at top speed when there is no cycle", () => {
    const { lifeHours, ratedRevolutions } = catalog.assessScrew(duty, catalog.findScrew("SS20-20"));
    assertNear(ratedRevolutions / lifeHours, 600 * 60, 1e-6);
  });
});
