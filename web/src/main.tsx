import "leaflet/dist/leaflet.css";
import "./styles/base.css";
import "./styles/shell.css";
import "./styles/panels.css";
import "./styles/checks.css";
import "./styles/map.css";
import "./styles/print.css";

import { render } from "preact";

import { App } from "./shell/App";

render(<App />, document.getElementById("app") ?? document.body);
