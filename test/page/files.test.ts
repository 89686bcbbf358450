import assert from "node:assert/strict";
import { readJsonText } from "../../src/page/device/files.js";

const read = (...parts) => readJsonText(new File(parts, "axis.json"));
const named = (hex) => read('{"name":"', Buffer.from(hex, "hex"), '"}');

describe("reading a chosen JSON file", () => {
  it("gives the same text however it was saved", async () => {
    const text = '{"name":"搬送"}';
    for (const saved of [text, `\ufeff${text}`]) {
      assert.equal(await read(saved), text);
      assert.equal(await read(Buffer.from(saved, "utf16le")), text);
      assert.equal(await read(Buffer.from(saved, "utf16le").swap16()), text);
    }
    assert.equal(await named("94c09197"), text);
  });

  it("refuses other code pages, which would read as the wrong Japanese", async () => {
    const windows1252 = "4be473";
    const cp949 = "8c63b9c0";
    for (const hex of [windows1252, cp949]) await assert.rejects(named(hex), /axis\.json is not text in UTF-8/);
  });
});
