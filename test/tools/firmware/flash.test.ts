// The SDK and ESP-IDF are stood in for by scripts that note how they were called.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { BUILD, ROOT } from "../../../tools/firmware/paths.js";
import { outputFolder, sdkProblem } from "../../../tools/firmware/sdk.js";
import { scratchFolder } from "../../support/scratch.js";

describe("npm run firmware", function () {
  this.timeout(240_000);
  const folder = scratchFolder();
  const toolsFolder = `sdk/build/bin/${process.platform === "darwin" ? "mac" : "lin"}/release`;

  function install(name, text = "") {
    mkdirSync(dirname(folder.path(name)), { recursive: true });
    writeFileSync(folder.path(name), text);
    chmodSync(folder.path(name), 0o755);
  }

  function firmware(parameters, env = {}) {
    const command = ["-r", "ts-node/register", "tools/firmware/flash.ts", ...parameters];
    return spawnSync(process.execPath, command, {
      cwd: ROOT,
      env: { PATH: "/usr/bin:/bin", ...env },
      encoding: "utf8",
    });
  }

  it("says everything that is missing at once", () => {
    const { status, stderr } = firmware([]);
    assert.equal(status, 2);
    assert.match(stderr, /--chip.*\nMODDABLE is not set.*\nIDF_PATH is not set.*\n.*--port/);
  });

  it("refuses a risky pin by name", () => {
    const { status, stderr } = firmware(["--chip", "esp32", "--end-a", "36"]);
    assert.equal(status, 2);
    assert.match(stderr, /--end-a: on the ESP32, GPIO 36/);
  });

  it("tells a wrong folder, an old SDK and unbuilt tools apart", () => {
    assert.match(sdkProblem(folder.path("other")), /does not hold the Moddable SDK/);
    install("other/tools/VERSION", "8.1.9");
    assert.match(sdkProblem(folder.path("other")), /version 8.1.9. Slipwatch needs 8.2 or later/);
    install("other/tools/VERSION", "10.0.0\n");
    assert.match(sdkProblem(folder.path("other")), /tools are not built/);
  });

  describe("with everything installed", () => {
    const image = join(outputFolder("bin", "esp32", "esp32s3"), "xs_esp32.bin");
    const env = () => ({
      MODDABLE: folder.path("sdk"),
      IDF_PATH: folder.path("idf"),
      PATH: `${folder.path("idf/tools")}:/usr/bin:/bin`,
    });
    before(() => {
      install("sdk/tools/VERSION", "8.2.3");
      for (const name of ["port", "idf/tools/idf.py", "idf/tools/xtensa-esp32s3-elf-gcc"]) install(name);
      const script = `echo "$UPLOAD_PORT $*" >> ${folder.path("calls")}; mkdir -p ${dirname(image)}; touch ${image}`;
      install(`${toolsFolder}/mcconfig`, `#!/bin/sh\n${script}\n`);
    });
    after(() => rmSync(image, { force: true }));

    it("names a missing compiler and a port that is not there", () => {
      const { stderr } = firmware(["--chip", "esp32c3", "--port", folder.path("unplugged")], env());
      assert.match(stderr, /lacks riscv32-esp-elf-gcc.*\nThere is no serial port .*unplugged/);
    });

    it("builds a release with the chosen pins, then flashes it to that port", () => {
      const { status, stdout, stderr } = firmware(
        ["--chip", "esp32s3", "--port", folder.path("port"), "--shaft", "15"],
        env(),
      );
      assert.equal(status, 0, stderr);
      assert.match(stdout, /GPIO 15 +the shaft sensor/);
      const target = join(BUILD, "targets", "esp32s3");
      const call = (goal) =>
        `${folder.path("port")} -p esp32:${target} -o ${BUILD} -m -t ${goal} ${ROOT}/manifest.json\n`;
      assert.equal(readFileSync(folder.path("calls"), "utf8"), call("build") + call("deploy"));
      const { build, defines } = JSON.parse(readFileSync(join(target, "manifest.json"), "utf8"));
      assert.deepEqual([build.ESP32_SUBCLASS, defines.pins.shaft, defines.pins.endA], ["esp32s3", 15, 5]);
    });
  });
});
