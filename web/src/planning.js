// Keeps the route in step with the request and the version.
/** @import { App, Plan, RouteRequest, State } from './types.js' */
import { isTransient } from './api.js';
import { nested } from './options.js';
import { oneAtATime } from './pacing.js';
import { trackOf } from './track.js';
import { messageOf } from './words.js';

const RETRY_MS = 2000;

/** @type {(keyof State)[]} What a user's request is made of. */
export const REQUEST_KEYS = ['from', 'to', 'via', 'targetDb', 'kind', 'kappa', 'maxOutageM', 'options', 'avoid', 'pinned'];

/**
 * The zones of the scenario's own route, and those that were drawn.
 * @param {State} state
 * @param {App['region']} region
 */
function avoidedIn({ avoid }, region) {
  const zones = [...(region.info.route?.avoid ?? []), ...avoid.map(({ corners, upperM }, i) => ({
    name: `drawn zone ${i + 1}`, lower_m: 0, upper_m: upperM ?? null, rings: [corners.map(({ x, y }) => [x, y])],
  }))];
  return zones.length > 0 ? zones : undefined;
}

/**
 * @param {State} state
 * @param {App['region']} region
 * @returns {RouteRequest | null}
 */
export function requestOf(state, region) {
  const { from, to, via, targetDb, kind, kappa, maxOutageM, options, shown } = state;
  return from && to && {
    from,
    to,
    via,
    version: shown.version,
    target_db: targetDb,
    mode: kind === 'tolerant' ? 'exact' : kind,
    kappa: kind === 'quantized' ? kappa : undefined,
    max_outage_m: kind === 'tolerant' ? maxOutageM : undefined,
    avoid: avoidedIn(state, region),

    // The node's default holds only for a request without a version.
    stale_after_s: region.info.stale_after_s ?? undefined,
    ...nested(options),
  };
}

/**
 * Plans a route, and reads the map along its flight.
 * @param {App['api']} api
 * @param {RouteRequest} request
 * @returns {Promise<Plan>}
 */
async function plan(api, request) {
  const answer = await api.plan(request);
  if (answer.status !== 'found') return { request, answer };
  const { flight, target_db, version } = answer;
  const report = await api.check({ target_db, version, during: request.during, waypoints: flight.waypoints });
  return { request, answer, track: trackOf([flight.waypoints], report, flight.outages) };
}

/**
 * Runs a job again whenever the user changes one of some keys or another version is shown, and stores its outcome.
 * @template {keyof State['pending']} Key
 * @param {App['store']} store
 * @param {Key} key
 * @param {(keyof State)[]} inputs
 * @param {(state: State) => Promise<State[Key]> | null} job
 */
export function keepCurrent(store, key, inputs, job) {
  // Counts the user's changes. A feed's do not fade the route, or it would never show clearly.
  let changes = 0;
  const setPending = (/** @type {boolean} */ isPending) => ({ pending: { ...store.state.pending, [key]: isPending } });
  const run = oneAtATime(async () => {
    const [asked, { shown }] = [changes, store.state];
    const outcome = await job(store.state)?.catch((failure) => {
      if (isTransient(failure)) setTimeout(run, RETRY_MS);
      return { refusal: messageOf(failure) };
    });
    const { pinned, task, cursor } = store.state;
    const isPending = asked !== changes || (pinned !== null && pinned !== shown.version);

    // The cursor is a piece of the track that is shown, so only that track's own job ends it.
    store.set({ [key]: outcome ?? null, cursor: key === task ? null : cursor, ...setPending(isPending) });
  });
  store.follow(inputs, () => {
    changes++;
    store.set(setPending(true));
    run();
  });
  store.follow(['shown'], run);
}

/** @param {App} app */
export function keepPlanning({ api, store, region }) {
  keepCurrent(store, 'plan', REQUEST_KEYS, (state) => {
    const request = requestOf(state, region);
    return request && plan(api, request);
  });
}

/** @param {App} app */
export function keepChecking({ api, store, region }) {
  keepCurrent(store, 'check', ['file', 'checkOptions', 'targetDb', 'avoid', 'pinned'], (state) => {
    const { file, checkOptions, targetDb, shown: { version } } = state;
    return file && api.check({ ...nested(checkOptions), file, target_db: targetDb, avoid: avoidedIn(state, region), version })
      .then((report) => ({ report, track: trackOf(report.lines, report, report.outages) }));
  });
}

/**
 * Sets the target to the highest at which an exact route exists.
 * @param {App} app
 */
export async function findBestTarget({ api, store, region }) {
  const request = requestOf({ ...store.state, kind: 'exact' }, region);
  if (!request) return;
  const answer = await api.plan({ ...request, target_db: 'best', costs: undefined });
  if (answer.status !== 'found') throw new Error(answer.message);
  store.set({ targetDb: answer.target_db });
}
