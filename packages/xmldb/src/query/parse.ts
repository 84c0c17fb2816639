// The grammar of XPath 1.0, by recursive descent.
import { XmlDbError } from '../errors.js';
import { formatLimit, LIMITS } from '../limits.js';
import { XML_NAMESPACE } from '../xml/tree.js';
import { type Axis, isAxis } from './axes.js';
import { FUNCTIONS } from './functions.js';
import {
  type Arithmetic,
  type Expression,
  givesNodes,
  type NodeTest,
  type Step,
} from './syntax.js';
import { type Token, Tokens } from './tokens.js';
import type { QueryOptions } from './types.js';
import type { Comparison } from './values.js';

const NODE_TYPES = new Map<string, NodeTest>([
  ['node', {}],
  ['text', { kind: 'text' }],
  ['comment', { kind: 'comment' }],
  ['processing-instruction', { kind: 'instruction' }],
]);

/** From the loosest to the tightest. */
const OPERATOR_LEVELS: (
  | { kind: 'compare'; operators: Comparison[] }
  | { kind: 'arithmetic'; operators: Arithmetic[] }
)[] = [
  { kind: 'compare', operators: ['=', '!='] },
  { kind: 'compare', operators: ['<', '<=', '>', '>='] },
  { kind: 'arithmetic', operators: ['+', '-'] },
  { kind: 'arithmetic', operators: ['*', 'div', 'mod'] },
];

function anyNodeOn(axis: Axis): Step {
  return { axis, test: {}, predicates: [] };
}

/** A path that is a whole predicate needs only one node, so its last step can stop there. */
function stoppingAtFirst(predicate: Expression): Expression {
  const last = predicate.kind === 'path' ? predicate.steps.at(-1) : undefined;
  last?.predicates.push({ kind: 'literal', value: 1 });
  return predicate;
}

class Parser {
  readonly #tokens: Tokens;
  readonly #parameters: Map<string, string | number | boolean>;
  readonly #namespaces: Map<string, string>;
  #depth = 0;

  constructor(text: string, { parameters = {}, namespaces = {} }: QueryOptions) {
    this.#tokens = new Tokens(text);
    this.#parameters = new Map(Object.entries(parameters));
    this.#namespaces = new Map(Object.entries({ ...namespaces, xml: XML_NAMESPACE }));
  }

  query(): Expression {
    const expression = this.#expression();
    if (this.#tokens.peek().kind !== 'end') {
      throw this.#tokens.unexpected('an operator or the end of the query');
    }
    return expression;
  }

