/** The makers' selection procedure, run over the whole catalogue. */
import { bodyOf } from "./dimensions.js";
import { type Duty, meanSpeedMPerMin, neededSpeedMPerMin, requiredThrust } from "./duty.js";
import { figure, force } from "./figures.js";
import { lifeHours, lifeKm, ratedRevolutions } from "./life.js";
import { type Screw, SCREWS } from "./screws.js";
import { allowedRpm, criticalRpm, rpmAtSpeed, speedAtRpm } from "./speed.js";
import { driveTorque, inertiaToGd2KgfM2 } from "./torque.js";

export interface Life {
  readonly ratedRevolutions: number;
  readonly lifeHours: number;
  readonly lifeKm: number;
}

/** Life is with the bolts set to just the thrust that the duty needs. */
export interface Candidate extends Life {
  /** The part number. */
  readonly screw: string;
  readonly fits: boolean;
  /** Why it does not fit; empty if it does. */
  readonly reasons: readonly string[];
  readonly maxThrustN: number;
  /** At the duty's top speed. */
  readonly rpm: number;
  /** Before the makers' margin. */
  readonly criticalRpm: number;
  /** After it. */
  readonly maxSpeedMPerMin: number;
  readonly loadTorqueNm: number;
  readonly accelerationTorqueNm: number;
  /** The sum of those two, times the safety factor. */
  readonly torqueNm: number;
  readonly gd2KgfM2: number;
}

export interface Selection {
  readonly thrustN: number;
  /** One for every part number, smallest first. */
  readonly candidates: readonly Candidate[];
}

/** So that a duty exactly at a limit is not failed by the last binary digit. */
const ROUNDING = 1 + 1e-12;

export function lifeAtThrust(duty: Duty, screw: Screw, thrustN: number): Life {
  const revolutions = ratedRevolutions(screw.dynamicLoadN, thrustN);
  return {
    ratedRevolutions: revolutions,
    lifeHours: lifeHours(revolutions, rpmAtSpeed(meanSpeedMPerMin(duty), screw.leadMm)),
    lifeKm: lifeKm(revolutions, screw.leadMm),
  };
}

export function assessScrew(duty: Duty, screw: Screw): Candidate {
  const thrustN = requiredThrust(duty).totalN;
  const critical = criticalRpm(screw.shaftDiameterMm, duty.support, duty.supportDistanceMm);
  const maxSpeedMPerMin = speedAtRpm(allowedRpm(critical), screw.leadMm);
  const torque = driveTorque(duty, screw);
  const reasons: string[] = [];
  if (thrustN > screw.maxThrustN * ROUNDING) {
    reasons.push(`too weak: its maximum thrust is ${force(screw.maxThrustN, screw.series)}`);
  }
  if (neededSpeedMPerMin(duty) > maxSpeedMPerMin * ROUNDING) {
    const forWhat = duty.speedMPerMin > maxSpeedMPerMin * ROUNDING ? "" : " for the cycles";
    reasons.push(`too slow${forWhat}: its critical speed allows ${figure(maxSpeedMPerMin)} m/min`);
  }
  return {
    screw: screw.partNumber,
    fits: reasons.length === 0,
    reasons,
    maxThrustN: screw.maxThrustN,
    rpm: rpmAtSpeed(duty.speedMPerMin, screw.leadMm),
    criticalRpm: critical,
    maxSpeedMPerMin,
    ...lifeAtThrust(duty, screw, thrustN),
    loadTorqueNm: torque.loadNm,
    accelerationTorqueNm: torque.accelerationNm,
    torqueNm: torque.totalNm,
    gd2KgfM2: inertiaToGd2KgfM2(torque.inertiaKgM2),
  };
}

function smallestFirst(a: Screw, b: Screw): number {
  return a.shaftDiameterMm - b.shaftDiameterMm || bodyOf(a).massKg - bodyOf(b).massKg || a.leadMm - b.leadMm;
}

export function selectScrews(duty: Duty): Selection {
  return {
    thrustN: requiredThrust(duty).totalN,
    candidates: [...SCREWS].sort(smallestFirst).map((screw) => assessScrew(duty, screw)),
  };
}
