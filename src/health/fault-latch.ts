import type { Direction } from "../events.js";
import type { AlarmBoard } from "./alarm-board.js";

export const LATCHED = ["jam", "end-overrun", "shaft-sensor", "end-sensor"] as const;

/** More than a cycle, so that a fault that comes once in every cycle does not chatter. */
const CLEAN_STROKES = 3;

/** Holds the failures that are seen only in passing until the axis has run clean again. */
export class FaultLatch {
  readonly #alarms: AlarmBoard;
  readonly #cleanStrokes = LATCHED.map(() => 0);

  constructor(alarms: AlarmBoard) {
    this.#alarms = alarms;
  }

  raise(alarm: (typeof LATCHED)[number], value = 0, direction: Direction | null = null): void {
    this.#cleanStrokes[LATCHED.indexOf(alarm)] = 0;
    this.#alarms.raise(alarm, value, direction);
  }

  onCleanStroke(): void {
    if (this.#alarms.quiet) return;
    LATCHED.forEach((alarm, index) => {
      if (++this.#cleanStrokes[index] >= CLEAN_STROKES) this.#alarms.clear(alarm);
    });
  }
}
