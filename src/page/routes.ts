/** The views. They are told apart by the address's fragment, so the device has one page to serve. */
import { useEffect, useState } from "preact/hooks";

export const MONITOR = "#/";
export const SETTINGS = "#/settings";
export const SENSORS = "#/sensors";
export const SETUP = "#/setup";

export function useRoute(): string {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    onhashchange = () => {
      setHash(location.hash);
      scrollTo(0, 0);
    };
  }, []);
  return [SETTINGS, SENSORS, SETUP].includes(hash) ? hash : MONITOR;
}
