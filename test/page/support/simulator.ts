import assert from "node:assert/strict";
import { DEMO_PASSWORD } from "../../../host-sim/sim/commission.js";
import { startSim } from "../../support/sim-process.js";
import { until } from "../../support/until.js";

/**
 * The device closes an idle connection when another client needs its place, and all of them when its power is
 * switched. A browser repeats a request that meets a closed one; Node does not.
 */
async function repeatedIfClosed(request, triesLeft = 5) {
  try {
    return await request();
  } catch (error) {
    if (error.message !== "fetch failed" || triesLeft === 1) throw error;
    return repeatedIfClosed(request, triesLeft - 1);
  }
}

/** Gives each test of a `describe` block a way to start simulators, which end with the test. */
export function useSimulators() {
  const running = [];
  afterEach(() => Promise.all(running.splice(0).map((sim) => sim.stop())));

  return async function start(scenario, ...flags) {
    const sim = await startSim("--scenario", scenario, ...flags);
    running.push(sim);
    async function ask(path, init = {}) {
      const response = await repeatedIfClosed(() => fetch(sim.url + path, init));
      const text = await response.text();
      assert.ok(response.ok, `${path}: ${text}`);
      return JSON.parse(text);
    }
    const headers = { "Content-Type": "application/json", Authorization: `Basic ${btoa(`:${DEMO_PASSWORD}`)}` };
    const status = () => repeatedIfClosed(sim.status);
    return {
      url: sim.url,
      status,
      statusWhen: (what, holds) => until(what, () => status().then(holds)),
      truth: () => repeatedIfClosed(sim.truth),
      control: (changes) => repeatedIfClosed(() => sim.control(changes)),
      get: (path) => ask(path),
      change: (path, body, method = "POST") => ask(path, { method, headers, body: JSON.stringify(body) }),
    };
  };
}
