import type { Direction } from "../events.js";
import type { Axis } from "../settings/axis.js";
import type { Findings } from "./findings.js";

/** Catalogue leads are advisory, so only this much error alarms before there is a baseline. */
export const GROSS_PERCENT = 10;

/**
 * The least error, in turns, that is surely the screw's and not the measurement's: in one stroke, and in several.
 * On a stroke of a few turns these widen the limits that were set.
 */
const SURE_IN_ONE_TURNS = 0.25;
const SURE_IN_SEVERAL_TURNS = 0.1;

/** An alarm returns only when the strokes are this far back inside its limit. */
const RETURN_SHARE = 0.75;
const CALM_STROKES = 3;
/** Of a direction's last seven strokes. */
const DRIFT_VOTES = 5;
const DRIFT_RETURN_VOTES = 1;

/** Slip under this is the ordinary scatter of a friction drive, and would only pad the total. */
const SCATTER_PERCENT = 0.25;

/** Learns the baselines and raises `slip`, `back-drive` and `lead-drift` from measured strokes. */
export class LeadJudge {
  readonly #findings: Findings;
  readonly #turns: number;
  readonly #slipLimitPercent: number;
  readonly #driftLimitPercent: number;

  constructor(axis: Axis, findings: Findings, nominalTurns: number) {
    this.#findings = findings;
    this.#turns = nominalTurns;
    this.#slipLimitPercent = Math.max(axis.settings.slipAlarmPercent, (100 * SURE_IN_ONE_TURNS) / nominalTurns);
    this.#driftLimitPercent = Math.max(axis.driftAlarmPercent, (100 * SURE_IN_SEVERAL_TURNS) / nominalTurns);
  }

  limitPercent(direction: Direction): number {
    const learned = this.#findings.tracks[direction].baselineMm !== undefined;
    return learned ? this.#slipLimitPercent : Math.max(GROSS_PERCENT, this.#slipLimitPercent);
  }

  /** `unseenTurns` is what the count may have gained at stops. */
  judge(direction: Direction, leadMm: number, slipPercent: number, unseenTurns: number): void {
    const { alarms, life, tracks } = this.#findings;
    const track = tracks[direction];
    const limitPercent = this.limitPercent(direction);
    const slipped = slipPercent > Math.max(limitPercent, (100 * (SURE_IN_ONE_TURNS + unseenTurns)) / this.#turns);
    track.record(slipPercent);
    if (slipped) alarms.raise("slip", slipPercent, direction);
    else if (slipPercent < -limitPercent) alarms.raise("back-drive", -slipPercent, direction);

    if (track.baselineMm !== undefined) {
      track.follow(life.revolutions, slipPercent, this.#driftLimitPercent / 2);
      if (slipPercent > this.#driftLimitPercent && track.countBeyond(this.#driftLimitPercent) >= DRIFT_VOTES) {
        alarms.raise("lead-drift", slipPercent, direction);
      }
    } else if (Math.abs(slipPercent) <= GROSS_PERCENT) track.learn(leadMm);

    const slipTurns = (this.#turns * slipPercent) / (100 - slipPercent);
    const noticeable = track.baselineMm !== undefined && slipPercent > SCATTER_PERCENT;
    if (slipped || (noticeable && slipTurns > SURE_IN_SEVERAL_TURNS)) life.slipRevolutions += slipTurns;
    if (!alarms.quiet) this.#returnCalmAlarms();
  }

  #returnCalmAlarms(): void {
    const { alarms } = this.#findings;
    if (this.#isCalm("AB", 1) && this.#isCalm("BA", 1)) alarms.clear("slip");
    if (this.#isCalm("AB", -1) && this.#isCalm("BA", -1)) alarms.clear("back-drive");
    if (!this.#isDrifting("AB") && !this.#isDrifting("BA")) alarms.clear("lead-drift");
  }

  #isCalm(direction: Direction, sign: number): boolean {
    const percent = sign * RETURN_SHARE * this.limitPercent(direction);
    return this.#findings.tracks[direction].countBeyond(percent, CALM_STROKES) === 0;
  }

  #isDrifting(direction: Direction): boolean {
    const track = this.#findings.tracks[direction];
    const votes = track.countBeyond(RETURN_SHARE * this.#driftLimitPercent);
    return track.baselineMm !== undefined && votes > DRIFT_RETURN_VOTES;
  }
}
