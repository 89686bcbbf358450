import type { JSX } from "preact";
import { change } from "../device/access.js";
import { usePolled } from "../device/polling.js";
import { ActionButton } from "../ui/action.js";
import { TextField } from "../ui/fields.js";
import { useForm, type Values } from "../ui/form.js";
import { Notice } from "../ui/layout.js";
import { saveSection } from "./section.js";

const WIFI_INTERVAL_MS = 2000;
const STRONG_DBM = -60;
const FAIR_DBM = -75;

export interface NetworkSettings {
  readonly ssid?: string;
}

export interface WifiStatus {
  readonly state: string;
  readonly problem: string | null;
  readonly ssid: string | null;
  readonly address: string | null;
  readonly hostname: string;
  readonly networks: readonly { readonly ssid: string; readonly rssi: number; readonly secure: boolean }[];
}

export function useWifi(): WifiStatus | undefined {
  return usePolled<WifiStatus>("/api/wifi", WIFI_INTERVAL_MS).data;
}

export function scan(): Promise<unknown> {
  return change("/api/wifi/scan");
}

/** The saved password is never sent to the page, so a blank one keeps it unless the network is another. */
export function saveNetwork(values: Values, saved: NetworkSettings | null): Promise<unknown> {
  const password = values.password || (values.ssid === saved?.ssid ? undefined : "");
  return saveSection("network", { ...values, password });
}

export function WifiState({ wifi }: { wifi: WifiStatus | undefined }): JSX.Element {
  const describe = ({ ssid, address, hostname, problem }: WifiStatus): JSX.Element => {
    if (problem) return <Notice tone="out-of-specification">{problem}</Notice>;
    if (!address)
      return (
        <Notice>Joining “{ssid}”… If your phone drops off, join the device’s access point again and reload.</Notice>
      );
    return (
      <Notice tone="good">
        Connected to “{ssid}”. On that network this page is at <b>http://{hostname}.local</b> or <b>http://{address}</b>
        .
      </Notice>
    );
  };
  return (
    <div class="stack" aria-live="polite">
      {wifi?.ssid && describe(wifi)}
    </div>
  );
}

export function WifiFields({
  wifi,
  saved,
}: {
  wifi: WifiStatus | undefined;
  saved: NetworkSettings | null;
}): JSX.Element {
  const { values, set } = useForm();
  const unchanged = Boolean(saved?.ssid) && values.ssid === saved?.ssid;
  return (
    <>
      <div class="networks" role="group" aria-label="Networks in range">
        {wifi?.networks.map(({ ssid, rssi, secure }) => (
          <button key={ssid} type="button" aria-pressed={ssid === values.ssid} onClick={() => set({ ssid })}>
            {ssid}{" "}
            <small>
              {rssi > STRONG_DBM ? "strong" : rssi > FAIR_DBM ? "fair" : "weak"}
              {!secure && ", open"}
            </small>
          </button>
        ))}
        <ActionButton run={scan}>Look for networks</ActionButton>
      </div>
      <div class="fields">
        <TextField name="ssid" label="Network name" hint="2.4 GHz only." />
        <TextField name="password" label="Wi-Fi password" secret="off" placeholder={unchanged ? "Unchanged" : ""} />
      </div>
      <details>
        <summary>Host name and time server</summary>
        <div class="fields">
          <TextField name="hostname" label="Host name" placeholder={wifi?.hostname} />
          <TextField name="timeServer" label="Time server" hint="Only dates in the logs depend on it." />
        </div>
      </details>
    </>
  );
}
