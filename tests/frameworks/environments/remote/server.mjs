// A server that goes where it is sent, sees a wall a metre away, and misbehaves as its argument says.
import { Buffer } from 'node:buffer';
import { writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { setInterval } from 'node:timers';

const [mode, file] = process.argv.slice(2);
if (file) writeFileSync(file, String(process.pid));
if (mode === 'stubborn') process.on('SIGTERM', () => undefined);
if (mode === 'stubborn' || mode === 'hang') setInterval(() => undefined, 1000);

function answer({ id, agents }) {
  for (const sensor of Object.values(agents).flatMap(({ sensors }) => Object.values(sensors))) {
    const pixels = sensor.width * sensor.height;
    sensor.depth = Buffer.from(new Float32Array(pixels).fill(1).buffer).toString('base64');
    sensor.rgb = Buffer.alloc(3 * pixels, 7).toString('base64');
  }
  return JSON.stringify({ id, agents });
}

for await (const line of createInterface({ input: process.stdin })) {
  const request = JSON.parse(line);
  if (mode === 'hang') console.error('waiting for the arm');
  else if (mode === 'die' && request.id === 2) {
    console.error('Traceback:\nOSError: no camera');
    process.exit(3);
  } else if (mode === 'chat') console.log('Starting up');
  else if (mode === 'twice') console.log(`${answer(request)}\n${answer(request)}`);
  else if (mode === 'flood') process.stdout.write('x'.repeat(65 * 2 ** 20));
  else if (mode === 'echo') console.log(JSON.stringify({ id: request.id, error: process.argv[4] }));
  else if (mode === 'windows') process.stdout.write(`\ufeff${answer(request)}\r\n\r\n`);
  else console.log(answer(request));
}
