import { generateMesh } from '../../../frameworks/simulator/generated/generate-mesh.js';
import { generateLogoMesh } from '../../../frameworks/simulator/generated/logo-meshes.js';
import type { GeneratedName } from '../../../frameworks/simulator/generated/names.js';
import type { Mesh } from '../../../frameworks/simulator/mesh.js';
import type { ObjectAsset } from '../../../frameworks/simulator/object-asset.js';
import { readMesh } from '../../io/meshes/read-mesh.js';
import { AssetCache } from '../../io/meshes/asset-cache.js';
import { encodeMesh } from './encode.js';
import type { DrawnMesh } from './protocol.js';

/** An asset cache whose objects can also be drawn. */
export class DrawableAssets extends AssetCache {
  private readonly drawings: WeakMap<ObjectAsset, DrawnMesh> = new WeakMap();

  async drawn(name: string): Promise<DrawnMesh> {
    const asset = await this.load(name);
    const drawing = this.drawings.get(asset) ?? encodeMesh(await this.meshOf(name), asset);
    this.drawings.set(asset, drawing);
    return drawing;
  }

  private async meshOf(name: string): Promise<Mesh> {
    const source = this.sourceOf(name);
    if (source.kind === 'file') return readMesh(source.path);
    return generateLogoMesh(name) ?? generateMesh(name as GeneratedName);
  }
}

/** The same for one object that is already in memory. */
export function singleAsset(mesh: Mesh, asset: ObjectAsset): DrawableAssets {
  const drawing = encodeMesh(mesh, asset);
  return Object.assign(new DrawableAssets([], 1, () => undefined), {
    load: (): Promise<ObjectAsset> => Promise.resolve(asset),
    get: (): ObjectAsset => asset,
    drawn: (): Promise<DrawnMesh> => Promise.resolve(drawing),
  });
}
