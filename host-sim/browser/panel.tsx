/** The simulator's panel: controls for the modelled machine, beside the device's own page. */
import { type JSX, render } from "preact";
import { usePolled } from "../../src/page/device/polling.js";
import { Notice, TopBar } from "../../src/page/ui/layout.js";
import type { Truth } from "../sim/panel-types.js";
import { DeviceControls, FaultControls, MachineControls, WiringControls } from "./panel-controls.js";
import { TruthCard } from "./panel-truth.js";
import "./panel.css";

const TRUTH_INTERVAL_MS = 300;

function Panel(): JSX.Element {
  const { data: truth, problem } = usePolled<Truth>("/sim/truth", TRUTH_INTERVAL_MS);
  return (
    <div class="panel">
      <div class="controls">
        <TopBar subject="Simulator" />
        <main>
          {problem && <Notice tone="failure">The simulator is not answering. Has it been stopped?</Notice>}
          {truth && (
            <>
              <TruthCard truth={truth} />
              <FaultControls truth={truth} />
              <MachineControls truth={truth} />
              <DeviceControls truth={truth} />
              <WiringControls truth={truth} />
            </>
          )}
        </main>
      </div>
      <aside aria-label="The device">
        <iframe title="The device’s page" src="/" />
      </aside>
    </div>
  );
}

render(<Panel />, document.body.appendChild(document.createElement("div")));
