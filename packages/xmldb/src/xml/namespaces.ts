import { formatLimit, LIMITS } from '../limits.js';
import type { Fault } from './expansion.js';
import { isLocalName } from './names.js';
import { type Declaration, type Name, XML_NAMESPACE } from './tree.js';

const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';

/** What each prefix stands for, at the point that a parser has reached. */
export class Scope {
  /** For each prefix its bindings, the innermost last. */
  readonly #bindings = new Map([['xml', [XML_NAMESPACE]]]);
  readonly #fault: Fault;

  constructor(fault: Fault) {
    this.#fault = fault;
  }

  /** Takes an attribute, and gives what it declares if it is an `xmlns`. */
  declare(attribute: string, namespace: string): Declaration | undefined {
    if (attribute !== 'xmlns' && !attribute.startsWith('xmlns:')) {
      return undefined;
    }
    const prefix = attribute === 'xmlns' ? '' : this.#split(attribute)[1];
    const isReserved = prefix === 'xmlns' || namespace === XMLNS_NAMESPACE;
    const isEmpty = prefix !== '' && namespace === '';
    if (isReserved || isEmpty || (prefix === 'xml') !== (namespace === XML_NAMESPACE)) {
      throw this.#fault('MALFORMED_XML', `${attribute} cannot be ${JSON.stringify(namespace)}`);
    }
    if (namespace.length > LIMITS.namespaceLength) {
      const most = formatLimit(LIMITS.namespaceLength);
      throw this.#fault('LIMIT_REACHED', `a namespace can have at most ${most} characters`);
    }
    const bindings = this.#bindings.get(prefix) ?? [];
    this.#bindings.set(prefix, bindings);
    bindings.push(namespace);
    return [prefix, namespace];
  }

  leave(declarations: readonly Declaration[]): void {
    for (const [prefix] of declarations) {
      this.#bindings.get(prefix)?.pop();
    }
  }

  /** An attribute with no prefix has no namespace, whatever the default is. */
  resolve(qualified: string, isElement: boolean): Omit<Name, 'number'> {
    const [prefix, name] = this.#split(qualified);
    const namespace = prefix !== '' || isElement ? this.#bindings.get(prefix)?.at(-1) : '';
    if (namespace === undefined && prefix !== '') {
      throw this.#fault('MALFORMED_XML', `the prefix of ${qualified} is not declared`);
    }
    return { prefix, name, namespace: namespace ?? '' };
  }

  #split(qualified: string): [prefix: string, name: string] {
    if (qualified.length > LIMITS.nameLength) {
      const most = formatLimit(LIMITS.nameLength);
      throw this.#fault('LIMIT_REACHED', `a name can have at most ${most} characters`);
    }
    const colon = qualified.indexOf(':');
    if (colon < 0) {
      return ['', qualified];
    }
    const parts: [string, string] = [qualified.slice(0, colon), qualified.slice(colon + 1)];
    if (!parts.every(isLocalName)) {
      throw this.#fault('MALFORMED_XML', `${qualified} is not a prefix and a name`);
    }
    return parts;
  }
}
