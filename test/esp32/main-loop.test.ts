import assert from "node:assert/strict";
import { MainLoop } from "../../src/esp32/main-loop.js";

function loopWith(...failing) {
  const calls = [];
  const step = (name) => () => {
    calls.push(name);
    if (failing.includes(name)) throw new Error(`${name} failed`);
  };
  const loop = new MainLoop(
    { tick: step("tick"), serve: step("serve"), close: step("close") },
    {
      reportError: (text) => calls.push(text.split("\n")[0]),
      restartAfterError: step("restart"),
    },
  );
  loop.pass();
  return calls;
}

describe("the firmware's main loop", () => {
  it("counts before it serves", () => {
    assert.deepEqual(loopWith(), ["tick", "serve"]);
  });

  it("carries on after an error on the network's side", () => {
    assert.deepEqual(loopWith("serve"), ["tick", "serve", "Error: serve failed"]);
  });

  it("saves and restarts after an error in the monitor", () => {
    assert.deepEqual(loopWith("tick"), ["tick", "Error: tick failed", "close", "restart"]);
  });

  it("restarts even if saving fails too", () => {
    assert.equal(loopWith("tick", "close").at(-1), "restart");
  });
});
