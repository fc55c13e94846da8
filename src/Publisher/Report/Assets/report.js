import { byId } from "./dom.js";
import { createModelView } from "./model-view.js";

const reportView = createModelView(byId("headline"), byId("model"), { complete: true });
reportView.show(JSON.parse(byId("picture").textContent));
reportView.showTouchGaps(JSON.parse(byId("touch-gaps").textContent));
