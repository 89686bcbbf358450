/** Longer than any bounce or spike. */
const PRESS_US = 30_000;
/** Long enough that nobody does it while meaning to acknowledge. */
export const LONG_PRESS_US = 8_000_000;

export type Press = "short" | "long";

/** Tells presses from a polled level. Each is reported once, while the button is still held. */
export class Button {
  #downSinceUs: number | undefined;
  /** A button that is down from the start is stuck, and must not clear the password at every boot. */
  #reported: Press | undefined = "long";

  poll(down: boolean, nowUs: number): Press | undefined {
    if (!down) {
      this.#downSinceUs = this.#reported = undefined;
      return undefined;
    }
    const heldUs = nowUs - (this.#downSinceUs ??= nowUs);
    if (this.#reported === undefined && heldUs >= PRESS_US) return (this.#reported = "short");
    if (this.#reported === "short" && heldUs >= LONG_PRESS_US) return (this.#reported = "long");
    return undefined;
  }
}
