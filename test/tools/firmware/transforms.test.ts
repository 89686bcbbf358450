import assert from "node:assert/strict";
import { runInNewContext } from "node:vm";
import ts from "typescript";
import { freezeConstants, sharePrivateMethods } from "../../../tools/firmware/transforms.js";

function transformed(source, transformer) {
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 };
  return ts.transpileModule(source, { compilerOptions, transformers: { after: [transformer] } }).outputText;
}

describe("the firmware's transforms", () => {
  it("freezes constants, classes and generators, and no plain function", () => {
    const source = "export const A = [], { b: [B] } = x; class C {} function* d() {} function e() { const f = {}; }";
    const frozen = [...transformed(source, () => freezeConstants).matchAll(/Object\.freeze\((\w+), true\)/g)];
    assert.deepEqual(
      frozen.map(([, name]) => name),
      ["A", "B", "C", "d"],
    );
  });

  it("shares private methods and accessors, keeps private fields, and lets no subclass override them", () => {
    const source = `
      class Base { #n = 2; get #twice() { return 2 * this.#n; } #name() { return "base" + this.#twice; }
        fromBase() { return [this].map((it) => it.#name())[0]; } }
      class Derived extends Base { #name() { return "derived"; } both() { return this.fromBase() + this.#name(); } }
      new Derived().both();`;
    const script = transformed(source, sharePrivateMethods);
    assert.deepEqual([...new Set(script.match(/#\w+/g))], ["#n"]);
    assert.equal(runInNewContext(script), "base4derived");
  });
});
