import { DIR, END_A, END_B, type EdgeSink, SHAFT } from "../ports.js";

/** Takes the shaft sensor's clean edges. */
export interface ShaftSink {
  edge(timeUs: number, levels: number): void;
}

/** Takes everything but the shaft's edges. */
export interface LevelSink {
  /** The levels at the start, or after lost edges: how they came about is not known. */
  onFound(levels: number): void;
  onEndChange(levels: number, timeUs: number): void;
  onLost(): void;
  onTimer(): void;
}

/** The clean levels, the present moment as the edges tell it, and one timer that fires in order with them. */
export interface Inputs {
  readonly levels: number;
  readonly nowUs: number;
  setTimer(afterUs: number): void;
}

/** A raw word that no pin can give, so that the next one differs from it whatever it is. */
const UNKNOWN = 16;

/** An input must hold for this share of the sensor's shortest period: 600 µs at 120 Hz. */
const SETTLE_SHARE = 0.072;
const MAX_SETTLE_US = 600;

class Input {
  readonly bit: number;
  fromUs = 0;
  dueUs = Infinity;
  changes = 0;

  constructor(bit: number) {
    this.bit = bit;
  }
}

/**
 * Turns bursts of toggles into single edges and drops spikes. An edge is passed on once its input has held still,
 * and carries the time of the burst's first toggle. Whatever falls due is handled in time order before the next raw
 * edge, so the outcome does not depend on how often `advance` is called.
 *
 * The shaft has fields of its own instead of an `Input` because nearly every edge is its, and byte codes count.
 */
export class Debouncer implements EdgeSink, Inputs {
  nowUs = 0;
  /** Clean, after inversion. */
  levels = 0;
  shaftChanges = 0;
  readonly endA = new Input(END_A);
  readonly endB = new Input(END_B);
  readonly dir = new Input(DIR);

  #raw = UNKNOWN;
  #inverted = 0;
  #settleUs = MAX_SETTLE_US;
  #shaftFromUs = 0;
  #shaftDueUs = Infinity;
  #otherDueUs = Infinity;
  #timerUs = Infinity;
  #shaft: ShaftSink;
  #sink: LevelSink | undefined;

  constructor(shaft: ShaftSink) {
    this.#shaft = shaft;
  }

  /** The new sinks start from the present levels. */
  connect(shaft: ShaftSink, sink: LevelSink | undefined, inverted: number, sensorMaxHz: number): void {
    this.levels ^= this.#inverted ^ inverted;
    this.#inverted = inverted;
    this.#settleUs = Math.min(MAX_SETTLE_US, (SETTLE_SHARE * 1e6) / sensorMaxHz);
    this.#shaft = shaft;
    this.#sink = sink;
    this.setTimer(Infinity);
    if (this.#raw !== UNKNOWN) sink?.onFound(this.levels);
  }

  edge(timeUs: number, levels: number): void {
    if (timeUs >= this.#otherDueUs) this.advance(timeUs);
    else if (timeUs >= this.#shaftDueUs) this.#settleShaft();
    const changed = levels ^ this.#raw;
    this.#raw = levels;
    if (changed & SHAFT) {
      if (this.#shaftDueUs === Infinity) this.#shaftFromUs = timeUs;
      this.#shaftDueUs = timeUs + this.#settleUs;
    }
    if (changed > SHAFT) this.#toggleOthers(changed, timeUs);
  }

  lost(): void {
    this.#raw = UNKNOWN;
    this.#forgetToggles();
    this.#sink?.onLost();
  }

  /** No edge has come, or will, before `timeUs`. */
  advance(timeUs: number): void {
    for (;;) {
      if (this.#shaftDueUs <= timeUs && this.#shaftDueUs <= this.#otherDueUs) this.#settleShaft();
      else if (this.#otherDueUs <= timeUs) this.#settleOther();
      else break;
    }
    this.nowUs = timeUs;
  }

  setTimer(afterUs: number): void {
    this.#timerUs = this.nowUs + afterUs;
    this.#schedule();
  }

  #settleShaft(): void {
    this.nowUs = this.#shaftDueUs;
    this.#shaftDueUs = Infinity;
    if ((this.#raw ^ this.#inverted ^ this.levels) & SHAFT) {
      this.shaftChanges += 1;
      this.#shaft.edge(this.#shaftFromUs, (this.levels ^= SHAFT));
    }
  }

  #settleOther(): void {
    const dueUs = (this.nowUs = this.#otherDueUs);
    if (this.dir.dueUs === dueUs) this.#settle(this.dir);
    else if (this.endA.dueUs === dueUs) this.#settle(this.endA);
    else if (this.endB.dueUs === dueUs) this.#settle(this.endB);
    else {
      this.#timerUs = Infinity;
      this.#sink?.onTimer();
    }
    this.#schedule();
  }

  #settle(input: Input): void {
    input.dueUs = Infinity;
    if (!((this.#raw ^ this.#inverted ^ this.levels) & input.bit)) return;
    this.levels ^= input.bit;
    input.changes += 1;
    if (input.bit !== DIR) this.#sink?.onEndChange(this.levels, input.fromUs);
  }

  #toggleOthers(changed: number, timeUs: number): void {
    if (changed & UNKNOWN) {
      this.nowUs = timeUs;
      this.levels = this.#raw ^ this.#inverted;
      this.#forgetToggles();
      this.#sink?.onFound(this.levels);
      return;
    }
    if (changed & DIR) this.#toggle(this.dir, timeUs);
    if (changed & END_A) this.#toggle(this.endA, timeUs);
    if (changed & END_B) this.#toggle(this.endB, timeUs);
    this.#schedule();
  }

  #toggle(input: Input, timeUs: number): void {
    if (input.dueUs === Infinity) input.fromUs = timeUs;
    input.dueUs = timeUs + this.#settleUs;
  }

  #forgetToggles(): void {
    this.#shaftDueUs = this.endA.dueUs = this.endB.dueUs = this.dir.dueUs = Infinity;
    this.setTimer(Infinity);
  }

  #schedule(): void {
    this.#otherDueUs = Math.min(this.#timerUs, this.endA.dueUs, this.endB.dueUs, this.dir.dueUs);
  }
}
