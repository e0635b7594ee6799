import { fitsBinaryStl, isAsciiStl } from '../formats/stl/detect.js';
import { MeshError } from '../io/mesh-error.js';
import { narrowText } from '../io/text.js';
import type { ModelFormat } from '../model.js';

const extensions: Record<string, ModelFormat> = {
  obj: 'obj',
  ply: 'ply',
  stl: 'stl',
  xml: 'gltut',
  gltf: 'gltf',
  glb: 'gltf',
};

/** What people get in place of a mesh. */
const impostors: readonly [RegExp, string][] = [
  [/^version https:\/\/git-lfs/, 'this is a Git LFS pointer, not the mesh. Run "git lfs pull".'],
  [/^\s*<(!doctype html|html)/i, 'this is a web page, not a mesh. Check the address that it came from.'],
  // eslint-disable-next-line no-control-regex
  [/^(PK\x03\x04|\x1f\x8b)/, 'this is a compressed archive. Unpack it first.'],
  [/^(Kaydara FBX|; FBX|BLENDER|PXR-USDC|#usda)|<COLLADA/, 'this format is not read. Export the model as glTF.'],
];

export function formatOfName(name: string): ModelFormat | undefined {
  const extension = /\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? '';
  return Object.hasOwn(extensions, extension) ? extensions[extension] : undefined;
}

/** A signature in the content decides. Failing that the name does, and then the look of the text. */
export function detectFormat(bytes: Uint8Array, name: string): ModelFormat {
  if (fitsBinaryStl(bytes)) return 'stl';
  const head = String.fromCharCode(...narrowText(bytes.subarray(0, 8192)));
  // eslint-disable-next-line no-control-regex
  if (/^(glTF[\x01\x02]|\s*\{\s*")/.test(head)) return 'gltf';
  if (/^\s*ply\s/i.test(head)) return 'ply';
  const impostor = impostors.find(([signature]) => signature.test(head));
  if (impostor) throw new MeshError(name, { byte: 0 }, impostor[1]);
  if (/^\s*<(\?xml|!--|(\w+:)?mesh\b)/.test(head)) return 'gltut';
  if (/^\s*solid/i.test(head) && isAsciiStl(bytes)) return 'stl';
  const format = formatOfName(name) ?? (/^\s*(v\s+[-+.\d]|mtllib\s)/m.test(head) ? 'obj' : undefined);
  if (format) return format;
  throw new MeshError(name, { byte: 0 }, 'this is none of OBJ, PLY, STL, glTF, GLB and gltut XML.');
}
