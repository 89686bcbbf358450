import assert from "node:assert/strict";
import { ALARM_CHANGES } from "../../src/events.js";
import { accessSection } from "../../src/net/api/access.js";
import { mqttSection } from "../../src/net/mqtt/settings.js";
import { axisSection } from "../../src/settings/axis.js";
import { InputError } from "../../src/settings/section.js";
import { EVENTS } from "../../src/storage/layout.js";
import { BROKER, PASSWORD_HASH } from "../support/full-ledger.js";
import { LedgerRig, SECTIONS } from "../support/ledger-rig.js";

describe("the ledger", () => {
  it("gives back totals, baselines, settings and an unacknowledged alarm after a cut", () => {
    const rig = new LedgerRig().setUp().shuttle(12).shuttle(1, { extraTurns: 2 }).shuttle(12).wait(5);
    const { life, directions, alarms } = rig.monitor.snapshot();
    const axis = rig.ledger.settings.get(axisSection);
    const after = rig.boot().monitor.snapshot();
    assert.deepEqual([after.life, after.alarms], [life, alarms]);
    assert.deepEqual(after.directions.AB.learnedLeadsMm, directions.AB.learnedLeadsMm);
    assert.deepEqual(rig.ledger.settings.get(axisSection), axis);
    assert.equal(rig.alarm("slip"), "returned");
  });

  it("keeps a total exact past 2^32 turns", () => {
    const rig = new LedgerRig().setUp();
    rig.monitor.restore({ ...rig.monitor.snapshot(), life: { ...rig.life, revolutions: 2 ** 32 + 0.5 } });
    assert.equal(rig.shuttle(1).wait(5).boot().life.revolutions, 2 ** 32 + 0.5 + rig.turns);
  });

  it("has a number for every change of an alarm", () => {
    assert.deepEqual(
      ALARM_CHANGES.filter((change) => !EVENTS.includes(change)),
      [],
    );
  });
});

describe("saved settings", () => {
  it("keep a secret that is left out, and take one given in any case", () => {
    const { settings } = new LedgerRig().ledger;
    settings.set(mqttSection, BROKER);
    assert.equal(settings.set(mqttSection, { url: BROKER.url, username: "other" }).password, BROKER.password);
    assert.equal(settings.set(mqttSection, { url: BROKER.url, username: "other", Password: "new" }).password, "new");
  });

  it("stay as they were when new ones are refused", () => {
    const rig = new LedgerRig().setUp();
    const before = rig.ledger.settings.get(axisSection);
    assert.throws(() => rig.setUp({ thrustN: -1 }), InputError);
    assert.equal(rig.ledger.settings.get(axisSection), before);
  });

  it("forget a section that is reset, in both copies", () => {
    const rig = new LedgerRig();
    rig.ledger.settings.set(accessSection, PASSWORD_HASH);
    rig.ledger.settings.reset(accessSection);
    assert.equal(rig.boot().ledger.settings.get(accessSection), undefined);
    assert.ok(![...rig.flash.values.values()].some((bytes) => Buffer.from(bytes).includes(PASSWORD_HASH.hash)));
  });

  it("carry along a section that this release does not have", () => {
    const rig = new LedgerRig();
    rig.ledger.settings.set(mqttSection, BROKER);
    rig.sections = [axisSection];
    assert.equal(rig.boot().setUp().problem, null);
    rig.sections = SECTIONS;
    assert.equal(rig.boot().ledger.settings.get(mqttSection).password, BROKER.password);
  });

  it("report and keep a section with a key from a newer release, until it is set again", () => {
    const newer = { ...mqttSection, parse: () => ({ ...BROKER, tls: true }) };
    const rig = new LedgerRig(undefined, [axisSection, newer]);
    rig.ledger.settings.set(newer, {});
    rig.sections = SECTIONS;
    assert.match(rig.boot().setUp().boot().wait(1).problem, /mqtt settings are not in use.*"tls"/);
    assert.equal(rig.alarm("storage"), "active");
    rig.ledger.settings.set(mqttSection, BROKER);
    assert.equal(rig.wait(1).alarm("storage"), "returned");
  });
});
