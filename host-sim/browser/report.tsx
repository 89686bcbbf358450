import { render } from "preact";

render(<pre>{document.getElementById("report-data")?.textContent}</pre>, document.body);
