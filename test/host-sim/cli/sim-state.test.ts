import assert from "node:assert/strict";
import { scratchFolder } from "../../support/scratch.js";
import { startSim } from "../../support/sim-process.js";
import { until } from "../../support/until.js";

describe("slipwatch sim --state", () => {
  const scratch = scratchFolder();
  const start = (folder, speed) => startSim("--scenario", "healthy", "--state", scratch.path(folder), "--speed", speed);
  let sim;
  afterEach(() => sim.stop("SIGKILL"));

  it("loses at most 60 s of running to SIGKILL, and gains nothing", async () => {
    sim = await start("killed", "1");
    for (const runS of [70, 95, 145]) {
      await sim.control({ speed: 100 });
      await until("the axis to run", async () => (await sim.status()).device.uptimeS > runS);
      const { controls } = await sim.control({ speed: 1 });
      const turnsPerS = controls.rpm / 60;
      const askedMs = Date.now();
      const before = await sim.status();
      await sim.stop("SIGKILL");

      sim = await start("killed", "1");
      const after = await sim.status();
      const unseenTurns = turnsPerS * ((Date.now() - askedMs) / 1000 + 1);
      const turnsPerMinute = 60 * turnsPerS;
      assert.ok(
        after.revolutions >= before.revolutions - turnsPerMinute,
        `${before.revolutions} fell to ${after.revolutions}`,
      );
      assert.ok(
        after.revolutions <= before.revolutions + unseenTurns,
        `${before.revolutions} rose to ${after.revolutions}`,
      );
      assert.deepEqual([after.bootCount, after.storageProblem], [before.bootCount + 1, null]);
    }
  });

  it("refuses a folder that another simulator is using, and names it", async () => {
    sim = await start("shared", "1");
    await assert.rejects(start("shared", "1"), /another simulator \(process \d+\) is using it/);
    assert.equal((await sim.status()).storageProblem, null);
  });
});
