export interface Work {
  /** Counting, alarms and storage. */
  tick(): void;
  /** Saves what can be saved. */
  close(): void;
}

export interface Supervisor {
  reportError(text: string): void;
  restartAfterError(): void;
}

/** One pass of the firmware's work. On XS an uncaught exception restarts the board with nothing saved or said. */
export class MainLoop {
  readonly #work: Work;
  readonly #networkJobs: readonly (() => void)[];
  readonly #supervisor: Supervisor;

  constructor(work: Work, networkJobs: readonly (() => void)[], supervisor: Supervisor) {
    this.#work = work;
    this.#networkJobs = networkJobs;
    this.#supervisor = supervisor;
  }

  pass(): void {
    try {
      this.#work.tick();
    } catch (error) {
      this.#report(error);
      this.#restart();
      return;
    }
    for (let job = 0; job < this.#networkJobs.length; job++) {
      try {
        this.#networkJobs[job]();
      } catch (error) {
        // A restart would drop the relays and the stroke under way, which nothing from the network may do.
        this.#report(error);
      }
    }
  }

  /** A monitor that has thrown cannot be trusted to raise the next alarm. */
  #restart(): void {
    try {
      this.#work.close();
    } catch (error) {
      this.#report(error);
    }
    this.#supervisor.restartAfterError();
  }

  #report(error: unknown): void {
    this.#supervisor.reportError(error instanceof Error && error.stack ? error.stack : String(error));
  }
}
