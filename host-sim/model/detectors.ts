/** What stands in front of each sensor's face, and when that next changes. */
import type { Motion } from "./motion.js";

export interface Detector {
  readonly present: boolean;
  /** When `present` changes in the motion's current segment; Infinity if it does not. */
  nextCrossingUs(motion: Motion): number;
  /** That moment has come. */
  cross(sign: number): void;
}

/** The arc over which a sensor trips. Targets are listed in order and lie within one turn of the first. */
export interface Target {
  readonly startTurns: number;
  readonly widthTurns: number;
}

/** The targets on the shaft. A turn is cut into cells: even ones are targets and odd ones the gaps after them. */
export class TargetRing implements Detector {
  present = false;

  readonly #lowerTurns: number[] = [];
  readonly #upperTurns: number[] = [];
  readonly #fitted: boolean[] = [];
  #cell = 0;
  #turn: number;

  constructor(targets: readonly Target[], hysteresisTurns: number, angleTurns: number) {
    targets.forEach(({ startTurns, widthTurns }, index) => {
      // A sensor that has tripped holds on a little beyond either side of its target.
      this.#lowerTurns.push(startTurns - hysteresisTurns, startTurns + widthTurns);
      this.#upperTurns.push(
        startTurns + widthTurns + hysteresisTurns,
        targets[index + 1]?.startTurns ?? targets[0].startTurns + 1,
      );
      this.#fitted.push(true, false);
    });
    this.#turn = Math.floor(angleTurns - targets[0].startTurns);
    this.present = true;
    while (this.thresholdTurns(1) < angleTurns) this.cross(1);
  }

  /** The shaft angle at which the sensor next changes, turning this way. */
  thresholdTurns(sign: number): number {
    return this.#turn + (sign > 0 ? this.#upperTurns : this.#lowerTurns)[this.#cell];
  }

  nextCrossingUs(motion: Motion): number {
    return motion.timeAfterUs(motion.sign * (this.thresholdTurns(motion.sign) - motion.startTurns));
  }

  cross(sign: number): void {
    const cells = this.#fitted.length;
    let cell = this.#cell + sign;
    if (cell === cells || cell < 0) {
      cell -= sign * cells;
      this.#turn += sign;
    }
    this.#cell = cell;
    this.present = this.#fitted[cell];
  }

  /** A target falls off, or is put back. The sensor notices when that place next comes round. */
  setFitted(target: number, fitted: boolean): void {
    this.#fitted[2 * target] = fitted;
  }
}

/** The carriage as one end sensor sees it. */
export class EndZone implements Detector {
  present: boolean;

  readonly #inward: number;
  readonly #tripMm: number;
  readonly #releaseMm: number;

  /** `inward` is the sign of travel into the zone. */
  constructor(inward: number, tripMm: number, hysteresisMm: number, positionMm: number) {
    this.#inward = inward;
    this.#tripMm = tripMm;
    this.#releaseMm = tripMm - inward * hysteresisMm;
    this.present = inward * (positionMm - tripMm) >= 0;
  }

  nextCrossingUs(motion: Motion): number {
    const entering = motion.sign === this.#inward;
    if (motion.leadMm === 0 || entering === this.present) return Infinity;
    const thresholdMm = entering ? this.#tripMm : this.#releaseMm;
    return motion.timeAfterUs((motion.sign * (thresholdMm - motion.startMm)) / motion.leadMm);
  }

  cross(): void {
    this.present = !this.present;
  }
}
