import { createRenderer, Material, Scene } from '@biprism/scene';
import { loadModelNode } from '@biprism/scene/model';
import flag from './flag.obj';
import program from './grey.glsl';

const scene = new Scene({ background: [0, 0, 1] });
scene.add((await loadModelNode(flag, { material: new Material({ program, uniforms: { light: 0.5 } }) })).node);
const canvas = document.querySelector('canvas');
const renderer = await createRenderer({ canvas, backend: new URLSearchParams(location.search).get('backend') });
renderer.render(scene);
canvas.dataset.ready = '';
