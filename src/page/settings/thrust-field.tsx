import type { JSX } from "preact";
import { TextField } from "../ui/fields.js";
import { useForm } from "../ui/form.js";

/** A phone's number pad has no letters, so kgf can be chosen as well as typed. */
export function ThrustField({ hint }: { hint?: string }): JSX.Element {
  const { values, set } = useForm();
  const unit = (
    <select
      aria-label="Unit of thrust"
      value={String(values.thrustUnit ?? "N")}
      onInput={(event) => set({ thrustUnit: event.currentTarget.value })}
    >
      <option>N</option>
      <option>kgf</option>
    </select>
  );
  return <TextField name="thrustN" label="Thrust" unit="" suffix={unit} hint={hint} />;
}
