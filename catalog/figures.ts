/** Figures as a catalogue would print them. */
import type { Screw } from "./screws.js";
import { nToKgf } from "./units.js";

export function figure(value: number, digits = 4): string {
  return value.toLocaleString("en-US", { maximumSignificantDigits: digits });
}

export function forceWithKgf(forceN: number): string {
  return `${figure(forceN)} N (${figure(nToKgf(forceN), 3)} kgf)`;
}

/** With kgf beside it only for the series that is rated in kgf. */
export function force(forceN: number, series: Screw["series"]): string {
  return series === "SFS" ? forceWithKgf(forceN) : `${figure(forceN)} N`;
}
