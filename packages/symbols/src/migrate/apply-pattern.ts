import type { ReferenceNode } from '../table/reference.js';
import type { Span } from '../table/source.js';
import { covers, type Edit, type Part } from './edits.js';
import type { Call, Expression, Site } from './front-end.js';
import {
  countOf,
  type Hole,
  holesOf,
  type Pattern,
  type Token,
  takesCount,
  tokensOf,
  withoutRest,
} from './pattern.js';

const ONLY_A_COMMA = /^\s*,\s*$/;
const OPENS_A_CALL = /[\w$>\])]\($/;
const SAME_RECEIVER = /^\$this\.[\w$]+(?:\$types)?(?:\([^()]*\))?$/;

/** The call that a pattern takes the place of. A bare name leaves the call as it is. */
function callFor(pattern: Pattern, site: Site): Call | undefined {
  const isForCalls = pattern.parameters !== undefined || pattern.text.trimEnd().endsWith(')');
  return isForCalls ? site.call : undefined;
}

/** Why the pattern is not for a reference of this shape, if it is not. */
function mismatch(pattern: Pattern, site: Site): string | undefined {
  const call = callFor(pattern, site);
  if (!call) {
    return pattern.parameters === undefined ? undefined : 'it is not called here';
  }
  const spreadAt = call.arguments.findIndex(({ kind }) => kind === 'spread');
  if (spreadAt >= 0 && (spreadAt < (pattern.parameters ?? 0) || !pattern.takesRest)) {
    return 'a spread hides which arguments it has';
  }
  const count = call.arguments.length;
  return takesCount(pattern, count) ? undefined : `no pattern takes ${countOf(count)}`;
}

function operandsIn(hole: Hole['hole'], pattern: Pattern, site: Site): Expression[] {
  const all = callFor(pattern, site)?.arguments ?? [];
  if (typeof hole === 'number') {
    return [all[hole]];
  }
  if (hole === 'rest') {
    return all.slice(pattern.parameters);
  }
  return hole === 'this' && site.receiver ? [site.receiver] : [];
}

function quoted({ text }: Expression): string {
  return `\`${text.length > 40 ? `${text.slice(0, 40)}...` : text}\``;
}

/** Says how the pattern would change what is evaluated, or in what order. */
function changedEffects(before: Expression[], after: Expression[]): string | undefined {
  const counts = new Map(before.map((operand) => [operand, 0]));
  for (const operand of after) {
    counts.set(operand, (counts.get(operand) ?? 0) + 1);
  }
  for (const [operand, count] of counts) {
    if (!operand.isPure && count !== 1) {
      const fate = count === 0 ? 'drop' : 'repeat';
      return `the pattern would ${fate} ${quoted(operand)}, which may have side effects`;
    }
  }
  let furthest = -1;
  let furthestImpure = -1;
  for (const operand of after.filter(({ isConstant }) => !isConstant)) {
    if (operand.start < (operand.isPure ? furthestImpure : furthest)) {
      return `the pattern would move ${quoted(operand)} across a side effect`;
    }
    furthest = Math.max(furthest, operand.start);
    furthestImpure = operand.isPure ? furthestImpure : operand.start;
  }
  return undefined;
}

/** Why the pattern, which fits, could still change what the code does. */
function hazard(pattern: Pattern, reference: ReferenceNode, site: Site): string | undefined {
  const holes = holesOf(tokensOf(pattern));
  const call = callFor(pattern, site);
  if (holes.includes('this') && !site.receiver) {
    return 'the pattern has $this, and there is no receiver here';
  }
  if (site.isOptional && !SAME_RECEIVER.test(pattern.text)) {
    return 'the pattern would lose its optional chain';
  }
  if (call?.typeArguments && !holes.includes('types')) {
    return 'it has type arguments, and the pattern has no $types';
  }
  if (reference.role === 'write' && !/[\w$\]]$/.test(pattern.text.trimEnd())) {
    return 'it is assigned to here';
  }
  const before = [...(site.receiver ? [site.receiver] : []), ...(call?.arguments ?? [])];
  return changedEffects(
    before,
    holes.flatMap((hole) => operandsIn(hole, pattern, site)),
  );
}

