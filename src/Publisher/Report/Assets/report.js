import { byId } from "./dom.js";
import { createModelView } from "./model-view.js";

const showModel = createModelView(byId("model-fit"), byId("model-detail"), { complete: true });
showModel(JSON.parse(byId("picture").textContent));
