/** A queue that gives out its lowest key first. */
export class MinHeap<T> {
  private readonly entries: { readonly key: number; readonly item: T }[] = [];

  /** Infinity when it is empty. */
  get lowest(): number {
    return this.entries.length > 0 ? this.entries[0].key : Infinity;
  }

  push(key: number, item: T): void {
    const { entries } = this;
    let at = entries.length;
    for (; at > 0 && entries[(at - 1) >> 1].key > key; at = (at - 1) >> 1) {
      entries[at] = entries[(at - 1) >> 1];
    }
    entries[at] = { key, item };
  }

  pop(): T | undefined {
    const { entries } = this;
    const top = entries.at(0);
    const last = entries.pop();
    if (!last || entries.length === 0) return top?.item;
    let at = 0;
    for (let child = 1; child < entries.length; at = child, child = 2 * at + 1) {
      if (child + 1 < entries.length && entries[child + 1].key < entries[child].key) child++;
      if (entries[child].key >= last.key) break;
      entries[at] = entries[child];
    }
    entries[at] = last;
    return top?.item;
  }
}
