import { render } from "preact";

render(<iframe title="The device's page" src="/" width="100%" height="800" />, document.body);
