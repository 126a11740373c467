/** The entries that are set. A config turns one off with null. */
export function present<Value>(
  record: Readonly<Record<string, Value | null | undefined>>,
): Record<string, Value> {
  const entries = Object.entries(record).filter(
    ([, value]) => value !== null && value !== undefined,
  );
  return Object.fromEntries(entries) as Record<string, Value>;
}
