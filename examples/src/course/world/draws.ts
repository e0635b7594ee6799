import { VertexLayout } from '@biprism/device';
import type { Device, DrawOptions, Pipeline, PipelineOptions, UniformBuffer } from '@biprism/device';
import { sphere } from '@biprism/mesh';
import { uploadShape } from '../../shared/on-device.js';
import land from './land.glsl';
import marker from './marker.glsl';
import { buildScenery } from './scenery.js';
import shadow from './shadow.glsl';
import solid from './solid.glsl';

const partLayout = new VertexLayout({ model: { format: 'float32x4', columns: 4 }, color: 'unorm8x3' });

interface Draws {
  cameraBlock: UniformBuffer;
  scenery: DrawOptions[];
  marker: DrawOptions;
}

export function createDraws(device: Device): Draws {
  const cameraBlock = device.createUniformBuffer({ program: solid, block: 'Camera' });
  function pipelineOf(options: PipelineOptions): Pipeline {
    const pipeline = device.createPipeline(options);
    pipeline.uniforms.set('Camera', cameraBlock);
    return pipeline;
  }

  // A shape is drawn once for each record of its second stream, so the whole forest is a few draws.
  const shapes = [...buildScenery()].map(([shape, parts]) => ({
    ...uploadShape(device, shape, { instances: [{ layout: partLayout, data: partLayout.pack(parts), divisor: 1 }] }),
    instances: parts.length,
  }));
  const shadows = pipelineOf({ program: shadow, cull: 'back' });
  const solids = pipelineOf({ program: solid, cull: 'back', depthTest: 'less' });

  return {
    cameraBlock,
    scenery: [
      { pipeline: pipelineOf({ program: land }), count: 3 },
      ...[shadows, solids].flatMap((pipeline) => shapes.map((shape) => ({ pipeline, ...shape }))),
    ],
    marker: {
      pipeline: pipelineOf({ program: marker, cull: 'back' }),
      ...uploadShape(device, sphere({ segments: 4, rings: 2 })),
    },
  };
}
