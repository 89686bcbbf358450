import assert from "node:assert/strict";
import { startXs } from "../support/xs.js";
import { resolveTexts } from "./resolve-text.js";

describe("axis settings on XS", () => {
  let xs;
  before(async () => (xs = await startXs(require.resolve("./resolve-text.ts"))));
  after(() => xs.close());

  it("are read and refused just as on Node", async () => {
    const texts = [
      { screw: "ｓｓ　１３ー１５", THRUSTN: "１０，５ kgf", spanMm: "1 160", name: "搬送 🔧" },
      { screw: "sfs 0825", support: "Fixed Fixed", supportDistanceMm: "0,5 m", endZoneMm: "1e1", forwardOnly: "yes" },
      { screw: { leadMm: ",5", dynamicLoadN: "1.2 kN", grease: "gk" }, thrustN: 50 },
      { screw: "SS13-16" },
      { screw: "SS13-15", spanMm: "1,160" },
      { screw: "SS13-15", trustN: 1 },
      { screw: "🔧".repeat(40) },
    ].map((axis) => JSON.stringify(axis));
    const { value } = await xs.call("resolveTexts", texts);
    assert.deepEqual(value, JSON.parse(JSON.stringify(resolveTexts(texts))));
    assert.equal(value[0].thrustN, 102.969825);
  });

  it("keep nothing of the keys that they refuse", async () => {
    // Each call to the worker keeps a slot or two of its own, so an empty call is the yardstick.
    const growth = async (keyCount) => {
      const before = await xs.liveSlots();
      const texts = Array.from({ length: keyCount }, (_, i) => `{"key${keyCount}-${i}":1}`);
      await xs.call("resolveTexts", texts);
      return (await xs.liveSlots()) - before;
    };
    await growth(1);
    assert.equal(await growth(200), await growth(0));
  });
});
