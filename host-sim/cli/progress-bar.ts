import { Presets, SingleBar } from "cli-progress";

/** Shows how much of a file has been read. It appears only on a terminal, and only for a file of some size. */
export class ProgressBar {
  // Ctrl-C ends the process at once, so leave the cursor and line wrapping as they are.
  readonly #bar = new SingleBar(
    { format: "Replaying {bar} {percentage} %", stream: process.stderr, clearOnComplete: true, linewrap: true },
    Presets.shades_classic,
  );
  #started = false;

  update(readBytes: number, sizeBytes: number): void {
    if (this.#started) {
      this.#bar.update(readBytes);
    } else if (readBytes < sizeBytes) {
      this.#bar.start(sizeBytes, readBytes);
      this.#started = true;
    }
  }

  clear(): void {
    this.#bar.stop();
  }
}
