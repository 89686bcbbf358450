import type { Shaft } from "./shaft.js";
import type { TargetPattern } from "./target-pattern.js";

export const FIT_EDGES = 5;

/** A parabola that strays from the straight line by less than this is following jitter. */
const JITTER_US = 600;
/** From rest, one interval is at most 2.4 times slower than the next. More means a stop among them. */
const MAX_SPEED_RATIO = 3;
/** The event may seem this far outside its two edges: each input is debounced on its own. */
const ORDER_SLACK_US = 2000;

/**
 * How far the shaft turned between an end sensor's event and the nearest edge inside the stroke, from the motion
 * over the next few edges inward. The same sums serve both ends, with time mirrored at the far one.
 */
export class AngleFit {
  turns = 0;
  /** How far out `turns` may be. */
  doubtTurns = 0;

  readonly #awayUs = new Float64Array(FIT_EDGES);
  #step = 0;
  #inward = 1;

  /** Copies the times before the ring forgets them. `inward` is +1 at the stroke's start and −1 at its end. */
  capture(shaft: Shaft, eventUs: number, edge: number, step: number, inward: number): void {
    for (let k = 0; k < FIT_EDGES; k++) this.#awayUs[k] = inward * (shaft.timeOf(edge + inward * k) - eventUs);
    this.#step = step;
    this.#inward = inward;
  }

  /** Whether the wait between the event and the nearest edge was far longer than a pulse. */
  get silent(): boolean {
    const awayUs = this.#awayUs;
    return awayUs[0] > 4 * (awayUs[2] - awayUs[0]);
  }

  /** Returns the shaft's angle at the event. */
  solve(pattern: TargetPattern): number {
    const awayUs = this.#awayUs;
    const step = this.#step;
    const inward = this.#inward;
    const origin = pattern.turnsAt(step);
    const gap = inward * (origin - pattern.turnsAt(step - inward));
    const first = inward * (pattern.turnsAt(step + inward) - origin);
    const second = inward * (pattern.turnsAt(step + 2 * inward) - origin);
    const meanSpeed = (inward * (pattern.turnsAt(step + 4 * inward) - origin)) / (awayUs[4] - awayUs[0]);
    const nearSpeed = first / (awayUs[1] - awayUs[0]);
    const farSpeed = (second - first) / (awayUs[2] - awayUs[1]);

    const acceleration = (2 * (farSpeed - nearSpeed)) / (awayUs[2] - awayUs[0]);
    const edgeSpeed = Math.max(0, nearSpeed - (acceleration * (awayUs[1] - awayUs[0])) / 2);
    // The shaft does not turn back: where the parabola would, it was at rest.
    const movingUs = acceleration > 0 ? Math.min(awayUs[0], edgeSpeed / acceleration) : awayUs[0];
    const curved = (edgeSpeed - (acceleration * movingUs) / 2) * movingUs;
    const straight = meanSpeed * awayUs[0];
    const turns = Math.abs(curved - straight) < JITTER_US * meanSpeed ? straight : curved;

    const slack = ORDER_SLACK_US * nearSpeed;
    const erratic = farSpeed > MAX_SPEED_RATIO * nearSpeed || nearSpeed > MAX_SPEED_RATIO * farSpeed;
    // An edge that the fit passed but that never came means the shaft slowed after the last one.
    const overshoot = erratic ? gap : Math.min(gap, Math.max(0, turns - gap - slack));
    this.doubtTurns = overshoot / 2;
    this.turns = overshoot ? gap - this.doubtTurns : turns;
    return origin - inward * this.turns;
  }
}
