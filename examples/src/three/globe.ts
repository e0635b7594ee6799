import { GlslMaterial, glsl } from '@biprism/three';
import * as THREE from 'three/webgpu';

function globe(time: { value: number }): THREE.Mesh {
  const material = new GlslMaterial({
    uniforms: { time, low: { value: new THREE.Color(0x123a8c) }, high: { value: new THREE.Color(0xffa040) } },
    vertexShader: glsl`
      uniform float time;
      varying float height;
      varying vec3 seen;
      void main() {
        vec3 waves = sin(position.yzx * 5.0 + time * vec3(1.0, 0.7, 1.3));
        height = 0.5 + 0.5 * waves.x * waves.y * waves.z;
        seen = (modelViewMatrix * vec4(position + normal * 0.3 * (height - 0.5), 1.0)).xyz;
        gl_Position = projectionMatrix * vec4(seen, 1.0);
      }`,
    fragmentShader: glsl`
      uniform vec3 low, high;
      varying float height;
      varying vec3 seen;
      void main() {
        vec3 facing = normalize(cross(dFdx(seen), dFdy(seen)));
        float light = 0.15 + max(dot(facing, vec3(-0.5, 0.7, 0.5)), 0.0);
        gl_FragColor = vec4(mix(low, high, smoothstep(0.45, 0.8, height)) * light * 1.5, 1.0);
        #include <tonemapping_fragment>
        #include <colorspace_fragment>
      }`,
  });
  return new THREE.Mesh(new THREE.IcosahedronGeometry(1, 24), material);
}

function ring(time: { value: number }): THREE.Points {
  const material = new GlslMaterial({
    uniforms: { time },
    vertexShader: glsl`
      uniform float time;
      void main() {
        float radius = 1.5 + 0.6 * position.x, angle = 6.2832 * position.y + time / (radius * radius);
        gl_Position = projectionMatrix * modelViewMatrix * vec4(radius * cos(angle), 0.0, radius * sin(angle), 1.0);
        gl_PointSize = (10.0 + 20.0 * position.z) / gl_Position.w;
      }`,
    fragmentShader: glsl`
      void main() {
        if (length(gl_PointCoord - 0.5) > 0.5) discard;
        gl_FragColor = vec4(vec3(0.5, 0.8, 1.0) * (1.1 - gl_PointCoord.y), 1.0);
        #include <tonemapping_fragment>
        #include <colorspace_fragment>
      }`,
  });
  const spread = Array.from({ length: 500 }, (_, at) => [0.8192, 0.671, 0.5497].map((step) => (at * step) % 1));
  const geometry = new THREE.BufferGeometry().setAttribute(
    'position',
    new THREE.Float32BufferAttribute(spread.flat(), 3),
  );
  return new THREE.Points(geometry, material).rotateZ(0.25);
}

export function createGlobe(): { scene: THREE.Scene; camera: THREE.Camera; time: { value: number } } {
  const time = { value: 0 };
  const scene = new THREE.Scene();
  scene.background = new THREE.Color(0x30343e);
  const plinth = new THREE.Mesh(new THREE.CylinderGeometry(0.9, 1, 0.2, 48), new THREE.MeshLambertMaterial());
  scene.add(globe(time), ring(time), plinth.translateY(-1.45), new THREE.HemisphereLight(0xffffff, 0x202030, 1));
  const camera = new THREE.PerspectiveCamera(40, 1.6, 0.1, 20);
  camera.position.set(0, 1.4, 5);
  camera.lookAt(0, -0.3, 0);
  return { scene, camera, time };
}
