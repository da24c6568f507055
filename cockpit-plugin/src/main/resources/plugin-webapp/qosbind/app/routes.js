// Calls the plugin's JSON routes for one definition.

const TIMEOUT_MILLIS = 60_000;

const BY_STATUS = {
  401: 'Your session has ended. Reload the page to log in again.',
  403: 'The server refused the request. Reload the page and try again.',
};

/** An error with a message for people, and the HTTP status and the routes' `type` if known. */
function failure(message, status, type) {
  return Object.assign(new Error(message), { status, type });
}

async function request(address, options) {
  let response;
  try {
    response = await fetch(address, { ...options, signal: AbortSignal.timeout(TIMEOUT_MILLIS) });
  } catch {
    throw failure('The server did not answer.');
  }
  const body = await response.json().catch(() => null);
  if (response.ok && body) {
    return body;
  }
  const { status } = response;
  const unexpected = `The server gave an unexpected answer (status ${status}).`;
  throw failure(body?.message || BY_STATUS[status] || unexpected, status, body?.type);
}

export function routesOf({ api, processDefinitionId }) {
  // Cockpit gives diagram plugins a wrong `api.engine`.
  const engine = location.pathname.match(/\/app\/cockpit\/([^/]+)/)[1];
  const id = encodeURIComponent(processDefinitionId);
  const base = `${api.cockpitApi}/plugin/qosbind/${engine}/definitions/${id}`;
  const accept = { Accept: 'application/json' };
  const post = (path, body) =>
    request(`${base}/${path}`, {
      method: 'POST',
      headers: { ...accept, 'Content-Type': 'application/json', 'X-XSRF-TOKEN': api.CSRFToken },
      body: JSON.stringify(body),
    });
  return {
    overview: () => request(base, { headers: accept, cache: 'no-store' }),
    preview: (action, body) => post(`preview/${action}`, body),
    apply: post,
  };
}
