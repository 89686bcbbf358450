/**
 * When to write. Every save spends a credit, and credits come back slowly enough for the flash to last. The less
 * pressing the reason, the more credits it must leave, so there is always one for the end of a shift.
 */

export type SaveScope = "nothing" | "all-but-strokes" | "all";

/** Ten seconds short of a minute, which leaves time for a retry. */
const LONGEST_UNSAVED_S = 50;
const STOPPED_S = 2;
/** A list of strokes costs several times what the totals do, and matters far less. */
const STROKES_INTERVAL_S = 300;

const CREDIT_INTERVAL_S = 40;
const MOST_CREDITS = 14;
const CREDITS_AT_BOOT = 9;
const CREDITS_FOR_USUAL_STOP = 8;
const CREDITS_FOR_ALARM = 4;
const CREDITS_FOR_REST = 2;
const CREDITS_FOR_SUPPLY_LOSS = 1;

/** A stop this much longer than the usual pause is a rest: the work is probably over. */
const REST_FACTOR = 1.25;
const SHORTEST_PAUSE_S = 1;
const LONGEST_USUAL_PAUSE_S = 30;
/** So that one long pause does not become the usual one. */
const PAUSE_GROWTH_S = 2;
const PAUSE_DECAY = 0.95;

const FIRST_RETRY_S = 5;

export class SavePolicy {
  #credits = CREDITS_AT_BOOT;
  #creditsAtS = 0;
  #unsavedSinceS = Infinity;
  #alarmUnsaved = false;
  #strokesUnsaved = false;
  #strokesDueS = 0;
  #movedAtS = -Infinity;
  #usualPauseS = 0;
  #retryAtS = Infinity;
  #retryDelayS = FIRST_RETRY_S;

  moved(nowS: number): void {
    const pauseS = nowS - this.#movedAtS;
    if (pauseS > SHORTEST_PAUSE_S) {
      const grownS = pauseS > LONGEST_USUAL_PAUSE_S ? 0 : Math.min(pauseS, this.#usualPauseS + PAUSE_GROWTH_S);
      this.#usualPauseS = Math.max(grownS, this.#usualPauseS * PAUSE_DECAY);
    }
    this.#movedAtS = nowS;
    this.#changed(nowS);
  }

  strokeEnded(nowS: number): void {
    this.#strokesUnsaved = true;
    this.#changed(nowS);
  }

  eventLogged(nowS: number): void {
    this.#alarmUnsaved = true;
    this.#changed(nowS);
  }

  due(nowS: number, turning: boolean, supplyLost: boolean): SaveScope {
    if (this.#retryAtS < Infinity)
      return nowS >= this.#retryAtS || this.#supplyDropped(nowS, supplyLost) ? "all" : "nothing";
    if (this.#unsavedSinceS === Infinity && !this.#strokesUnsaved) return "nothing";
    const credits = this.#creditsAt(nowS);
    const stillS = turning ? 0 : nowS - this.#movedAtS;
    const resting = stillS >= Math.max(STOPPED_S, this.#usualPauseS * REST_FACTOR);
    if (this.#supplyDropped(nowS, supplyLost) || (resting && credits >= CREDITS_FOR_REST)) return "all";
    if (this.#unsavedSinceS === Infinity) return "nothing";
    const due =
      nowS - this.#unsavedSinceS >= LONGEST_UNSAVED_S ||
      (this.#alarmUnsaved && credits >= CREDITS_FOR_ALARM) ||
      (stillS >= STOPPED_S && credits >= CREDITS_FOR_USUAL_STOP);
    if (!due) return "nothing";
    return nowS >= this.#strokesDueS ? "all" : "all-but-strokes";
  }

  saved(nowS: number, scope: SaveScope): void {
    this.#spend(nowS);
    if (scope === "all" && this.#strokesUnsaved) {
      this.#strokesUnsaved = false;
      this.#strokesDueS = nowS + STROKES_INTERVAL_S;
    }
    this.#retryAtS = Infinity;
    this.#retryDelayS = FIRST_RETRY_S;
  }

  failed(nowS: number): void {
    this.#spend(nowS);
    this.#retryAtS = nowS + this.#retryDelayS;
    this.#retryDelayS = Math.min(LONGEST_UNSAVED_S, 2 * this.#retryDelayS);
  }

  #supplyDropped(nowS: number, supplyLost: boolean): boolean {
    const unsaved = this.#unsavedSinceS < Infinity;
    return supplyLost && unsaved && this.#creditsAt(nowS) >= CREDITS_FOR_SUPPLY_LOSS;
  }

  #changed(nowS: number): void {
    this.#unsavedSinceS = Math.min(this.#unsavedSinceS, nowS);
  }

  #spend(nowS: number): void {
    this.#credits = Math.max(0, this.#creditsAt(nowS) - 1);
    this.#creditsAtS = nowS;
    this.#unsavedSinceS = Infinity;
    this.#alarmUnsaved = false;
  }

  #creditsAt(nowS: number): number {
    return Math.min(MOST_CREDITS, this.#credits + (nowS - this.#creditsAtS) / CREDIT_INTERVAL_S);
  }
}
