import { N_PER_KGF } from "../../catalog/units.js";

/** The units a number may be typed in, each with its size in the first, which is the setting's own. */
export type Units = readonly (readonly [symbol: string, size: number])[];

export const NEWTONS: Units = [
  ["N", 1],
  ["kN", 1000],
  ["kgf", N_PER_KGF],
];
export const MILLIMETRES: Units = [
  ["mm", 1],
  ["cm", 10],
  ["m", 1000],
];
export const METRES_PER_MINUTE: Units = [
  ["m/min", 1],
  ["m/s", 60],
  ["mm/s", 0.06],
];
export const PERCENT: Units = [["%", 1]];
export const SECONDS: Units = [
  ["s", 1],
  ["ms", 0.001],
];
