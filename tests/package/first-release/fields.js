/** The type of every field of a JSON value, by its path, such as `objects[].name`. Null is no type. */
function fieldsOf(value, path = '', fields = {}) {
  const type = value === null ? null : Array.isArray(value) ? 'array' : typeof value;
  fields[path] ??= type;
  if (type === 'array') for (const item of value) fieldsOf(item, `${path}[]`, fields);
  if (type === 'object')
    for (const [key, item] of Object.entries(value)) fieldsOf(item, `${path}.${key}`, fields);
  return fields;
}

/** A CSV file's columns in order, or the fields of a file of JSON or of JSON lines. */
export function layoutOf(name, text) {
  if (name.endsWith('.csv')) return text.trim().split(/\r?\n/)[0].split(',');
  const lines = name.endsWith('.jsonl') ? text.trim().split('\n') : [text];
  return lines.reduce((fields, line) => fieldsOf(JSON.parse(line), '', fields), {});
}
