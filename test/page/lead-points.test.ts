import assert from "node:assert/strict";
import { strokePoints, summaryPoints } from "../../src/page/chart/lead-points.js";

describe("the lead chart's points", () => {
  it("keeps one direction's strokes, unmeasured ones included", () => {
    const rows = [
      { direction: "AB", leadMm: 14.85, slipPercent: 1, referenceLeadMm: 15 },
      { direction: "BA", leadMm: 15.1, slipPercent: 0, referenceLeadMm: 15.1 },
      { direction: "AB", leadMm: null, slipPercent: null, referenceLeadMm: 15 },
    ];
    assert.deepEqual(
      strokePoints(rows, "AB", (_, later) => later),
      [
        { x: 1, leadMm: 14.85, slipPercent: 1, baselineMm: 15 },
        { x: 0, leadMm: null, slipPercent: null, baselineMm: 15 },
      ],
    );
  });

  it("recovers a period's baseline and worst lead from its slip", () => {
    const rows = [
      { timeS: 0, AB: { leadMm: null, slipPercent: null, worstSlipPercent: null } },
      { timeS: 3600, AB: { leadMm: 12, slipPercent: 25, worstSlipPercent: 50 } },
    ];
    assert.deepEqual(
      summaryPoints(rows, "AB", (row) => row.timeS),
      [{ x: 3600, leadMm: 12, slipPercent: 25, baselineMm: 16, worstLeadMm: 8 }],
    );
  });
});
