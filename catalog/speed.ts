/** How fast a shaft may turn before it whirls. */

export const SUPPORTS = ["supported-supported", "fixed-supported", "fixed-fixed"] as const;
export type Support = (typeof SUPPORTS)[number];

/** λ: the first bending mode of a beam held in each way. */
export const MOUNTING_FACTORS: Readonly<Record<Support, number>> = {
  "supported-supported": Math.PI,
  "fixed-supported": 3.927,
  "fixed-fixed": 4.73,
};

const SOLID_STEEL_RPM_MM = 12.2e6;
const ALLOWED_SHARE_OF_CRITICAL = 0.8;

/** For a solid steel shaft, with no margin. The SFS page folds the margin into this formula; NB's does not. */
export function criticalRpm(shaftDiameterMm: number, support: Support, supportDistanceMm: number): number {
  return SOLID_STEEL_RPM_MM * shaftDiameterMm * (MOUNTING_FACTORS[support] / supportDistanceMm) ** 2;
}

/** The critical speed less the makers' margin. */
export function allowedRpm(critical: number): number {
  return ALLOWED_SHARE_OF_CRITICAL * critical;
}

/** In m/min. */
export function speedAtRpm(rpm: number, leadMm: number): number {
  return (rpm * leadMm) / 1000;
}

export function rpmAtSpeed(speedMPerMin: number, leadMm: number): number {
  return (speedMPerMin * 1000) / leadMm;
}
