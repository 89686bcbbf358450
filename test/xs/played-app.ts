// The whole application on recorded edges. It names nothing of Node's, so it runs on either engine.
import { MemoryFlash } from "../../host-sim/memory-flash.js";
import { App } from "../../src/app.js";
import { axisSection } from "../../src/settings/axis.js";
import { FakeNetwork } from "../support/fake-network.js";
import { HttpClient } from "../support/http-client.js";

const HTTP_PORT = 80;

export class RecordedSource {
  nowUs = 0;
  #trace;
  #next = 0;

  constructor(trace) {
    this.#trace = trace;
  }

  drain(sink) {
    const { timesUs, levels } = this.#trace;
    const { nowUs } = this;
    let next = this.#next;
    for (let timeUs; (timeUs = timesUs[next]) <= nowUs;) sink.edge(timeUs, levels[next++]);
    this.#next = next;
    return nowUs;
  }
}

export class PlayedApp {
  outputChanges = [];
  network = new FakeNetwork();

  constructor(trace, flash = new MemoryFlash()) {
    const source = (this.source = new RecordedSource(trace));
    this.flash = flash;
    this.app = new App({
      board: { platform: "test", id: "played", resetCause: "power-on" },
      clock: { uptimeUs: () => source.nowUs, unixS: () => 1_800_000_000 + Math.floor(source.nowUs / 1e6) },
      edges: source,
      flash,
      panel: { write: (outputs) => this.outputChanges.push(outputs), buttonDown: () => false },
      network: this.network,
      crypto: { randomBytes: (count) => new Uint8Array(count) },
      httpPort: HTTP_PORT,
      page: new Uint8Array(),
    });
    if (!this.app.settings.get(axisSection)) this.app.settings.set(axisSection, trace.settings);
  }

  run(seconds, stepS) {
    for (let steps = Math.round(seconds / stepS); steps > 0; steps--) {
      this.source.nowUs += stepS * 1e6;
      this.app.tick();
    }
  }

  get(path) {
    const serve = () => this.app.serve();
    serve();
    const peer = this.network.dial(HTTP_PORT);
    const { status, text } = new HttpClient(peer, serve).request("GET", path, { headers: { Connection: "close" } });
    if (status !== 200) throw new Error(`${path} answered ${status}: ${text}`);
    return text;
  }
}

/** All that the application has to say of a trace, before and after a restart. */
export function report(trace) {
  const played = new PlayedApp(trace);
  played.run(trace.seconds, 0.25);
  const answers = ["/api/status", "/api/history?range=strokes", "/api/events"].map((path) => played.get(path));
  played.app.close();
  const restarted = new PlayedApp({ ...trace, timesUs: [] }, played.flash).get("/api/status");
  return { answers: [...answers, restarted].map((text) => JSON.parse(text)), outputs: played.outputChanges };
}
