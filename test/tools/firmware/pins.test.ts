import assert from "node:assert/strict";
import { CHIPS } from "../../../tools/firmware/chips.js";
import { choosePins, NOT_WIRED, ROLE_NAMES } from "../../../tools/firmware/pins.js";

describe("choosing pins", () => {
  for (const chip of CHIPS) {
    it(`has a default for every role on ${chip} that passes its own rules`, () => {
      assert.deepEqual(Object.keys(choosePins(chip)), ROLE_NAMES);
    });
  }

  it("takes a pin as people write it, and leaves the others", () => {
    const pins = choosePins("esp32", { shaft: "GPIO34", endA: "35", dir: "None", ledRed: "io26" });
    assert.deepEqual(pins, { ...choosePins("esp32"), shaft: 34, endA: 35, dir: NOT_WIRED, ledRed: 26 });
  });

  it("lets two pins be swapped", () => {
    assert.equal(choosePins("esp32", { shaft: "33", endA: "32" }).shaft, 33);
  });

  const refusals = [
    ["esp32", { shaft: "12" }, /--shaft: on the ESP32, GPIO 12 is a strapping pin.*Choose from 4, 13, 14, 18/],
    ["esp32", { endA: "6" }, /--end-a: .*GPIO 6 is wired to the flash/],
    ["esp32", { endB: "36" }, /GPIO 36 sees false edges/],
    ["esp32", { endB: "39" }, /GPIO 39 sees false edges/],
    ["esp32", { button: "34" }, /GPIO 34 is an input only, and has no pull-up/],
    ["esp32", { ledRed: "35" }, /GPIO 35 is an input only/],
    ["esp32", { relayFault: "14" }, /--relay-fault: .*GPIO 14 goes high during boot/],
    ["esp32", { shaft: "24" }, /GPIO 24 is not a pin/],
    ["esp32s3", { shaft: "46" }, /ESP32-S3, GPIO 46 is a strapping pin/],
    ["esp32s3", { shaft: "36" }, /GPIO 36 is wired to the PSRAM/],
    ["esp32c3", { button: "9" }, /ESP32-C3, GPIO 9 is a strapping pin/],
    ["esp32c3", { dir: "14" }, /GPIO 14 is wired to the flash/],
    [
      "esp32c3",
      { ledSingle: "0" },
      /--led-single: GPIO 0 is also the pin for the shaft sensor. Move that with --shaft/,
    ],
    ["esp32", { shaft: "none" }, /the shaft sensor needs a pin/],
    ["esp32", { shaft: "D4" }, /--shaft takes a GPIO number or "none", not "D4"/],
  ] as const;
  for (const [chip, changes, message] of refusals) {
    it(`refuses ${JSON.stringify(changes)} on ${chip}`, () => {
      assert.throws(() => choosePins(chip, changes), message);
    });
  }
});
