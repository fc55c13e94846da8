const defaultPatienceMs = 30_000;

/** After a failure a route is asked again this soon, however seldom it is otherwise. */
const failureRestMs = 2000;

/**
 * The JSON that a route answers. Throws an Error in plain words, with the HTTP `status` if there was an answer.
 * @param {string} path
 * @param {{ body?: object, method?: string, headers?: Record<string, string>, patienceMs?: number }} options
 */
export async function request(path, { body, method = body ? "POST" : "GET", headers, patienceMs } = {}) {
  let response, text;
  try {
    // Relative, for a proxy's path prefix; from the origin, since fetch refuses a URL with a password.
    response = await fetch(new URL(path, location.origin + location.pathname), {
      method,
      headers: { ...headers, ...(body && { "Content-Type": "application/json" }) },
      body: body && JSON.stringify(body),
      signal: AbortSignal.timeout(patienceMs ?? defaultPatienceMs),
    });
    text = await response.text();
  } catch {
    throw new Error("The service does not answer.");
  }
  const json = response.headers.get("Content-Type")?.includes("json") ? JSON.parse(text) : null;
  if (response.ok) return json;
  const error = new Error(json?.detail ?? `The service answered ${response.status}.`);
  throw Object.assign(error, { status: response.status });
}

/**
 * Returns a function that asks a route, unless it is being asked or answered within `restMs`. When the route changes,
 * or fails, what was shown gives way to the reason, so that no figure stands under another pair's name.
 * @template T
 * @param {number} restMs
 * @param {(answer: T) => void} show
 * @param {(reason: string) => void} showNothing
 * @returns {(path: string) => Promise<void>}
 */
export function createPoll(restMs, show, showNothing) {
  let current = { path: "", dueAt: 0 };
  return async path => {
    if (path === current.path && performance.now() < current.dueAt) return;
    if (path !== current.path) showNothing("Loading…");
    const asked = { path, dueAt: Infinity };
    current = asked;
    const answer = await request(path).catch(error => error);
    if (asked !== current) return;
    const failed = answer instanceof Error;
    asked.dueAt = performance.now() + (failed ? failureRestMs : restMs);
    if (failed) showNothing(answer.message);
    else show(answer);
  };
}
