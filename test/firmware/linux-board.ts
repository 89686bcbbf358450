import { spawn, type ChildProcess } from "node:child_process";
import type { Socket } from "node:dgram";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { LINUX_PROGRAM } from "../../tools/firmware/linux-build.js";
import { freePort } from "../support/brokers.js";
import { Board } from "./board.js";
import { startTimeServer } from "./time-server.js";

/** In a chip's bytes. */
export interface Memory {
  liveSlots: number;
  liveChunkBytes: number;
  /** What this report's own collection freed. */
  garbageSlots: number;
  garbageChunkBytes: number;
  /** How far the heaps have grown. */
  heapSlots: number;
  chunkBytes: number;
  stackSlots: number;
  peakStackSlots: number;
  /** Property names made since boot. */
  keys: number;
  /** The key, name and alias tables, which lie outside the block. */
  tableBytes: number;
  /** The heaps and the stack. */
  blockBytes: number;
}

/** The firmware as the SDK builds it for Linux. */
export class LinuxBoard extends Board {
  dnsPort = 0;
  readonly #flash = mkdtempSync(join(tmpdir(), "slipwatch-flash-"));
  readonly #heaps: "as on a chip" | "small";
  #timeServer: Socket | undefined;
  #child: ChildProcess;
  #lines: AsyncIterator<string>;

  constructor(heaps: "as on a chip" | "small" = "as on a chip") {
    super();
    this.#heaps = heaps;
  }

  protected async start(levels: number) {
    this.httpPort = await freePort();
    this.dnsPort = await freePort();
    this.#timeServer ??= await startTimeServer();
    const ports = [this.httpPort, this.dnsPort, this.#timeServer.address().port];
    const parameters = [...[...ports, levels].map(String), ...(this.#heaps === "small" ? ["small"] : [])];
    this.#child = spawn(LINUX_PROGRAM, parameters, { cwd: this.#flash, stdio: ["pipe", "pipe", "inherit"] });
    // A firmware that has stopped says why on standard error, and fails the next read.
    this.#child.stdin.on("error", () => undefined);
    this.#lines = createInterface({ input: this.#child.stdout })[Symbol.asyncIterator]();
    await this.obey([]);
  }

  async obey(commands: string[]) {
    this.#send([...commands, "outputs"]);
    return Number(await this.#nextLine());
  }

  /** Collects the garbage, obeys the commands, and reports. */
  async memory(commands: string[] = []): Promise<Memory> {
    this.#send(["memory", ...commands, "memory"]);
    await this.#nextLine();
    return JSON.parse(await this.#nextLine());
  }

  async cutPower() {
    if (this.#child?.kill("SIGKILL")) await once(this.#child, "exit");
  }

  async dispose() {
    await this.cutPower();
    this.#timeServer?.close();
    rmSync(this.#flash, { recursive: true, force: true });
  }

  #send(commands: string[]) {
    this.#child.stdin.write(`${commands.join("\n")}\n`);
  }

  async #nextLine() {
    const { done, value } = await this.#lines.next();
    if (done) throw new Error("The firmware has stopped.");
    return value;
  }
}
