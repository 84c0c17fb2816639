/** A value's place in a list, by which it can leave in O(1). */
export class Link<T> {
  previous: Link<T> | undefined = undefined;
  next: Link<T> | undefined = undefined;
  readonly value: T;

  constructor(value: T) {
    this.value = value;
  }
}

export class List<T> {
  size = 0;
  #first: Link<T> | undefined;
  #last: Link<T> | undefined;

  get first(): T | undefined {
    return this.#first?.value;
  }

  append(value: T): Link<T> {
    return this.#insert(value, this.#last, undefined);
  }

  prepend(value: T): Link<T> {
    return this.#insert(value, undefined, this.#first);
  }

  remove(link: Link<T>): void {
    this.#join(link.previous, link.next);
    link.previous = undefined;
    link.next = undefined;
    this.size--;
  }

  /** A copy, so the list may change while the caller goes through it. */
  toArray(): T[] {
    const values: T[] = [];
    for (let link = this.#first; link; link = link.next) {
      values.push(link.value);
    }
    return values;
  }

  #insert(value: T, previous: Link<T> | undefined, next: Link<T> | undefined): Link<T> {
    const link = new Link(value);
    this.#join(previous, link);
    this.#join(link, next);
    this.size++;
    return link;
  }

  #join(left: Link<T> | undefined, right: Link<T> | undefined): void {
    if (left) {
      left.next = right;
    } else {
      this.#first = right;
    }
    if (right) {
      right.previous = left;
    } else {
      this.#last = left;
    }
  }
}
