import { Fields } from "../../settings/fields.js";
import type { RawSettings, Section } from "../../settings/section.js";

export interface ModbusSettings {
  readonly enabled: boolean;
  readonly port: number;
}

const STANDARD_PORT = 502;

function parseModbus(raw: RawSettings): ModbusSettings {
  const fields = new Fields(raw, ["enabled", "port"]);
  return {
    enabled: fields.boolean("enabled") ?? true,
    port: fields.wholeNumber("port", { min: 1, max: 65_535 }) ?? STANDARD_PORT,
  };
}

export const modbusSection: Section<ModbusSettings> = {
  name: "modbus",
  secrets: [],
  initial: undefined,
  parse: parseModbus,
};
