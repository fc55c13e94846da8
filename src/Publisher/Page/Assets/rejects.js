import { el, empty } from "./dom.js";
import { utcTime } from "./format.js";

export const rejectList = rejects => rejects.length
  ? el("ul", { tabindex: 0, "aria-label": "Recent rejects" }, rejects.map(reject => el("li",
    el("p", reject.reason),
    el("p.muted", `${utcTime(reject.time)} · ${reject.topic}, partition ${reject.partition}, offset ${reject.offset}`))))
  : empty("Nothing has been refused.");
