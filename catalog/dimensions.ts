/** Mass and outline of each nut. Dimensions are in mm, under the letters of the maker's drawing. */
import type { Screw } from "./screws.js";

/** A dimension that a size does not have is null. */
export interface SsBody {
  readonly series: "SS";
  readonly massKg: number;
  readonly H: number;
  readonly W: number;
  readonly L: number;
  readonly h: number;
  /** The least height, at the maximum thrust. */
  readonly H1: number;
  readonly L1: number;
  readonly W1: number;
  readonly f1: number;
  readonly f2: number | null;
  readonly a: number | null;
  readonly b: number | null;
  /** A thread. */
  readonly M: string;
  readonly C: number;
  /** The thread of the mounting holes, which are machined on request. */
  readonly N: string | null;
  readonly h1: number | null;
}

export interface SfsBody {
  readonly series: "SFS";
  readonly massKg: number;
  readonly h: number;
  readonly W: number;
  readonly L: number;
  readonly L0: number;
  readonly H: number;
  /** The height with no thrust. */
  readonly H0: number;
  readonly w: number | null;
  readonly f: number;
  /** A thread, and its depth. */
  readonly S: string;
  readonly depthS: number;
}

export const SFS_MAX_BACKLASH_MM = 0.025;

/** By shaft diameter. */
// prettier-ignore
const SS_BODIES: Readonly<Record<number, Omit<SsBody, "series">>> = {
  6:  { massKg: 0.03, H: 20.5, W: 20, L: 25, h: 10, H1: 28, L1: 36,  W1: 12, f1: 10, f2: null, a: null, b: null, M: "M3", C: 6.5,  N: null, h1: null },
  8:  { massKg: 0.09, H: 28.5, W: 28, L: 40, h: 14, H1: 40, L1: 56,  W1: 18, f1: 18, f2: null, a: null, b: null, M: "M4", C: 9,    N: null, h1: null },
  10: { massKg: 0.17, H: 36.5, W: 36, L: 46, h: 18, H1: 51, L1: 62,  W1: 24, f1: 20, f2: null, a: 20,   b: 24,   M: "M4", C: 12,   N: "M4", h1: 8 },
  12: { massKg: 0.22, H: 40.5, W: 40, L: 50, h: 20, H1: 54, L1: 72,  W1: 25, f1: 25, f2: null, a: 20,   b: 25,   M: "M5", C: 12.5, N: "M4", h1: 10 },
  13: { massKg: 0.22, H: 40.5, W: 40, L: 50, h: 20, H1: 54, L1: 72,  W1: 25, f1: 25, f2: null, a: 20,   b: 25,   M: "M5", C: 12.5, N: "M4", h1: 10 },
  16: { massKg: 0.39, H: 50.5, W: 50, L: 60, h: 25, H1: 62, L1: 86,  W1: 32, f1: 30, f2: null, a: 25,   b: 32,   M: "M5", C: 16,   N: "M5", h1: 10 },
  20: { massKg: 0.57, H: 60.5, W: 60, L: 70, h: 30, H1: 71, L1: 97,  W1: 40, f1: 50, f2: 40,   a: 30,   b: 40,   M: "M6", C: 12,   N: "M6", h1: 10 },
  25: { massKg: 1.05, H: 76.5, W: 76, L: 80, h: 38, H1: 82, L1: 110, W1: 50, f1: 60, f2: 50,   a: 32,   b: 50,   M: "M8", C: 12,   N: "M8", h1: 15 },
  30: { massKg: 1.65, H: 89,   W: 90, L: 88, h: 44, H1: 92, L1: 127, W1: 60, f1: 60, f2: 70,   a: 36,   b: 60,   M: "M8", C: 15,   N: "M8", h1: 15 },
};

/** Several part numbers share a block. */
// prettier-ignore
const SFS_BODIES: readonly (readonly [partNumbers: readonly string[], body: Omit<SfsBody, "series">])[] = [
  [["SFS-0825"],                         { massKg: 0.15, h: 14.5, W: 28.4,  L: 41.1, L0: 57.2,  H: 29,    H0: 42.2,  w: null,  f: 19,   S: "M3×0.5", depthS: 6 }],
  [["SFS-0815", "SFS-1215", "SFS-1225"], { massKg: 0.25, h: 19.3, W: 38.1,  L: 50.8, L0: 71.4,  H: 38.6,  H0: 48.5,  w: null,  f: 25.4, S: "M5×0.8", depthS: 9 }],
  [["SFS-1615", "SFS-1625"],             { massKg: 0.5,  h: 25.6, W: 50.8,  L: 63.5, L0: 85.8,  H: 51.3,  H0: 68.3,  w: null,  f: 31.8, S: "M6×1.0", depthS: 12 }],
  [["SFS-2525"],                         { massKg: 1.05, h: 38.1, W: 76.2,  L: 63.5, L0: 90.4,  H: 76.2,  H0: 88.9,  w: 63.5,  f: 38,   S: "M6×1.0", depthS: 12 }],
  [["SFS-4010", "SFS-5050"],             { massKg: 2.7,  h: 57.2, W: 114.3, L: 69.9, L0: 118.9, H: 114.3, H0: 118.9, w: 101.6, f: 38,   S: "M6×1.0", depthS: 12 }],
];

export function bodyOf(screw: Screw): SsBody | SfsBody {
  if (screw.series === "SS") return { series: "SS", ...SS_BODIES[screw.shaftDiameterMm] };
  const [[, body]] = SFS_BODIES.filter(([partNumbers]) => partNumbers.includes(screw.partNumber));
  return { series: "SFS", ...body };
}