  #deepen(): void {
    if (++this.#depth > LIMITS.queryDepth) {
      const problem = `a query can nest at most ${LIMITS.queryDepth} deep`;
      throw this.#tokens.fault(this.#tokens.peek(), problem, 'LIMIT_REACHED');
    }
  }

  #expression(): Expression {
    this.#deepen();
    const conjunction = (): Expression => this.#list('and', 'and', () => this.#binary(0));
    const expression = this.#list('or', 'or', conjunction);
    this.#depth--;
    return expression;
  }

  #list(kind: 'or' | 'and' | 'union', separator: string, operand: () => Expression): Expression {
    const operands = [operand()];
    while (this.#tokens.take(separator)) {
      operands.push(operand());
    }
    return operands.length === 1 ? operands[0] : { kind, operands };
  }

  #binary(level: number): Expression {
    if (level === OPERATOR_LEVELS.length) {
      return this.#unary();
    }
    const { kind, operators } = OPERATOR_LEVELS[level];
    const depth = this.#depth;
    let left = this.#binary(level + 1);
    while ((operators as string[]).includes(this.#tokens.peek().text)) {
      const operator = this.#tokens.next().text;
      this.#deepen();
      left = { kind, operator, left, right: this.#binary(level + 1) } as Expression;
    }
    this.#depth = depth;
    return left;
  }

  #unary(): Expression {
    let sign: number | undefined;
    while (this.#tokens.take('-')) {
      sign = -(sign ?? 1);
    }
    const start = this.#tokens.peek();
    const operand = this.#list('union', '|', () => this.#path());
    if (operand.kind === 'union') {
      this.#needNodes(start, 'each side of |', operand.operands);
    }
    if (sign === undefined) {
      return operand;
    }
    return operand.kind === 'literal' && typeof operand.value === 'number'
      ? { kind: 'literal', value: sign * operand.value }
      : {
          kind: 'arithmetic',
          operator: '*',
          left: { kind: 'literal', value: sign },
          right: operand,
        };
  }

  #needNodes(token: Token, subject: string, expressions: Expression[]): void {
    if (!expressions.every(givesNodes)) {
      throw this.#tokens.fault(token, `${subject} must be a path, and not a value`);
    }
  }

  #path(): Expression {
    const tokens = this.#tokens;
    const first = tokens.peek();
    if (first.text === '/' && !this.#startsStep(tokens.peek(1))) {
      tokens.next();
      return { kind: 'path', start: 'root', steps: [] };
    }
    if (first.text === '/' || first.text === '//') {
      return { kind: 'path', start: 'root', steps: this.#laterSteps() };
    }
    const isCall = tokens.peek(1).text === '(' && !NODE_TYPES.has(first.text);
    if (this.#startsStep(first) && !(first.kind === 'name' && isCall)) {
      return { kind: 'path', start: 'context', steps: [this.#step(), ...this.#laterSteps()] };
    }
    const source = this.#primary();
    const predicates = this.#predicates();
    const steps = this.#laterSteps();
    if (predicates.length + steps.length > 0) {
      this.#needNodes(first, 'what comes before [ or /', [source]);
    }
    const start: Expression =
      predicates.length > 0 ? { kind: 'filter', source, predicates } : source;
    return steps.length > 0 ? { kind: 'path', start, steps } : start;
  }

  #startsStep({ kind, text }: Token): boolean {
    return kind === 'name' || ['*', '@', '.', '..'].includes(text);
  }

  #laterSteps(): Step[] {
    const steps: Step[] = [];
    for (let slash = this.#tokens.take('/', '//'); slash; slash = this.#tokens.take('/', '//')) {
      if (slash === '//') {
        steps.push(anyNodeOn('descendant-or-self'));
      }
      steps.push(this.#step());
    }
    return steps;
  }

  #step(): Step {
    const dots = this.#tokens.take('.', '..');
    if (dots) {
      return anyNodeOn(dots === '.' ? 'self' : 'parent');
    }
    const axis = this.#axis();
    return { axis, test: this.#nodeTest(axis), predicates: this.#predicates() };
  }

  #axis(): Axis {
    const tokens = this.#tokens;
    if (tokens.peek(1).text !== '::') {
      return tokens.take('@') ? 'attribute' : 'child';
    }
    const token = tokens.next();
    if (!isAxis(token.text)) {
      throw tokens.fault(token, `the axis ${token.text} is not supported`);
    }
    tokens.next();
    return token.text;
  }

  #nodeTest(axis: Axis): NodeTest {
    const tokens = this.#tokens;
    const kind = axis === 'attribute' ? 'attribute' : 'element';
    if (tokens.take('*')) {
      return { kind };
    }
    if (tokens.peek().kind !== 'name') {
      throw tokens.unexpected('a name');
    }
    const token = tokens.next();
    const type = NODE_TYPES.get(token.text);
    if (type && tokens.take('(')) {
      const hasTarget = type.kind === 'instruction' && tokens.peek().kind === 'string';
      const name = hasTarget ? tokens.next().text.slice(1, -1) : undefined;
      tokens.expect(')');
      return { ...type, name };
    }
    const [name, prefix = ''] = token.text.split(':').reverse();
    const namespace = prefix === '' && kind === 'attribute' ? '' : this.#namespaces.get(prefix);
    if (namespace === undefined && prefix !== '') {
      throw tokens.fault(token, `the prefix ${prefix} is not in the option namespaces`);
    }
    return { kind, name: name === '*' ? undefined : name, namespace: namespace ?? '' };
  }

  #predicates(): Expression[] {
    const predicates: Expression[] = [];
    while (this.#tokens.take('[')) {
      predicates.push(stoppingAtFirst(this.#expression()));
      this.#tokens.expect(']');
    }
    return predicates;
  }

  #primary(): Expression {
    const tokens = this.#tokens;
    if (tokens.take('(')) {
      const inner = this.#expression();
      tokens.expect(')');
      return inner;
    }
    if (tokens.peek().kind === 'symbol' || tokens.peek().kind === 'end') {
      throw tokens.unexpected('a path or a value');
    }
    const token = tokens.next();
    if (token.kind === 'name') {
      return this.#call(token);
    }
    if (token.kind === 'parameter') {
      const value = this.#parameters.get(token.text.slice(1));
      if (value === undefined) {
        throw tokens.fault(token, `${token.text} is not in the option parameters`);
      }
      return { kind: 'literal', value };
    }
    const value = token.kind === 'number' ? Number(token.text) : token.text.slice(1, -1);
    return { kind: 'literal', value };
  }

  #call(token: Token): Expression {
    const tokens = this.#tokens;
    const name = token.text;
    const target = FUNCTIONS.get(name);
    if (!target) {
      throw tokens.fault(token, `the function ${name} is not supported`);
    }
    const args: Expression[] = [];
    tokens.expect('(');
    if (!tokens.take(')')) {
      do {
        args.push(this.#expression());
      } while (tokens.take(','));
      tokens.expect(')');
    }
    if (args.length === 0 && target.defaultsToContext) {
      args.push({ kind: 'path', start: 'context', steps: [] });
    }
    const [fewest, most = fewest] = target.arity;
    if (args.length < fewest || args.length > most) {
      const problem = `${name}() has too ${args.length < fewest ? 'few' : 'many'} arguments`;
      throw tokens.fault(token, problem);
    }
    if (target.takesNodes) {
      this.#needNodes(token, `the argument of ${name}()`, args);
    }
    return { kind: 'call', name, target, args };
  }
}

export function parseQuery(text: string, options: QueryOptions): Expression {
  if (text.length > LIMITS.queryLength) {
    const message = `a query can have at most ${formatLimit(LIMITS.queryLength)} characters`;
    throw new XmlDbError('LIMIT_REACHED', message);
  }
  return new Parser(text, options).query();
}
