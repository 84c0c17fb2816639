import { fold } from '../benchmark.js';
import { seededRandom } from '../random.js';
import type { Person } from './contender.js';

const random = seededRandom(1);

export function below(limit: number): number {
  return Math.floor(random() * limit);
}

export function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

export function word(): string {
  return String.fromCharCode(...times(5 + below(8), () => 97 + below(26)));
}

export function shuffledPeople(firstId: number, count: number): Person[] {
  const ids = times(count, (index) => firstId + index);
  for (let index = count - 1; index > 0; index--) {
    const other = below(index + 1);
    [ids[index], ids[other]] = [ids[other], ids[index]];
  }
  return ids.map((id) => ({ id, last: word(), first: word(), city: word(), age: below(100) }));
}

/** Takes in every column of a row. */
export function foldRow(sum: number, { id, last, first, city, age }: Person): number {
  const texts = last.charCodeAt(0) + first.length + city.charCodeAt(city.length - 1);
  return fold(sum, id + age + texts);
}
