import assert from "node:assert/strict";
import { useSimulators } from "./support/simulator.js";
import { useBrowser } from "./support/visit.js";

describe("the settings", function () {
  this.timeout(180_000);
  const start = useSimulators();
  const visit = useBrowser();

  it("marks the field that the device refuses, and keeps what was typed elsewhere", async () => {
    const sim = await start("healthy");
    const { page, field, button, inspect, unlock } = await visit(`${sim.url}/#/settings`, "desktop");
    await field("Axis name").fill("Half typed");
    await inspect("settings-axis");
    await button("Plant").click();
    await field("Broker").fill("127.0.0.1:1883");
    await page.getByText("Topics and interval").click();
    await field("Topic prefix").fill("plant/#");
    await page.getByText("Topics and interval").click();
    await button("Save MQTT").click();
    await unlock();
    await page.getByText("Topic prefix must not have + or #").waitFor();
    assert.equal(await page.evaluate("document.activeElement.matches('[name=topicPrefix][aria-invalid=true]')"), true);
    await inspect("settings-plant");

    await field("Topic prefix").fill("plant/line-2");
    await button("Save MQTT").click();
    await page.getByText("MQTT settings saved").waitFor();
    await field("Port").fill("５０２０");
    await button("Save Modbus TCP").click();
    await page.getByText("Modbus TCP settings saved").waitFor();
    await button("Network").click();
    await field("Other names").fill("feeder.plant.example, feeder");
    await button("Save names").click();
    await page.getByText("Names saved").waitFor();
    const { enabled, url, topicPrefix } = await sim.get("/api/settings/mqtt");
    assert.deepEqual([enabled, url, topicPrefix], [false, "mqtt://127.0.0.1:1883", "plant/line-2"]);
    assert.deepEqual(await sim.get("/api/settings/modbus"), { enabled: false, port: 5020 });
    assert.deepEqual(await sim.get("/api/settings/http"), { hostnames: ["feeder.plant.example", "feeder"] });
    await button("Axis").click();
    assert.equal(await field("Axis name").inputValue(), "Half typed");
  });

  it("asks before a change discards the baseline, and asks for a changed password after a restart", async () => {
    const sim = await start("healthy");
    const { page, field, button, inspect, unlock } = await visit(`${sim.url}/#/settings`, "phone");
    await button("Password").click();
    await page.getByLabel("New password").fill("another password");
    await page.getByLabel("Repeat the password").fill("another passwort");
    await button("Change password").click();
    await page.getByText("The two passwords differ").waitFor();
    await inspect("settings-password");
    await page.getByLabel("Repeat the password").fill("another password");
    await button("Change password").click();
    await unlock();
    await page.getByText("Password changed").waitFor();

    const { bootCount, axis } = await sim.status();
    await button("Axis").click();
    await field("Span").fill("1 m");
    await button("Save axis").click();
    await button("Cancel").click();
    assert.equal((await sim.status()).axis.spanMm, axis.spanMm);
    await sim.control({ power: false });
    await sim.control({ power: true });
    await sim.statusWhen("the restart", (status) => status.bootCount > bootCount);
    await button("Save axis").click();
    await button("Discard and save").click();
    await unlock("another password");
    await page.getByText("Axis settings saved").waitFor();
    assert.equal((await sim.status()).axis.spanMm, 1000);
  });
});
