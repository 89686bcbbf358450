import assert from "node:assert/strict";
import { judgeTrip } from "../../src/page/setup/wiring.js";

function live(changes = {}, levels = {}) {
  const rest = { rpm: 0, shaft: false, endA: false, endB: false, dir: false, heading: null, position: null };
  return { ...rest, ...levels, changes: { shaft: 10, endA: 10, endB: 10, dir: 10, ...changes } };
}

const judge = (input, atRest, now, passed = []) => judgeTrip(input, atRest, now, passed);

describe("judging a sensor tripped by hand", () => {
  it("waits while the hand is still there", () => {
    assert.deepEqual(judge("endA", live(), live({ endA: 11 }, { endA: true })), { kind: "waiting" });
  });

  it("passes a trip that came and went between two polls", () => {
    assert.deepEqual(judge("endA", live(), live({ endA: 12 })), { kind: "working" });
  });

  it("calls an input inverted if it was on at rest, whatever it reads at the poll", () => {
    assert.deepEqual(judge("endB", live({}, { endB: true }), live({ endB: 13 })), { kind: "inverted" });
  });

  it("does not call an open wire inverted", () => {
    assert.deepEqual(judge("endB", live({}, { endB: true }), live({}, { endB: true })), { kind: "waiting" });
  });

  it("names the input that answered instead", () => {
    assert.deepEqual(judge("shaft", live(), live({ endB: 12 })), { kind: "swapped", with: "endB" });
  });

  it("takes no notice of a sensor that has passed and is tripped once more", () => {
    assert.deepEqual(judge("endB", live(), live({ endA: 12 }), ["endA"]), { kind: "waiting" });
  });

  it("allows for the shaft turning when the carriage is pushed to an end", () => {
    assert.deepEqual(judge("endA", live(), live({ endA: 12, shaft: 90 })), { kind: "working" });
    assert.deepEqual(judge("endA", live(), live({ endB: 12, shaft: 90 })), { kind: "swapped", with: "endB" });
  });
});
