import assert from "node:assert/strict";
import { duration, fixed, lifePercent, timeLeft, turns, when } from "../../src/page/ui/format.js";

const plain = (text) => text.replaceAll("\u00a0", " ");

describe("figures on the page", () => {
  it("groups thousands but not decimals, and shows no negative zero", () => {
    assert.equal(plain(fixed(1234567.1234, 4, "mm")), "1 234 567.1234 mm");
    assert.equal(fixed(-0.004, 2), "0.00");
    assert.equal(fixed(-0.04, 2), "−0.04");
    assert.equal(fixed(null, 2, "mm"), "–");
  });

  it("keeps huge and tiny totals readable", () => {
    assert.equal(plain(turns(186_588_921)), "187 million");
    assert.equal(plain(turns(2 ** 33)), "8 590 million");
    assert.equal(plain(lifePercent(0.00000946)), "0.0009 %");
    assert.equal(plain(lifePercent(0.99999)), "99.9 %");
    assert.equal(plain(lifePercent(1.234)), "123 %");
  });

  it("picks a unit of time that suits the size", () => {
    const shown = [12, 600, 7200, 5 * 86_400, 1e8, 1e10].map((seconds) => plain(duration(seconds)));
    assert.deepEqual(shown, ["12 s", "10 min", "2 h", "5 days", "3.2 years", "over 100 years"]);
  });

  it("gives the time left in the best measure known", () => {
    const remaining = { revolutions: 1e6, km: 15, runningHours: 26, days: 9 };
    assert.equal(plain(timeLeft(remaining)), "9 days");
    assert.equal(plain(timeLeft({ ...remaining, days: null })), "26.0 h");
    assert.equal(plain(timeLeft({ ...remaining, days: null, runningHours: null })), "15.0 km");
  });

  it("dates a row from before the clock was set by its age", () => {
    assert.equal(plain(when({ timeS: 100, unixS: null }, { timeS: 7300, unixS: 1.8e9 })), "2 h ago");
  });
});
