/** Azbil APM-D3 inductive proximity sensors. All are normally closed, with an open-collector output. */

export interface Sensor {
  readonly partNumber: string;
  readonly output: "NPN" | "PNP";
  /** The F types oscillate at another frequency, so that one can sit beside a plain type. */
  readonly differentFrequency: boolean;
}

export const SENSORS: readonly Sensor[] = [
  { partNumber: "APM-D3B1", output: "NPN", differentFrequency: false },
  { partNumber: "APM-D3B1F", output: "NPN", differentFrequency: true },
  { partNumber: "APM-D3E1", output: "PNP", differentFrequency: false },
  { partNumber: "APM-D3E1F", output: "PNP", differentFrequency: true },
];

/** The limits that the four types share. */
export const APM_D3 = {
  maxHz: 120,
  sensingDistanceMm: 2.5,
  sensingTolerancePercent: 15,
  /** Of the sensing distance. */
  maxHysteresisPercent: 15,
  /** The iron square that the sensing distance is rated with. */
  targetSideMm: 15,
  targetThicknessMm: 1,
  minSupplyV: 10.8,
  maxSupplyV: 26.4,
  maxSupplyCurrentMa: 10,
  maxOutputCurrentMa: 30,
  /** At the full output current. */
  maxOutputDropV: 1,
  maxOutputV: 26.4,
  minTemperatureC: -10,
  maxTemperatureC: 55,
  protection: "IP67",
} as const;
