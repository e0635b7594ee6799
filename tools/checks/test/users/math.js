import { box3, frustum } from '@biprism/math';

const clipSpace = frustum.fromMat4(frustum.create(), [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]);
const boxAt = (x) => box3.fromPoints(box3.create(), [x, 0, 0, x + 1, 1, 1]);
console.log(JSON.stringify([0.5, 1.5].map((x) => frustum.intersectsBox(clipSpace, boxAt(x)))));
