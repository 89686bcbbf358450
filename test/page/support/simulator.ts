import assert from "node:assert/strict";
import { DEMO_PASSWORD } from "../../../host-sim/sim/commission.js";
import { startSim } from "../../support/sim-process.js";
import { until } from "../../support/until.js";

/** Gives each test of a `describe` block a way to start simulators, which end with the test. */
export function useSimulators() {
  const running = [];
  afterEach(() => Promise.all(running.splice(0).map((sim) => sim.stop())));

  return async function start(scenario, ...flags) {
    const sim = await startSim("--scenario", scenario, ...flags);
    running.push(sim);
    async function ask(path, init = {}) {
      const response = await fetch(sim.url + path, init);
      const text = await response.text();
      assert.ok(response.ok, `${path}: ${text}`);
      return JSON.parse(text);
    }
    const headers = { "Content-Type": "application/json", Authorization: `Basic ${btoa(`:${DEMO_PASSWORD}`)}` };
    return {
      ...sim,
      get: (path) => ask(path),
      change: (path, body, method = "POST") => ask(path, { method, headers, body: JSON.stringify(body) }),
      // Switching the power closes every connection, so a request just after it may have to be repeated.
      switchPower: (power) => until("the power to switch", () => sim.control({ power }).catch(() => false)),
      statusWhen: (what, holds) => until(what, () => sim.status().then(holds, () => false)),
    };
  };
}
