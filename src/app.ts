import type { AlarmEvent } from "./events.js";
import { Monitor } from "./monitor.js";
import { Web, WEB_SECTIONS } from "./net/api/web.js";
import type { Route } from "./net/http/route.js";
import { Link, networkSection } from "./net/link/link.js";
import { modbusSection, mqttSection, Plant } from "./net/plant/plant.js";
import { OperatorPanel } from "./panel/operator-panel.js";
import { outputStatus } from "./panel/signals.js";
import type { Clock, Host } from "./ports.js";
import { EdgeRecorder } from "./recorder/edge-recorder.js";
import { axisSection } from "./settings/axis.js";
import type { SettingsStore } from "./settings/section.js";
import type { Status } from "./status.js";
import { Ledger } from "./storage/ledger.js";
import { VERSION } from "./version.js";

const SECTIONS = [axisSection, networkSection, mqttSection, modbusSection, ...WEB_SECTIONS];

/** Bookkeeping is most of a tick's work. This is still soon enough to save as the supply fails. */
const LEDGER_PERIOD_US = 100_000;

/** The whole application, the same on a board and in the simulator. It only joins the parts. */
export class App {
  readonly monitor: Monitor;
  readonly ledger: Ledger;
  readonly web: Web;
  readonly #host: Host;
  /** The host's, with the date from the time server once it has answered. */
  readonly #clock: Clock;
  readonly #link: Link | undefined;
  readonly #plant: Plant;
  readonly #panel: OperatorPanel;
  readonly #recorder: EdgeRecorder;
  #ledgerDueUs = 0;
  /** Holds the alarms that loading raises, until there is something to tell of them. */
  #earlyAlarms: AlarmEvent[] | undefined = [];

  constructor(host: Host, extraRoutes: readonly Route[] = []) {
    this.#host = host;
    this.#clock = { uptimeUs: () => host.clock.uptimeUs(), unixS: () => this.#link?.unixS() ?? host.clock.unixS() };
    const monitor = (this.monitor = new Monitor({
      onStroke: (stroke) => this.ledger.onStroke(stroke),
      onAlarm: (event) => this.#onAlarm(event),
    }));
    this.ledger = new Ledger({ flash: host.flash, clock: this.#clock, monitor, sections: SECTIONS });
    this.#recorder = new EdgeRecorder(monitor, this.settings);
    this.#panel = new OperatorPanel(host.panel, monitor, () => this.#recoverAccess());

    const networked = {
      host: host.networkClock ? { ...host, clock: host.networkClock } : host,
      settings: this.settings,
      status: () => this.status(),
    };
    this.#link = host.wireless && new Link({ ...networked, wireless: host.wireless });
    this.#plant = new Plant(networked);
    const routes = (): Route[] => [...this.#routes(), ...extraRoutes];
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
    if (this.#link) {
      this.#link.poll();
      this.web.hostname = this.#link.hostname;
      this.web.captiveAddress = this.#link.captiveAddress;
    }
    this.#plant.poll();
    return this.web.poll();
  }

  status(): Status {
    const { board } = this.#host;
    return {
      ...this.monitor.status(this.ledger.observedDays()),
      ...this.ledger.status(),
      outputs: outputStatus(this.monitor.condition()),
      device: {
        id: board.id,
        platform: board.platform,
        version: VERSION,
        resetCause: board.resetCause,
        uptimeS: this.#clock.uptimeUs() / 1e6,
        unixS: this.#clock.unixS() ?? null,
      },
    };
  }

  close(): void {
    this.ledger.save();
    this.#plant.close();
    this.web.close();
    this.#link?.close();
  }

  #routes(): Route[] {
    return [this.ledger, this.#recorder, this.#plant, this.#link].flatMap((part) => part?.routes ?? []);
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
    this.#link?.openAccessPoint();
  }
}
