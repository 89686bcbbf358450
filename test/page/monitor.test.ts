import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { until } from "../support/until.js";
import { useSimulators } from "./support/simulator.js";
import { MARKUP, SCREENS, useBrowser } from "./support/visit.js";

const hasAlarm = (name, state) => (status) => status.alarms.some((one) => one.alarm === name && one.state === state);

async function downloaded(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
  return { name: download.suggestedFilename(), text: readFileSync(await download.path(), "utf8") };
}

describe("the page of a commissioned device", function () {
  this.timeout(180_000);
  const start = useSimulators();
  const visit = useBrowser();

  /** An axis that has learned its baseline and now stands still, so that nothing changes unless the test does it. */
  async function learnedAxis() {
    const sim = await start("healthy", "--speed", "200");
    await sim.statusWhen("the baseline", ({ status }) => status === "good");
    await halt(sim);
    return sim;
  }

  async function halt(sim) {
    const { simulatedS } = await sim.control({ running: false });
    await until("the stroke to end", async () => (await sim.truth()).simulatedS > simulatedS + 60);
    await sim.control({ speed: 1 });
  }

  for (const screen of Object.keys(SCREENS)) {
    it(`shows an alarm on a ${screen}'s first screen, and takes its acknowledgement`, async () => {
      const sim = await learnedAxis();
      const { page, card, button, heading, inspect, unlock } = await visit(sim.url, screen);
      await heading("Good");
      await card("Lead against baseline").getByRole("img").first().waitFor();
      await inspect("good");

      await sim.control({ running: true, loadSlipPercent: 5, speed: 20 });
      await sim.statusWhen("the slip alarm", hasAlarm("slip", "active"));
      await halt(sim);
      await heading("Out of specification");
      await card("Logs").getByText(/slip/i).first().waitFor();
      assert.match(await card("Status").innerText(), /slipped [345]\.\d.*clean the shaft/s);
      for (const name of ["Rated life", "Slip A → B", "Slip B → A"]) {
        const { y, height } = await card(name).locator("b").first().boundingBox();
        assert.ok(y + height <= page.viewportSize().height, `${name} is below the first screen`);
      }
      await inspect("alarm");

      await button("Acknowledge Slip").click();
      await unlock("not the password");
      await page.locator("dialog input[aria-invalid=true]").waitFor();
      await inspect("wrong-password");
      assert.ok(hasAlarm("slip", "active")(await sim.status()));
      await unlock();
      await card("Alarms").getByText("acknowledged, still present").waitFor();
      assert.ok(hasAlarm("slip", "acknowledged")(await sim.status()));

      await button("Shelve Slip").click();
      await button("Shelve", page.getByRole("dialog")).click();
      await button("Unshelve Slip").waitFor();
      assert.ok((await sim.status()).alarms.find(({ alarm }) => alarm === "slip").shelvedS > 3000);
      assert.match((await downloaded(page, button("Download raw trace"))).text, /shaft/);
    });

    it(`restores a backup on a ${screen}, after it was saved again as UTF-16`, async () => {
      const sim = await learnedAxis();
      await sim.change("/api/settings/axis", { ...(await sim.get("/api/settings/axis")), name: MARKUP }, "PUT");
      const before = await sim.status();
      const { page, card, field, button, heading, inspect, unlock } = await visit(sim.url, screen);
      const backup = await downloaded(page, button("Download backup"));
      assert.match(backup.name, /\.json$/);
      await heading(MARKUP);

      await page.getByRole("button", { name: "Screw replaced" }).click();
      await field("Note \\(optional\\)").fill(MARKUP);
      await inspect("screw-replaced");
      assert.equal((await sim.status()).revolutions, before.revolutions);
      await button("Restart life at zero").click();
      await unlock();
      await heading("Function check");
      await button("Service").click();
      assert.equal(await card("Logs").locator("q").textContent(), MARKUP);
      assert.equal((await sim.status()).revolutions, 0);
      await inspect("learning");

      const choose = (buffer) =>
        page.getByLabel("Restore a backup").setInputFiles({ name: "old.json", mimeType: "application/json", buffer });
      await choose(Buffer.from(backup.text.slice(0, -40)));
      await button("Replace and restore").click();
      await page.getByRole("dialog").getByRole("alert").waitFor();
      await inspect("restore-refused");
      await button("Cancel").click();
      assert.equal((await sim.status()).revolutions, 0);

      await choose(Buffer.from(`\ufeff${backup.text}`, "utf16le"));
      await button("Replace and restore").click();
      await heading("Backup restored");
      await button("Close").click();
      await heading("Good");
      const after = await sim.status();
      assert.deepEqual(
        [after.revolutions, after.directions.AB.baselineMm],
        [before.revolutions, before.directions.AB.baselineMm],
      );
    });
  }

  it("says when its data is stale, and recovers by itself", async () => {
    const sim = await learnedAxis();
    const { card, heading, inspect } = await visit(sim.url, "phone");
    await heading("Good");
    await sim.control({ power: false });
    await heading("No connection");
    assert.match(await card("Status").innerText(), /stale; its last status was “Good”/);
    await inspect("stale");
    await sim.control({ power: true });
    await heading("Good");
  });

  it("gives up a request that hangs, and asks less often from a hidden tab", async () => {
    const sim = await start("healthy");
    const { page, heading } = await visit(sim.url, "phone");
    await page.clock.install();
    await page.reload();
    await heading("Function check");
    await new Promise((hung) => page.route("**/api/status", hung, { times: 1 }));
    await page.clock.runFor(5500);
    await heading("No connection");
    await page.clock.runFor(3000);
    await heading("Function check");

    await page.evaluate(`{
      Object.defineProperty(document, "hidden", { value: true });
      const realFetch = fetch;
      window.askedAtMs = [];
      window.fetch = (path, init) => (path === "/api/status" && askedAtMs.push(Date.now()), realFetch(path, init));
    }`);
    const [first, second] = await until("two polls", async () => {
      await page.clock.runFor(500);
      return page.evaluate("askedAtMs.length > 1 && askedAtMs");
    });
    assert.ok(second - first >= 7000, `${second - first} ms`);
  });

  it("offers a new password after a long press has cleared the old one", async () => {
    const sim = await start("healthy", "--speed", "20");
    await sim.control({ button: true });
    await until("the long press", async () => !(await sim.get("/api/access")).passwordSet);
    await sim.control({ button: false });
    const { page, button, inspect } = await visit(sim.url, "phone");
    await button("Set a password").waitFor();
    await inspect("no-password");
    await button("Set a password").click();
    await page.getByLabel("New password").fill("short");
    await page.getByLabel("Repeat the password").fill("short");
    await button("Set password").click();
    await page.locator("[name=password][aria-invalid=true]").waitFor();
    await page.getByLabel("New password").fill("long enough");
    await page.getByLabel("Repeat the password").fill("long enough");
    await button("Set password").click();
    await button("Set a password").waitFor({ state: "detached" });
    assert.deepEqual(await sim.get("/api/access"), { passwordSet: true });
  });

  it("asks for one thing at a time, and leaves focus and the screen reader alone while figures change", async () => {
    const sim = await learnedAxis();
    await sim.control({ running: true, speed: 20 });
    const { page, card, button, heading } = await visit(sim.url, "desktop");
    await page.addInitScript(`{
      const realFetch = fetch;
      let open = 0;
      window.mostOpen = 0;
      window.fetch = (...args) => ((mostOpen = Math.max(mostOpen, ++open)), realFetch(...args).finally(() => open--));
    }`);
    await page.reload();
    await heading("Good");
    await page.evaluate(`{
      window.spoken = 0;
      for (const region of document.querySelectorAll("[role=status], [role=alert], [aria-live]")) {
        new MutationObserver(() => spoken++).observe(region, { subtree: true, childList: true, characterData: true });
      }
    }`);
    await button("Months").press("Enter");
    for (let polls = 0; polls < 2; polls++) {
      const shown = await card("Life in detail").innerText();
      await until("new figures", async () => (await card("Life in detail").innerText()) !== shown);
    }
    assert.deepEqual(await page.evaluate("[mostOpen, spoken, document.activeElement.textContent]"), [1, 0, "Months"]);
    assert.match((await downloaded(page, button("Export CSV"))).name, /days.*\.csv$/);
  });
});
