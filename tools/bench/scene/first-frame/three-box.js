import {
  AmbientLight,
  BoxGeometry,
  Color,
  DirectionalLight,
  Mesh,
  MeshLambertMaterial,
  PerspectiveCamera,
  Scene,
} from 'three';

export const scene = new Scene();
const sun = new DirectionalLight(0xffffff, Math.PI);
sun.position.set(1, 2, 3);
const crate = new Mesh(new BoxGeometry(), new MeshLambertMaterial({ color: new Color(0.8, 0.2, 0.1) }));
scene.add(new AmbientLight(0xffffff, 0.2 * Math.PI), sun, crate.rotateY(0.5));
export const camera = new PerspectiveCamera(45, 1, 0.1, 1000);
camera.position.z = 3;
