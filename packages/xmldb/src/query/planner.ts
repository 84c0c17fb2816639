// Chooses the runs of index keys that list every document which could meet a need.
import type { Dictionary } from '../dictionary/dictionary.js';
import type { ComponentEntry } from '../dictionary/entries.js';
import { countOf, type Probe, probeFor } from '../indexes/lookup.js';
import type { IndexPlan } from '../indexes/plan.js';
import type { Store } from '../store/store.js';
import type { Chain, Condition, Need } from './needs.js';

interface Route {
  probes: Probe[];
  /** How many keys they cover. */
  keys: number;
}

/** About how many keys can be read in the time that it takes to test one document. */
const KEYS_FOR_A_DOCUMENT = 30;

/** From the top of the definition to the first key component. */
function pathToFirstKey(components: ComponentEntry[]): ComponentEntry[] {
  for (const component of components) {
    const below = pathToFirstKey(component.components);
    if (component.key?.place === 1 || below.length > 0) {
      return [component, ...below];
    }
  }
  return [];
}

/** Whether every node at the end of `chain` is sure to lead a key of the index. */
function covers({ entry, components }: IndexPlan, chain: Chain, dictionary: Dictionary): boolean {
  const path = pathToFirstKey(entry.components);
  const isOnPath = (place: number): boolean => path.some(({ key }) => key?.place === place);
  if (
    path.length > chain.length ||
    components.some(({ part }) => part.required && !isOnPath(part.place))
  ) {
    return false;
  }
  return chain.slice(-path.length).every(({ kind, name, namespace }, at) => {
    return (
      kind === path[at].kind && dictionary.named(kind, name, namespace)?.number === path[at].number
    );
  });
}

function integerProbe(plan: IndexPlan, least?: number, most?: number): Probe | undefined {
  const [{ part, item, segment }] = plan.components;
  // Beyond this XPath's numbers are rounded, and would miss some keys.
  const isExact = [least, most].every((bound = 0) => Math.abs(bound) < Number.MAX_SAFE_INTEGER);
  if (part.on !== 'value' || item.type !== 'integer' || !isExact) {
    return undefined;
  }
  const low = least === undefined ? undefined : [BigInt(Math.ceil(least))];
  const high = most === undefined ? undefined : [BigInt(Math.floor(most))];
  const bounds = segment.descending ? { gte: high, lte: low } : { gte: low, lte: high };
  return { plan, shelves: ['listed'], bounds };
}

function probeOf({ documents }: Store, plan: IndexPlan, condition: Condition): Probe | undefined {
  const [component] = plan.components;
  const { on } = component.part;
  if (condition.is === 'between') {
    return integerProbe(plan, condition.least, condition.most);
  }
  if (condition.is === 'present' || on === 'presence') {
    return on === 'presence' ? probeFor(documents, plan, [true]) : undefined;
  }
  const term = component.valueOf(condition.text);
  if (condition.is === 'equal' || (on === 'substring' && term !== null)) {
    return probeFor(documents, plan, [term]);
  }
  // In a language, two letters may sort as one, away from the first of them.
  const hasStarts = on === 'value' && typeof term === 'string' && !component.language;
  return condition.is === 'starting' && hasStarts
    ? { plan, shelves: ['listed'], bounds: { prefix: [component.storedStart(term)] } }
    : undefined;
}

function cheapest(routes: (Route | undefined)[]): Route | undefined {
  return routes.reduce(
    (best, one) => (!best || (one && one.keys < best.keys) ? one : best),
    undefined,
  );
}

function routeFor(store: Store, plans: IndexPlan[], need: Need): Route | undefined {
  if (need.kind === 'node') {
    const { chain, condition } = need;
    const last = chain.at(-1);
    if (last && !store.dictionary.named(last.kind, last.name, last.namespace)) {
      return { probes: [], keys: 0 };
    }
    const probes = plans
      .filter((plan) => covers(plan, chain, store.dictionary))
      .flatMap((plan) => probeOf(store, plan, condition) ?? []);
    return cheapest(
      probes.map((probe) => ({ probes: [probe], keys: countOf(store.documents, probe) })),
    );
  }
  const routes = need.needs.map((one) => routeFor(store, plans, one));
  if (need.kind === 'all') {
    return cheapest(routes);
  }
  return routes.every((route) => route !== undefined)
    ? {
        probes: routes.flatMap(({ probes }) => probes),
        keys: routes.reduce((sum, { keys }) => sum + keys, 0),
      }
    : undefined;
}

/** Gives `undefined` if the collection is better read whole. */
export function probesFor(store: Store, collection: number, need: Need): Probe[] | undefined {
  const { documents } = store;
  const plans = documents.plans.filter(
    (plan) => plan.collection === collection && documents.stateOf(plan).isOnline,
  );
  const route = routeFor(store, plans, need);
  const scanCost = documents.count(collection) * KEYS_FOR_A_DOCUMENT;
  return route && route.keys <= scanCost ? route.probes : undefined;
}
