// Polls a definition's overview, once for all its views, and only while one is in sight.
import { routesOf } from './routes.js';

const PAUSE_MILLIS = 2000;
// No login, no such definition or binding, no engine plugin: asking again will not help.
const FINAL_STATUSES = [401, 404, 501];

const feeds = new Map();

class Feed {
  listeners = new Set();
  state = null;
  #routes;
  #timer;
  #round = 0;

  constructor(routes) {
    this.#routes = routes;
  }

  async poll() {
    this.stop();
    const round = this.#round;
    let state = this.state;
    if (!state || !document.hidden) {
      state = await this.#routes.overview().then(
        (overview) => ({ overview }),
        (error) => ({ overview: this.state?.overview, error }),
      );
    }
    if (round === this.#round) {
      this.publish(state);
    }
  }

  publish(state) {
    this.stop();
    this.state = state;
    if (this.listeners.size > 0 && !FINAL_STATUSES.includes(state.error?.status)) {
      this.#timer = setTimeout(() => this.poll(), PAUSE_MILLIS);
    }
    this.listeners.forEach((listener) => listener(state));
  }

  /** Also drops an answer that is under way, since it may be older than what is shown by then. */
  stop() {
    clearTimeout(this.#timer);
    this.#round++;
  }
}

/** Calls `listener` with `{overview, error}`; after an error, `overview` is the last good one. */
export function subscribe(context, listener) {
  const id = context.processDefinitionId;
  const feed = feeds.get(id) ?? new Feed(routesOf(context));
  feeds.set(id, feed);
  feed.listeners.add(listener);
  if (feed.state) {
    listener(feed.state);
  } else if (feed.listeners.size === 1) {
    feed.poll();
  }
  return {
    publish: (overview) => feed.publish({ overview }),
    cancel() {
      feed.listeners.delete(listener);
      if (feed.listeners.size === 0) {
        feed.stop();
        feeds.delete(id);
      }
    },
  };
}
