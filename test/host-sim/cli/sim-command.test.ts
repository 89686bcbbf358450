import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { connect } from "node:net";
import { DEMO_PASSWORD } from "../../../host-sim/sim/commission.js";
import { scratchFolder } from "../../support/scratch.js";
import { SLIPWATCH, startSim, type SimProcess } from "../../support/sim-process.js";
import { until } from "../../support/until.js";

const sim = (...flags: string[]) =>
  spawnSync(process.execPath, [SLIPWATCH, "sim", ...flags], { encoding: "utf8", timeout: 30_000 });

describe("slipwatch sim", () => {
  const scratch = scratchFolder();
  const started: SimProcess[] = [];
  const start = async (...flags: string[]) =>
    started[started.push(await startSim("--scenario", "healthy", ...flags)) - 1];
  afterEach(() => Promise.all(started.splice(0).map((running) => running.stop())));

  function post(url: string, body: object, headers = {}) {
    return fetch(url, {
      method: "POST",
      headers: { "Content-Type": "application/json", ...headers },
      body: JSON.stringify(body),
    });
  }

  it("prints its addresses and password, and serves the page and the panel", async () => {
    const { url, output } = await start();
    assert.ok(output().includes(`${url}/sim`) && output().includes(DEMO_PASSWORD));
    for (const path of ["/", "/sim"]) assert.match(await (await fetch(url + path)).text(), /^<!doctype html>/i);
    assert.equal((await post(`${url}/api/login`, { password: DEMO_PASSWORD })).status, 200);
  });

  it("keeps answering, and keeps a login, at a speed that it cannot reach", async () => {
    const running = await start("--speed", "1000000");
    const { token } = await (await post(`${running.url}/api/login`, { password: DEMO_PASSWORD })).json();
    const { simulatedS } = await running.truth();
    await until("two simulated hours", async () => (await running.truth()).simulatedS > simulatedS + 2 * 3600);
    const acknowledged = await post(`${running.url}/api/alarms/acknowledge`, {}, { Authorization: `Bearer ${token}` });
    assert.equal(acknowledged.status, 200);
  });

  for (const signal of ["SIGINT", "SIGTERM"] as const) {
    it(`saves on ${signal}, and carries on from --state`, async () => {
      const state = scratch.path(signal);
      const first = await start("--state", state, "--speed", "20");
      await until("some turns", async () => (await first.status()).revolutions > 20);
      await first.control({ speed: 0.01 });
      const { revolutions } = await first.status();
      assert.equal(await first.stop(signal), 0);
      const again = (await (await start("--state", state, "--speed", "0.01")).status()).revolutions;
      assert.ok(again >= revolutions && again < revolutions + 10, `${revolutions}, then ${again}`);
    });
  }

  it("serves only the panel while the power is cut, and lets no other site use it either way", async () => {
    const running = await start();
    const foreignStatus = async () =>
      (await post(`${running.url}/sim/control`, { jammed: true }, { Origin: "http://other.example" })).status;
    const deviceStatus = () =>
      fetch(`${running.url}/api/status`).then(
        ({ status }) => status,
        () => undefined,
      );
    const { bootCount } = await running.status();
    assert.equal(await foreignStatus(), 403);
    await running.control({ power: false });
    await until("the device to go dark", async () => (await deviceStatus()) === 503);
    assert.equal(await foreignStatus(), 403);
    await running.control({ power: true });
    await until("the device to boot", async () => (await deviceStatus()) === 200);
    assert.equal((await running.status()).bootCount, bootCount + 1);
  });

  it("is on the simulated Wi-Fi, which refuses a wrong password", async () => {
    const { url } = await start();
    const wifi = async () => JSON.stringify(await (await fetch(`${url}/api/wifi`)).json());
    await until("the network", async () => /"connected".*Workshop/.test(await wifi()));
    await fetch(`${url}/api/settings/network`, {
      method: "PUT",
      headers: { "Content-Type": "application/json", Authorization: `Basic ${btoa(`:${DEMO_PASSWORD}`)}` },
      body: JSON.stringify({ ssid: "Office", password: "not the one" }),
    });
    await until("the refusal", async () => /"retrying".*password/.test(await wifi()));
  });

  it("opens the Modbus port that it prints", async () => {
    const { output } = await start("--modbus-port", "0");
    const socket = connect(Number(/Modbus TCP: +127.0.0.1:(\d+)/.exec(output())[1]), "127.0.0.1");
    socket.write(Buffer.from([0, 1, 0, 0, 0, 6, 1, 4, 0, 0, 0, 1]));
    const [reply] = await once(socket, "data");
    socket.destroy();
    assert.deepEqual([...reply.subarray(7, 9)], [4, 2]);
  });

  it("refuses a busy port before it touches the state", async () => {
    const { port } = new URL((await start()).url);
    const state = scratch.path("untouched");
    for (const flags of [
      ["--port", port],
      ["--port", "0", "--modbus-port", port],
    ]) {
      const { status, stderr } = sim(...flags, "--state", state);
      assert.equal(status, 2);
      assert.match(stderr, new RegExp(`Port ${port} is already in use. Choose another with ${flags.at(-2)},`));
    }
    assert.ok(!existsSync(state));
  });

  it("names the cause of a bad flag or file", () => {
    const config = scratch.write("axis.json", '{ "screw": "SS13-15", "spanMM2": 5 }');
    for (const [flags, cause] of [
      [["--speed", "0"], /--speed must be from 0.01/],
      [["--port", "http"], /--port must be a number/],
      [["--scenario", "jamm"], /nearest is jam/],
      [["--mqtt", "ftp://127.0.0.1"], /--mqtt: /],
      [["--config", config], /axis.json: .*spanMm/],
    ] as const) {
      const { status, stderr } = sim(...flags);
      assert.equal(status, 2);
      assert.match(stderr, cause);
    }
  });

  it("lists the scenarios", () => {
    assert.match(sim("--list-scenarios").stdout, /^jam +The carriage is blocked/m);
  });
});
