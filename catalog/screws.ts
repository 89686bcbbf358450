/** Ratings of the NB SS slide screws and the SFS feed screws. */
import { nearestNames, spellingOf } from "./spelling.js";
import { kgfToN } from "./units.js";

export interface Screw {
  readonly partNumber: string;
  readonly series: "SS" | "SFS";
  readonly shaftDiameterMm: number;
  /** Advisory: the real lead depends on load, direction and the state of the shaft. */
  readonly leadMm: number;
  /** C in (C/F)³. */
  readonly dynamicLoadN: number;
  readonly maxThrustN: number;
  /** The most the adjusting bolts take. Stated for SS only. */
  readonly tighteningTorqueNm?: number;
  /** Plus or minus, per turn. Stated for SFS only. */
  readonly leadErrorMm?: number;
}

const SFS_LEAD_ERROR_MM = 0.038;

function ss(
  shaftDiameterMm: number,
  leadsMm: readonly number[],
  dynamicLoadN: number,
  maxThrustN: number,
  tighteningTorqueNm: number,
): Screw[] {
  return leadsMm.map((leadMm) => ({
    partNumber: `SS${shaftDiameterMm}-${leadMm}`,
    series: "SS",
    shaftDiameterMm,
    leadMm,
    dynamicLoadN,
    maxThrustN,
    tighteningTorqueNm,
  }));
}

function sfs(code: string, shaftDiameterMm: number, leadMm: number, dynamicLoadKgf: number, thrustKgf: number): Screw {
  return {
    partNumber: `SFS-${code}`,
    series: "SFS",
    shaftDiameterMm,
    leadMm,
    dynamicLoadN: kgfToN(dynamicLoadKgf),
    maxThrustN: kgfToN(thrustKgf),
    leadErrorMm: SFS_LEAD_ERROR_MM,
  };
}

export const SCREWS: readonly Screw[] = [
  ...ss(6, [6, 9], 98, 24.5, 0.03),
  ...ss(8, [8, 12], 294, 73.5, 0.14),
  ...ss(10, [10, 15], 441, 118, 0.25),
  ...ss(12, [12, 18], 588, 147, 0.31),
  ...ss(13, [13, 15], 588, 147, 0.31),
  ...ss(16, [16, 24], 784, 196, 0.41),
  ...ss(20, [20, 30], 1080, 265, 0.56),
  ...ss(25, [25], 1470, 392, 1.1),
  ...ss(30, [30, 45], 2160, 539, 1.4),
  // Despite its number, this one's lead is 2.5 mm.
  sfs("0825", 8, 2.5, 15, 2.2),
  sfs("0815", 8, 15, 50, 13.5),
  sfs("1215", 12, 15, 50, 13.5),
  sfs("1225", 12, 25, 50, 13.5),
  sfs("1615", 16, 15, 100, 27),
  sfs("1625", 16, 25, 100, 27),
  sfs("2525", 25, 25, 200, 45.5),
  sfs("4010", 40, 10, 350, 90),
  sfs("5050", 50, 50, 350, 90),
];

/** Ignores case, width, spaces and hyphens: `ss 13-15` finds SS13-15. */
export function findScrew(partNumber: string): Screw | undefined {
  const exact = SCREWS.find((screw) => screw.partNumber === partNumber);
  if (exact) return exact;
  const spelling = spellingOf(partNumber);
  return SCREWS.find((screw) => spellingOf(screw.partNumber) === spelling);
}

/** The three real part numbers most like an unknown one, best first. */
export function nearestPartNumbers(partNumber: string): string[] {
  const partNumbers = SCREWS.map((screw) => screw.partNumber);
  return nearestNames(partNumber, partNumbers, 3);
}
