/* A user's page. It is given each frame as a PNG and a list of millimetres. */
import {
  createRecognizer,
  decodeModel,
  encodeModel,
  intrinsicsFromFov,
  learnFromFrames,
  recognizeFrame,
} from 'monty-ts/vision';

async function frameOf({ png, millimetres, hfov }) {
  const image = await globalThis.createImageBitmap(new globalThis.Blob([Uint8Array.from(png)]));
  const { width, height } = image;
  const pen = new globalThis.OffscreenCanvas(width, height).getContext('2d');
  pen.drawImage(image, 0, 0);
  return {
    ...{ width, height, intrinsics: intrinsicsFromFov(width, height, hfov) },
    rgb: pen.getImageData(0, 0, width, height).data,
    depth: Uint16Array.from(millimetres),
  };
}

async function* framesOf(shots) {
  for (const shot of shots) yield frameOf(shot);
}

globalThis.learnAndRecognise = async (objects, [first, second]) => {
  let model;
  for (const [name, shots] of Object.entries(objects))
    model = await learnFromFrames(name, framesOf(shots), { model });
  const recognizer = createRecognizer(decodeModel(encodeModel(model), 'the model'));
  recognizer.prepare();
  return [
    await recognizeFrame(model, await frameOf(first)),
    await recognizer.recognize(await frameOf(second)),
  ];
};
