/** Shafts of any section and material: tubes, or anything but steel. */
import { MOUNTING_FACTORS, type Support } from "./speed.js";

export interface Material {
  readonly elasticModulusNPerMm2: number;
  readonly densityKgPerMm3: number;
}

export interface ShaftSection {
  readonly areaMm2: number;
  /** The second moment of area, I. */
  readonly secondMomentMm4: number;
}

export const STEEL: Material = { elasticModulusNPerMm2: 2.06e5, densityKgPerMm3: 7.85e-6 };

export function roundSection(diameterMm: number, boreMm = 0): ShaftSection {
  return {
    areaMm2: (Math.PI * (diameterMm ** 2 - boreMm ** 2)) / 4,
    secondMomentMm4: (Math.PI * (diameterMm ** 4 - boreMm ** 4)) / 64,
  };
}

/** With no margin, like `criticalRpm`, which is this for solid steel with the constant rounded to three figures. */
export function criticalRpmOfSection(
  section: ShaftSection,
  support: Support,
  supportDistanceMm: number,
  material: Material = STEEL,
): number {
  // A newton is 1000 kg·mm/s².
  const stiffness = material.elasticModulusNPerMm2 * 1000 * section.secondMomentMm4;
  const massKgPerMm = material.densityKgPerMm3 * section.areaMm2;
  const radiansPerS = (MOUNTING_FACTORS[support] / supportDistanceMm) ** 2 * Math.sqrt(stiffness / massKgPerMm);
  return (radiansPerS * 60) / (2 * Math.PI);
}

/** Of a solid steel shaft about its own axis. */
export function shaftInertiaKgM2(diameterMm: number, lengthMm: number): number {
  const massKg = roundSection(diameterMm).areaMm2 * lengthMm * STEEL.densityKgPerMm3;
  return (massKg * (diameterMm / 1000) ** 2) / 8;
}
