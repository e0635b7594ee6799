// Each material twice: as GLSL, and as the TSL that a user would rewrite it in.
export const glsl = {
  wave: {
    vertex: `uniform float time; varying vec2 vUv; varying vec3 vNormal;
      void main() {
        vUv = uv;
        vNormal = normalMatrix * normal;
        vec3 moved = position + normal * 0.05 * sin(4.0 * position.y + time);
        gl_Position = projectionMatrix * modelViewMatrix * vec4(moved, 1.0);
      }`,
    fragment: `uniform vec3 tint; uniform sampler2D map; varying vec2 vUv; varying vec3 vNormal;
      void main() {
        gl_FragColor = vec4(tint * texture2D(map, vUv).rgb * (0.6 + 0.4 * normalize(vNormal).y), 1.0);
        #include <colorspace_fragment>
      }`,
  },
  // It has no colour-space chunk, as most shaders from tutorials have none.
  ripples: {
    vertex: `varying vec2 vUv;
      void main() { vUv = uv; gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0); }`,
    fragment: `uniform float time; uniform vec3 tint; varying vec2 vUv;
      void main() {
        vec2 place = vUv * 6.0;
        for (int i = 1; i < 9; i++) place += sin(place.yx * float(i) + time) / float(i);
        gl_FragColor = vec4(tint * (0.5 + 0.5 * sin(vec3(place, place.x + place.y))), 1.0);
      }`,
  },
};

/** `inputs` holds a node for each uniform. */
export const tsl = {
  wave: ({ normalLocal, normalViewGeometry, positionGeometry, sin, vec4 }, { time, tint, map }) => ({
    positionNode: positionGeometry.add(normalLocal.mul(sin(positionGeometry.y.mul(4).add(time)).mul(0.05))),
    fragmentNode: vec4(tint.mul(map.rgb).mul(normalViewGeometry.y.mul(0.4).add(0.6)), 1),
  }),
  ripples: ({ Fn, Loop, float, sin, sRGBTransferEOTF, uv, vec3, vec4 }, { time, tint }) => ({
    fragmentNode: Fn(() => {
      const place = uv().mul(6).toVar();
      Loop({ start: 1, end: 9 }, ({ i }) => void place.addAssign(sin(place.yx.mul(float(i)).add(time)).div(float(i))));
      return vec4(
        sRGBTransferEOTF(
          tint.mul(
            sin(vec3(place, place.x.add(place.y)))
              .mul(0.5)
              .add(0.5),
          ),
        ),
        1,
      );
    })(),
  }),
};
