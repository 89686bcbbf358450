/** The shaft and the carriage, as a chain of segments of constant acceleration, each turning one way. */

export const US_PER_S = 1e6;

/** One command to the motor. */
export interface Move {
  readonly toMm: number;
  readonly rpm: number;
  readonly rampRpmPerS: number;
  /** Arrives at this speed, for the next move to carry on in the same direction. It stops unless given. */
  readonly exitRpm?: number;
  /** Lead lost on this move. Negative when the load pulls the carriage ahead. */
  readonly slipPercent?: number;
  /** The carriage is held at `toMm` while the shaft turns this much more. */
  readonly spinTurns?: number;
  /** The carriage is held where it is and the shaft turns on, until the move is amended. */
  readonly blocked?: boolean;
}

const NEGLIGIBLE_TURNS = 1e-9;
/** A blocked move has no end, so it is planned a piece at a time. */
const BLOCKED_PIECE_TURNS = 100;

export class Motion {
  /** 1 toward end B, -1 toward end A. It keeps its value at rest. */
  sign = 1;
  /** When the segment began, and the state then. */
  startUs: number;
  startTurns: number;
  startMm: number;
  /** The carriage's travel for each turn in this segment; 0 while it is held. */
  leadMm = 0;
  endUs: number;

  #turnsPerS = 0;
  #turnsPerS2 = 0;
  #lengthTurns = 0;
  #turnedBefore = 0;
  #move: Move | undefined;
  #moveLeadMm = 0;
  #driveTurnsLeft = 0;
  #spinTurnsLeft = 0;

  constructor(startUs: number, angleTurns: number, positionMm: number) {
    this.startUs = this.endUs = startUs;
    this.startTurns = angleTurns;
    this.startMm = positionMm;
  }

  get move(): Move | undefined {
    return this.#move;
  }

  /** When the shaft will have turned this far from the segment's start; Infinity if the segment ends first. */
  timeAfterUs(turns: number): number {
    if (turns > this.#lengthTurns || this.#lengthTurns === 0) return Infinity;
    if (turns <= 0) return this.startUs;
    // This root of the quadratic stays accurate when the acceleration is zero.
    return this.startUs + (2 * turns * US_PER_S) / (this.#turnsPerS + this.#speedAfter(turns));
  }

  rpmAt(timeUs: number): number {
    return 60 * Math.max(0, this.#turnsPerS + (this.#turnsPerS2 * (timeUs - this.startUs)) / US_PER_S);
  }

  angleAt(timeUs: number): number {
    return this.startTurns + this.sign * this.#turnsAt(timeUs);
  }

  positionAt(timeUs: number): number {
    return this.startMm + this.sign * this.leadMm * this.#turnsAt(timeUs);
  }

  /** Turns either way since the model began. */
  revolutionsAt(timeUs: number): number {
    return this.#turnedBefore + this.#turnsAt(timeUs);
  }

  /** Closes the segment, at its end or earlier. `begin`, `amend`, `rest` or `carryOn` must follow. */
  closeAt(timeUs: number): void {
    const turns = timeUs >= this.endUs ? this.#lengthTurns : this.#turnsAt(timeUs);
    this.#turnsPerS = this.#speedAfter(turns);
    this.startUs = timeUs;
    this.startTurns += this.sign * turns;
    this.startMm += this.sign * turns * this.leadMm;
    this.#turnedBefore += turns;
    if (this.leadMm > 0) this.#driveTurnsLeft -= turns;
    else if (!this.#move?.blocked) this.#spinTurnsLeft -= turns;
    this.#lengthTurns = 0;
  }

  begin(move: Move, sign: number, leadMm: number): void {
    this.sign = sign;
    this.#spinTurnsLeft = move.spinTurns ?? 0;
    this.amend(move, leadMm);
  }

  /** Swaps the move for another with the same goal, without a step in speed. */
  amend(move: Move, leadMm: number): void {
    this.#move = move;
    this.#moveLeadMm = leadMm;
    this.#driveTurnsLeft = Math.max(0, this.sign * (move.toMm - this.startMm)) / leadMm;
  }

  rest(seconds: number): void {
    this.#move = undefined;
    this.#turnsPerS = this.#turnsPerS2 = this.leadMm = 0;
    this.endUs = this.startUs + seconds * US_PER_S;
  }

  /** Plans the move's next segment. False when there is no move, or nothing is left of it. */
  carryOn(): boolean {
    const move = this.#move;
    if (!move) return false;
    const turnsLeft = move.blocked ? BLOCKED_PIECE_TURNS : this.#driveTurnsLeft + this.#spinTurnsLeft;
    if (turnsLeft < NEGLIGIBLE_TURNS) return false;

    this.#shape(move, turnsLeft);
    const driving = !move.blocked && this.#driveTurnsLeft >= NEGLIGIBLE_TURNS / 2;
    this.leadMm = driving ? this.#moveLeadMm : 0;
    this.#lengthTurns = Math.min(this.#lengthTurns, driving ? this.#driveTurnsLeft : turnsLeft);
    this.endUs = this.timeAfterUs(this.#lengthTurns);
    return true;
  }

  /** Chooses between braking, changing speed and cruising, and for how far. */
  #shape(move: Move, turnsLeft: number): void {
    const ramp = move.rampRpmPerS / 60;
    const squared = this.#turnsPerS ** 2;
    const exitSquared = (Math.min(move.rpm, move.blocked ? Infinity : (move.exitRpm ?? 0)) / 60) ** 2;
    const brakingTurns = (squared - exitSquared) / (2 * ramp);
    if (brakingTurns > turnsLeft - NEGLIGIBLE_TURNS / 2) {
      this.#turnsPerS2 = (exitSquared - squared) / (2 * turnsLeft);
      this.#lengthTurns = turnsLeft;
      return;
    }
    const peakSquared = Math.min((move.rpm / 60) ** 2, ramp * turnsLeft + (squared + exitSquared) / 2);
    const changeTurns = (peakSquared - squared) / (2 * ramp);
    const cruising = this.#turnsPerS > 0 && Math.abs(changeTurns) < NEGLIGIBLE_TURNS;
    this.#turnsPerS2 = cruising ? 0 : Math.sign(changeTurns) * ramp;
    this.#lengthTurns = cruising ? turnsLeft - brakingTurns : Math.abs(changeTurns);
  }

  #speedAfter(turns: number): number {
    return Math.sqrt(Math.max(0, this.#turnsPerS * this.#turnsPerS + 2 * this.#turnsPerS2 * turns));
  }

  #turnsAt(timeUs: number): number {
    const seconds = (timeUs - this.startUs) / US_PER_S;
    return Math.min(this.#lengthTurns, seconds * (this.#turnsPerS + (this.#turnsPerS2 * seconds) / 2));
  }
}
