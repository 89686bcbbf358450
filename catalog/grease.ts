/** Lubrication of NB's BG ball-screw actuator, which can be monitored as a user-defined screw. */

/** The suffix of the actuator's part number; `standard` has none. */
export const GREASE_OPTIONS = ["standard", "GK", "GU", "GL", "GF"] as const;
export type GreaseOption = (typeof GREASE_OPTIONS)[number];

export interface Grease {
  readonly product: string;
  readonly kind: string;
}

export const BG_GREASES: Readonly<Record<GreaseOption, Grease>> = {
  standard: { product: "Kyodo Yushi Multemp PS No.2", kind: "lithium soap" },
  GK: { product: "K Grease", kind: "urea, low dust" },
  GU: { product: "KGU Grease", kind: "urea, low dust, low sliding resistance" },
  GL: { product: "KGL Grease", kind: "lithium, low dust" },
  GF: { product: "KGF Grease", kind: "urea, anti-fretting" },
};

export const BG_MAX_TEMPERATURE_C = { bare: 80, withSensorOrBellows: 55 } as const;
