// The public's page, "Ați simțit cutremurul?". It is bundled apart from the dashboard, to load on a crowded network.

import "./felt.css";

import { render } from "preact";

import { FeltPage } from "./FeltPage";

render(<FeltPage />, document.getElementById("app") ?? document.body);
