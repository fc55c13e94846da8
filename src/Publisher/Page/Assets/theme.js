import { redrawCharts } from "./chart.js";

const storageKey = "lsv-theme";

/**
 * Follows the system's theme unless the user picks one, which is remembered where the browser allows.
 * @type {(select: HTMLInputElement) => void}
 */
export function startThemePicker(select) {
  const apply = () => {
    document.documentElement.style.colorScheme = select.value;
    redrawCharts();
  };
  select.addEventListener("change", () => {
    apply();
    storage()?.setItem(storageKey, select.value);
  });
  select.value = storage()?.getItem(storageKey) ?? "";
  apply();
}

function storage() {
  try {
    return localStorage;
  } catch {
    return null;
  }
}
