import assert from "node:assert/strict";
import { RING_WORDS } from "../../src/recorder/edge-ring.js";
import { startXs } from "../support/xs.js";
import * as onNode from "./on-xs.js";

const BUDGET_BYTES = 8192;
const SLOT_BYTES = 16;
/** The frozen baselines: 24 numbers of up to 22 characters, and their keys. */
const LEARNED_BYTES = 640;

describe("the edge recorder on XS", () => {
  let xs;
  before(async () => (xs = await startXs(require.resolve("./on-xs.ts"))));
  after(() => xs.close());

  it("freezes within its share of memory, and gives the same download as on Node", async () => {
    const slotsBefore = await xs.liveSlots();
    await xs.call("create");
    await xs.call("spin");
    const slots = (await xs.liveSlots()) - slotsBefore;
    const bytes = RING_WORDS * Uint32Array.BYTES_PER_ELEMENT + slots * SLOT_BYTES + LEARNED_BYTES;
    assert.ok(bytes <= BUDGET_BYTES, `${slots} slots, ${bytes} bytes`);

    onNode.create();
    onNode.spin();
    assert.match(onNode.download(), /frozen by: jam/);
    assert.equal((await xs.call("download")).value, onNode.download());
  });
});