/** Puts the old line breaks and comments back, wherever the pattern has the old punctuation. */
function keepLayout(parts: Part[], reference: ReferenceNode, site: Site, call?: Call): Part[] {
  const { receiver } = site;
  const all = call?.arguments ?? [];
  const gaps = new Map(all.slice(1).map((next, index) => [all[index].end, next.start]));
  const kept = parts.flatMap((part, index): Part[] => {
    const [before, after] = [parts[index - 1], parts[index + 1]];
    if (typeof part !== 'string' || typeof before !== 'object') {
      return [part];
    }
    if (before === receiver && /^\.[\w$]/.test(part)) {
      const dot = { start: receiver.end, end: reference.start };
      const isDot = reference.source.text.slice(dot.start, dot.end).trimEnd().endsWith('.');
      return isDot ? [dot, part.slice(1)] : [part];
    }
    const isNext = typeof after === 'object' && gaps.get(before.end) === after.start;
    return isNext && ONLY_A_COMMA.test(part) ? [{ start: before.end, end: after.start }] : [part];
  });
  return call?.argumentList && all.length > 0 ? keepPadding(kept, all, call.argumentList) : kept;
}

/** A call that is given just the old arguments gets all that was between the old brackets. */
function keepPadding(parts: Part[], all: readonly Expression[], list: Span): Part[] {
  const first = parts.findIndex((part) => typeof part === 'object' && part.start === all[0].start);
  const next = parts.findIndex((part, index) => index > first && typeof part === 'string');
  const isWhole =
    first > 0 &&
    OPENS_A_CALL.test(`${typeof parts[first - 2] === 'object' ? '_' : ''}${parts[first - 1]}`) &&
    (parts[next - 1] as Span).end === all[all.length - 1].end &&
    (parts[next] as string).startsWith(')');
  return isWhole ? parts.toSpliced(first, next - first, list) : parts;
}

function fill(token: Token, pattern: Pattern, site: Site): Part {
  if (typeof token === 'string') {
    return token;
  }
  if (token.hole === 'types') {
    return callFor(pattern, site)?.typeArguments ?? '';
  }
  const operands = operandsIn(token.hole, pattern, site);
  const whole = { start: operands[0].start, end: operands[operands.length - 1].end };
  return token.hole === 'rest' ? whole : operands[0];
}

function editFor(pattern: Pattern, reference: ReferenceNode, site: Site): Edit {
  const call = callFor(pattern, site);
  const { start, end } = call ?? site.expression;
  const hasRest = operandsIn('rest', pattern, site).length > 0;
  const tokens = hasRest ? tokensOf(pattern) : withoutRest(tokensOf(pattern));
  const filled = tokens.map((token) => fill(token, pattern, site));
  const parts = keepLayout(joinText(filled), reference, site, call);

  const accountedFor = [...parts, site.receiver, ...(call?.arguments ?? [])].filter(
    (part) => typeof part === 'object',
  );
  const homeless = (site.comments ?? []).filter(
    (comment) =>
      covers({ start, end }, comment) && !accountedFor.some((span) => covers(span, comment)),
  );
  return {
    source: reference.source,
    start,
    end,
    parts: [...parts, ...homeless.map(({ inline }) => ` ${inline}`)],
    drops: [site.expression, ...(call?.arguments ?? [])],
    imports: pattern.imports,
    author: `the pattern for ${reference.symbol.fullName}`,
    cause: reference.start,
  };
}

function joinText(parts: Part[]): Part[] {
  const joined: Part[] = [];
  for (const part of parts) {
    if (typeof part === 'string' && typeof joined.at(-1) === 'string') {
      joined[joined.length - 1] += part;
    } else {
      joined.push(part);
    }
  }
  return joined;
}

/** An exact number of arguments wins over `$*`, and that over a bare name. */
function specificity({ parameters, takesRest }: Pattern): number {
  if (parameters === undefined) {
    return -1;
  }
  return takesRest ? parameters : Number.MAX_SAFE_INTEGER;
}

/** The edit that the best of the patterns makes, or the reason why none can be used here. */
export function patternEdit(
  patterns: Pattern[],
  reference: ReferenceNode,
  site: Site,
): Edit | string {
  const ranked = patterns.toSorted((a, b) => specificity(b) - specificity(a));
  const pattern = ranked.find((each) => mismatch(each, site) === undefined);
  if (!pattern) {
    return site.obstacle ?? (mismatch(ranked[0], site) as string);
  }
  return site.obstacle ?? hazard(pattern, reference, site) ?? editFor(pattern, reference, site);
}
