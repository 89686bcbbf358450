import type { Listener } from "../../ports.js";
import type { ModbusStatus } from "../plant/plant-status.js";
import type { PlantParts } from "../plant/plant.js";
import { takeSnapshot } from "../plant/snapshot.js";
import { ModbusConnection } from "./connection.js";
import { registerImage } from "./registers.js";
import { modbusSection } from "./settings.js";

const MOST_CLIENTS = 3;
const LISTEN_AGAIN_US = 5e6;

/** Listens where the settings say, and answers reads of the register map. */
export class ModbusServer {
  readonly #parts: PlantParts;
  readonly #image: () => Uint8Array;
  readonly #clients: ModbusConnection[] = [];
  #port: number | null = null;
  #listener: Listener | undefined;
  #problem: string | null = null;
  #listenAtUs = 0;
  /** Made at a poll's first read and shared by the rest, so a flood of requests costs one status a poll. */
  #pollImage: Uint8Array | undefined;

  constructor(parts: PlantParts) {
    this.#parts = parts;
    this.#image = () => (this.#pollImage ??= registerImage(takeSnapshot(parts.status())));
  }

  poll(nowUs: number): void {
    const settings = this.#parts.settings.get(modbusSection);
    const port = settings?.enabled ? settings.port : null;
    if (port !== this.#port) this.close();
    this.#port = port;
    if (port === null) return;
    this.#keepListening(port, nowUs);
    this.#serve(nowUs);
    this.#admit(nowUs);
  }

  status(): ModbusStatus {
    const state = this.#port === null ? "off" : this.#problem === null ? "listening" : "failed";
    return { state, problem: this.#problem, port: this.#port, clients: this.#clients.length };
  }

  close(): void {
    for (const client of this.#clients.splice(0)) client.close();
    this.#listener?.close();
    this.#listener = undefined;
    this.#port = this.#problem = null;
    this.#listenAtUs = 0;
  }

  /** A port may come free later, and a board cannot listen before its Wi-Fi has started. */
  #keepListening(port: number, nowUs: number): void {
    if (this.#listener?.problem !== undefined) {
      this.#problem = this.#listener.problem;
      this.#listener.close();
      this.#listener = undefined;
    }
    if (this.#listener || nowUs < this.#listenAtUs) return;
    this.#listenAtUs = nowUs + LISTEN_AGAIN_US;
    try {
      this.#listener = this.#parts.host.network.listen(port);
      this.#problem = null;
    } catch (error) {
      this.#problem = (error as Error).message;
    }
  }

  #serve(nowUs: number): void {
    for (let index = this.#clients.length - 1; index >= 0; index--) {
      const client = this.#clients[index];
      client.poll(nowUs, this.#image);
      if (!client.open) this.#clients.splice(index, 1);
    }
    this.#pollImage = undefined;
  }

  /** A newcomer always gets in: a PLC that has restarted must not be locked out by its own dead connections. */
  #admit(nowUs: number): void {
    const socket = this.#listener?.accept();
    if (!socket) return;
    if (this.#clients.length === MOST_CLIENTS) {
      this.#clients.sort((one, other) => one.deadlineUs - other.deadlineUs);
      this.#clients.shift()?.close();
    }
    this.#clients.push(new ModbusConnection(socket, nowUs));
  }
}
