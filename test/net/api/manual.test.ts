import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PortableDevice } from "../http/portable-device.js";

const MANUAL = readFileSync(join(__dirname, "../../../docs/api.md"), "utf8");

describe("docs/api.md", () => {
  it("names every field of the status and the logs", () => {
    const client = new PortableDevice().connect();
    const named = new Set(MANUAL.match(/`[^`\n]+`/g).flatMap((code) => code.match(/\w+/g) ?? []));
    const logs = ["history?range=strokes", "history?range=days", "events", "service"];
    for (const route of ["status", "plant", ...logs]) {
      JSON.parse(client.request("GET", `/api/${route}`).text, function (key, value) {
        assert.ok(key === "" || Array.isArray(this) || named.has(key), `${key} of /api/${route} is not documented`);
        return value;
      });
    }
  });
});
