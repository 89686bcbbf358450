import type { Clock, Listener, Socket } from "../../ports.js";
import { Connection } from "./connection.js";
import type { Application } from "./exchange.js";
import { MAX_CONNECTIONS, MAX_TURNS } from "./limits.js";

/** However long the queue, a client keeps a sixteenth of its grace. */
const MOST_HALVINGS = 4;

/** Shares a few connections among any number of clients. Whoever keeps the others waiting longest is dropped. */
export class HttpServer {
  readonly #listener: Listener;
  readonly #clock: Clock;
  readonly #application: Application;
  readonly #connections: Connection[] = [];
  /** Accepted and waiting for a place. Those behind it wait in the listener. */
  #newcomer: Socket | undefined;
  #newcomerAtUs = 0;
  #displacedInARow = 0;

  constructor(listener: Listener, clock: Clock, application: Application) {
    this.#listener = listener;
    this.#clock = clock;
    this.#application = application;
  }

  /** Does a bounded amount of work, and returns whether another call would find more to do at once. */
  poll(): boolean {
    const nowUs = this.#clock.uptimeUs();
    let more = false;
    // Clients are heard before they are judged, so that a stall of the device's own is not held against them.
    for (const connection of this.#connections) more = connection.poll(nowUs) || more;
    more = this.#admit(nowUs) || more;
    return this.#beginRequest(nowUs) || more;
  }

  close(): void {
    for (const connection of this.#connections.splice(0)) connection.close();
    this.#newcomer?.close();
    this.#newcomer = undefined;
    this.#listener.close();
  }

  #admit(nowUs: number): boolean {
    let admitted = false;
    for (let place = 0; place < MAX_CONNECTIONS; place++) {
      if (!this.#meetNewcomer(nowUs)) break;
      if (!this.#makePlace(nowUs)) break;
      const connection = new Connection(this.#newcomer as Socket, nowUs);
      this.#newcomer = undefined;
      this.#connections.push(connection);
      connection.poll(nowUs);
      admitted = true;
    }
    this.#forgetClosed();
    return admitted;
  }

  #meetNewcomer(nowUs: number): boolean {
    if (this.#newcomer) return true;
    this.#newcomer = this.#listener.accept();
    this.#newcomerAtUs = nowUs;
    if (!this.#newcomer) this.#displacedInARow = 0;
    return this.#newcomer !== undefined;
  }

  #makePlace(nowUs: number): boolean {
    if (this.#connections.length === MAX_CONNECTIONS) this.#forgetClosed();
    if (this.#connections.length < MAX_CONNECTIONS) return true;
    const displaced = this.#displaceOneOf(this.#connections, nowUs - this.#newcomerAtUs);
    this.#forgetClosed();
    return displaced;
  }

  #forgetClosed(): void {
    for (let at = this.#connections.length - 1; at >= 0; at--) {
      if (this.#connections[at].closed) this.#connections.splice(at, 1);
    }
  }

  /** One a poll, since a handler is the dearest thing that a client can ask for. */
  #beginRequest(nowUs: number): boolean {
    let next: Connection | undefined;
    for (const connection of this.#connections) {
      if (connection.queuedAtUs < (next?.queuedAtUs ?? Infinity)) next = connection;
    }
    if (!next) return false;
    const holders = this.#connections.filter((connection) => connection.holdsTurn);
    if (holders.length >= MAX_TURNS && !this.#displaceOneOf(holders, nowUs - next.queuedAtUs)) return false;
    const last = this.#newcomer !== undefined;
    // Clients are being served, so the queue is plain load and not a flood of idlers.
    if (holders.length === 0) this.#displacedInARow = 0;
    next.begin(this.#application, last);
    next.poll(nowUs);
    return true;
  }

  /** Grace halves with each second that another has waited, and with each round of laggards already dropped. */
  #displaceOneOf(connections: readonly Connection[], waitedUs: number): boolean {
    const halvings = Math.min(MOST_HALVINGS, waitedUs / 1e6 + this.#displacedInARow / MAX_CONNECTIONS);
    const slowest = connections.reduce((a, b) => (b.lag > a.lag ? b : a));
    if (slowest.lag < 2 ** -halvings) return false;
    slowest.close();
    this.#displacedInARow++;
    return true;
  }
}
