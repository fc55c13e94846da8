const timeoutMs = 30_000;

/** The JSON that a route answers. Throws an Error in plain words, with the HTTP `status` if there was an answer. */
export async function request(path, body, signal = AbortSignal.timeout(timeoutMs)) {
  const post = body && { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  let response, text;
  try {
    // Relative, so that the page works under a proxy's path prefix; from the origin, since fetch refuses a URL with a password.
    response = await fetch(new URL(path, location.origin + location.pathname), { signal, ...post });
    text = await response.text();
  } catch {
    throw new Error("The service does not answer.");
  }
  const json = response.headers.get("Content-Type")?.includes("json") ? JSON.parse(text) : null;
  if (response.ok) return json;
  throw Object.assign(new Error(json?.detail ?? `The service answered ${response.status}.`), { status: response.status });
}
