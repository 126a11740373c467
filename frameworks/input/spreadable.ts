/**
 * Gives a part its class's methods and getters as its own, tied to it, so that `{ ...part, step }`
 * is a working part. A subclass's methods win over its base's. Returns the part itself.
 */
export function spreadable<Part extends object>(part: Part): Part {
  let holder: object | null = part;
  for (; holder && holder !== Object.prototype; holder = Reflect.getPrototypeOf(holder)) {
    for (const [key, member] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
      if (key === 'constructor' || (holder !== part && Object.hasOwn(part, key))) continue;
      const method: unknown = member.value;
      const bound = typeof method === 'function' ? { value: method.bind(part) as unknown } : {};
      Reflect.defineProperty(part, key, { ...member, ...bound, enumerable: true });
    }
  }
  return part;
}

/** Spreading reads a getter once. Those that `copy` left as they were now follow `part` again. */
export function keepLive(copy: object, part: object): void {
  for (const [key, member] of Object.entries(Object.getOwnPropertyDescriptors(part))) {
    const read = (): unknown => Reflect.get(part, key);
    if (!member.get || !Object.hasOwn(copy, key)) continue;
    const copied = Object.getOwnPropertyDescriptor(copy, key);
    if (copied?.writable && Object.is(copied.value, read()))
      Reflect.defineProperty(copy, key, { get: read });
  }
}
