export interface Work {
  /** Counting, alarms and storage. */
  tick(): void;
  /** Everything to do with the network. */
  serve(): unknown;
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
  readonly #supervisor: Supervisor;

  constructor(work: Work, supervisor: Supervisor) {
    this.#work = work;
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
    try {
      this.#work.serve();
    } catch (error) {
      // A restart would drop the relays and the stroke under way, which nothing from the network may do.
      this.#report(error);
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
