/** What an axis has to do, and what that asks of any screw. */
import type { Support } from "./speed.js";
import { GRAVITY_M_PER_S2 } from "./units.js";

export const ORIENTATIONS = ["horizontal", "vertical"] as const;

export interface Duty {
  readonly massKg: number;
  readonly externalForceN?: number;
  /** Of the guides. 0.01 if left out, which NB says has margin in it. */
  readonly friction?: number;
  readonly orientation?: (typeof ORIENTATIONS)[number];
  /** The top speed. */
  readonly speedMPerMin: number;
  /** From rest to the top speed. Left out, inertia is ignored. */
  readonly accelerationS?: number;
  readonly strokeMm?: number;
  /** A cycle is out and back. */
  readonly cyclesPerMin?: number;
  readonly support: Support;
  readonly supportDistanceMm: number;
  /** Of the motor and coupling, as the shaft feels it. */
  readonly driveInertiaKgM2?: number;
  /** On the drive torque. The SFS page gives 1.2 to 1.5; 1.5 if left out. */
  readonly safetyFactor?: number;
}

export interface Thrust {
  readonly externalN: number;
  readonly frictionN: number;
  readonly gravityN: number;
  readonly inertiaN: number;
  readonly totalN: number;
}

const DEFAULT_FRICTION = 0.01;

export function requiredThrust(duty: Duty): Thrust {
  const weightN = duty.massKg * GRAVITY_M_PER_S2;
  const externalN = duty.externalForceN ?? 0;
  const frictionN = (duty.friction ?? DEFAULT_FRICTION) * weightN;
  const gravityN = duty.orientation === "vertical" ? weightN : 0;
  const inertiaN = duty.accelerationS === undefined ? 0 : (duty.massKg * duty.speedMPerMin) / 60 / duty.accelerationS;
  return { externalN, frictionN, gravityN, inertiaN, totalN: externalN + frictionN + gravityN + inertiaN };
}

/** Averaged over the cycle, pauses included. Without a cycle, the axis is taken to run at its top speed throughout. */
export function meanSpeedMPerMin({ strokeMm, cyclesPerMin, speedMPerMin }: Duty): number {
  return strokeMm === undefined || cyclesPerMin === undefined ? speedMPerMin : (2 * strokeMm * cyclesPerMin) / 1000;
}

/** A stated speed is often the needed one rounded down. */
export const SPEED_ROUNDING = 1.001;

/** The top speed, or what the cycles need if they contradict it by needing more. */
export function neededSpeedMPerMin(duty: Duty): number {
  const meanMPerMin = meanSpeedMPerMin(duty);
  return meanMPerMin > duty.speedMPerMin * SPEED_ROUNDING ? meanMPerMin : duty.speedMPerMin;
}

/** With no pause at either end. */
export function mostCyclesPerMin(strokeMm: number, speedMPerMin: number, accelerationS = 0): number {
  const atTopSpeedS = (strokeMm / 1000 / speedMPerMin) * 60;
  const reachesTopSpeed = atTopSpeedS >= accelerationS;
  const strokeS = reachesTopSpeed ? atTopSpeedS + accelerationS : 2 * Math.sqrt(atTopSpeedS * accelerationS);
  return 60 / (2 * strokeS);
}
