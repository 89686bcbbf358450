import type { AlarmEvent } from "./events.js";
import { Monitor } from "./monitor.js";
import { Web, WEB_SECTIONS } from "./net/api/web.js";
import type { Route } from "./net/http/route.js";
import { modbusSection, mqttSection, Plant } from "./net/plant/plant.js";
import { OperatorPanel } from "./panel/operator-panel.js";
import { outputStatus } from "./panel/signals.js";
import type { Host } from "./ports.js";
import { EdgeRecorder } from "./recorder/edge-recorder.js";
import { axisSection } from "./settings/axis.js";
import type { SettingsStore } from "./settings/section.js";
import type { Status } from "./status.js";
import { Ledger } from "./storage/ledger.js";
import { VERSION } from "./version.js";

const SECTIONS = [axisSection, mqttSection, modbusSection, ...WEB_SECTIONS];

/** Bookkeeping is most of a tick's work. This is still soon enough to save as the supply fails. */
const LEDGER_PERIOD_US = 100_000;

/** The whole application, the same on a board and in the simulator. It only joins the parts. */
export class App {
  readonly monitor: Monitor;
  readonly ledger: Ledger;
  readonly web: Web;
  /** Called after a long press of the button has cleared the password. */
  onLongPress: (() => void) | undefined;
  readonly #host: Host;
  readonly #plant: Plant;
  readonly #panel: OperatorPanel;
  readonly #recorder: EdgeRecorder;
  #ledgerDueUs = 0;
  /** Holds the alarms that loading raises, until there is something to tell of them. */
  #earlyAlarms: AlarmEvent[] | undefined = [];

  constructor(host: Host, extraRoutes: readonly Route[] = []) {
    this.#host = host;
    const monitor = (this.monitor = new Monitor({
      onStroke: (stroke) => this.ledger.onStroke(stroke),
      onAlarm: (event) => this.#onAlarm(event),
    }));
    this.ledger = new Ledger({ flash: host.flash, clock: host.clock, monitor, sections: SECTIONS });
    this.#recorder = new EdgeRecorder(monitor, this.settings);
    this.#panel = new OperatorPanel(host.panel, monitor, () => this.#recoverAccess());

    const networked = {
      host: host.networkClock ? { ...host, clock: host.networkClock } : host,
      settings: this.settings,
      status: () => this.status(),
    };
    this.#plant = new Plant(networked);
    const routes = [...this.ledger.routes, ...this.#recorder.routes, ...this.#plant.routes, ...extraRoutes];
    this.web = new Web({ ...networked, sections: SECTIONS, monitor, routes });

    const early = this.#earlyAlarms ?? [];
    this.#earlyAlarms = undefined;
    for (const event of early) this.#onAlarm(event);
  }

  get settings(): SettingsStore {
    return this.ledger.settings;
  }

  /** Counts, judges, signals and saves. It never touches the network. */
  tick(): void {
    const nowUs = this.#recorder.drain(this.#host.edges);
    this.monitor.advance(nowUs);
    if (nowUs >= this.#ledgerDueUs) {
      this.#ledgerDueUs = nowUs + LEDGER_PERIOD_US;
      this.ledger.tick();
    }
    this.#panel.tick(nowUs);
  }

  /** Does a bounded slice of network work, and returns whether another call would find more at once. */
  serve(): boolean {
    this.#plant.poll();
    return this.web.poll();
  }

  status(): Status {
    const { board, clock } = this.#host;
    return {
      ...this.monitor.status(this.ledger.observedDays()),
      ...this.ledger.status(),
      outputs: outputStatus(this.monitor.condition()),
      device: {
        id: board.id,
        platform: board.platform,
        version: VERSION,
        resetCause: board.resetCause,
        uptimeS: clock.uptimeUs() / 1e6,
        unixS: clock.unixS() ?? null,
      },
    };
  }

  close(): void {
    this.ledger.save();
    this.#plant.close();
    this.web.close();
  }

  #onAlarm(event: AlarmEvent): void {
    if (this.#earlyAlarms) {
      this.#earlyAlarms.push(event);
      return;
    }
    this.ledger.onAlarm(event);
    this.#recorder.onAlarm(event);
    this.#plant.onAlarm(event);
  }

  #recoverAccess(): void {
    this.web.forgetPassword();
    this.onLongPress?.();
  }
}
