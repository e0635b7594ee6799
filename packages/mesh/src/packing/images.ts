import { reasonOf } from '../io/mesh-error.js';
import type { Model, ModelImage } from '../model.js';
import type { Warn } from '../write/conform.js';

/** A GLB cannot hold TGA, which OBJ files often name. As PNG it loses nothing. */
export async function withoutTga(model: Model, warn: Warn): Promise<Model> {
  const images: ModelImage[] = [];
  for (const image of model.images) images.push(image.mimeType === 'image/x-tga' ? await toPng(image, warn) : image);
  return { ...model, images };
}

async function toPng(image: ModelImage, warn: Warn): Promise<ModelImage> {
  const [{ readPixels }, { encodePng }] = await Promise.all([import('../io/read-pixels.js'), import('../io/png.js')]);
  try {
    const data = await encodePng(await readPixels(image, {}));
    return { ...image, name: image.name.replace(/\.tga$/i, '.png'), mimeType: 'image/png', data };
  } catch (error) {
    warn(`the image "${image.name}" could not be decoded: ${reasonOf(error)}`);
    return image;
  }
}
