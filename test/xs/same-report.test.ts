import assert from "node:assert/strict";
import { SCENARIOS } from "../../host-sim/model/scenarios.js";
import { startXs } from "../support/xs.js";
import { report } from "./played-app.js";
import { recordScenario } from "./recorded-edges.js";

describe("the application on XS", () => {
  let xs;
  before(async () => (xs = await startXs(require.resolve("./played-app.ts"))));
  after(() => xs.close());

  for (const name of Object.keys(SCENARIOS)) {
    it(`reports what Node does for ${name}`, async () => {
      const trace = recordScenario(name, name === "drift" ? 700 : 240);
      const expected = report(trace);
      assert.ok(expected.answers[0].revolutions > 10);
      assert.deepEqual((await xs.call("report", trace)).value, JSON.parse(JSON.stringify(expected)));
    });
  }
});
