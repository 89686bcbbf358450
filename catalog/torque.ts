/** The torque that the motor has to give. */
import { type Duty, requiredThrust } from "./duty.js";
import type { Screw } from "./screws.js";
import { shaftInertiaKgM2 } from "./shaft.js";
import { rpmAtSpeed } from "./speed.js";

export interface DriveTorque {
  readonly loadNm: number;
  readonly accelerationNm: number;
  /** Their sum, times the safety factor. */
  readonly totalNm: number;
  /** Of the shaft, the moving mass and the drive together. */
  readonly inertiaKgM2: number;
}

const EFFICIENCY = 0.9;
export const DEFAULT_SAFETY_FACTOR = 1.5;

/** GD² is weight times the diameter of gyration squared, so its figure is four times the inertia's. */
export function gd2ToInertiaKgM2(gd2KgfM2: number): number {
  return gd2KgfM2 / 4;
}

export function inertiaToGd2KgfM2(inertiaKgM2: number): number {
  return inertiaKgM2 * 4;
}

function travelMPerRadian(leadMm: number): number {
  return leadMm / 1000 / (2 * Math.PI);
}

/** The SFS page prints "× 0.9", but losses add to the torque, so the efficiency divides. */
export function loadTorqueNm(thrustN: number, leadMm: number): number {
  return (thrustN * travelMPerRadian(leadMm)) / EFFICIENCY;
}

/** The SFS page's n·GD²/(375 t), in SI. */
export function accelerationTorqueNm(inertiaKgM2: number, rpm: number, accelerationS: number): number {
  return (inertiaKgM2 * rpm * 2 * Math.PI) / 60 / accelerationS;
}

/** The shaft is taken to be as long as the distance between its supports. */
export function driveTorque(duty: Duty, screw: Pick<Screw, "leadMm" | "shaftDiameterMm">): DriveTorque {
  const { totalN, inertiaN } = requiredThrust(duty);
  // The moving mass is counted in the inertia below, so its force must not be counted here too.
  const loadNm = loadTorqueNm(totalN - inertiaN, screw.leadMm);
  const inertiaKgM2 =
    shaftInertiaKgM2(screw.shaftDiameterMm, duty.supportDistanceMm) +
    duty.massKg * travelMPerRadian(screw.leadMm) ** 2 +
    (duty.driveInertiaKgM2 ?? 0);
  const rpm = rpmAtSpeed(duty.speedMPerMin, screw.leadMm);
  const accelerationNm =
    duty.accelerationS === undefined ? 0 : accelerationTorqueNm(inertiaKgM2, rpm, duty.accelerationS);
  const totalNm = (loadNm + accelerationNm) * (duty.safetyFactor ?? DEFAULT_SAFETY_FACTOR);
  return { loadNm, accelerationNm, totalNm, inertiaKgM2 };
}
