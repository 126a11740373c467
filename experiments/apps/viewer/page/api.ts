import type { Catalog, RecordingEvent } from '../protocol.js';

async function request(path: string, options?: RequestInit): Promise<Response> {
  const response = await fetch(path, options).catch(() => {
    throw new Error('The viewer has stopped. Start it again with "monty view".');
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

export async function fetchCatalog(): Promise<Catalog> {
  return (await request('catalog')).json() as Promise<Catalog>;
}

/** Returns the catalog that has the mesh, with its training first. */
export async function uploadMesh(files: readonly File[]): Promise<Catalog> {
  const list = JSON.stringify(files.map(({ name, size }) => [name, size]));
  const body = new Blob([list, '\n', ...files]);
  const answer = (await (await request('meshes', { method: 'POST', body })).json()) as
    Catalog | { refusal: string };
  if ('refusal' in answer) throw new Error(answer.refusal);
  return answer;
}

export async function* recordingEvents(
  id: string,
  signal: AbortSignal,
): AsyncGenerator<RecordingEvent> {
  const { body } = await request(`shows/${id}`, { signal });
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = '';
  for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
    const lines = chunk.value.split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    for (const line of lines) yield JSON.parse(line) as RecordingEvent;
  }
}
