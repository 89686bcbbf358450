/** The comment lines that the device writes into a trace and `slipwatch replay` looks for. */
export const LOST_MARK = "# slipwatch: edges lost";
