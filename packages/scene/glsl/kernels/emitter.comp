#version 430
// The rule of Emitter in src/impostors/emitter.ts, which describes these uniforms.
#include "../particles.glsl"

uniform vec3 origin;
uniform float radius;
uniform vec3 velocity = vec3(0, 1, 0);
uniform float spread = 0.5;
uniform vec3 gravity;
uniform float drag;
uniform float life = 2.0;
uniform float lifeSpread;
uniform float spin;
uniform float startSize = 0.1;
uniform float endSize = 0.1;
uniform vec4 startColor = vec4(1);
uniform vec4 endColor = vec4(1, 1, 1, 0);
uniform bool emitting = true;
uniform bool burst;

// Each particle has its own step of a cycle that is one life long. The golden ratio spreads any number of them evenly.
bool isDue() {
  if (burst) return stepIndex == 0u;
  uint cycle = max(uint(life / stepSeconds + 0.99), 1u);
  return stepIndex % cycle == (particleIndex * 0x9e3779b9u >> 16) * cycle >> 16;
}

void simulate(inout Particle particle) {
  float seconds = stepSeconds;
  if (emitting && isDue()) {
    particle.position = origin + radius * randomInBall();
    particle.velocity = velocity + spread * randomInBall();
    particle.life = life * (1.0 - lifeSpread * random());
    particle.rotation = spin == 0.0 ? 0.0 : random() * 6.2831853;
    particle.age = 0.0;
    // Born at some time within the step, or a fast stream would come in slices.
    if (!burst) seconds *= random();
  }
  if (particle.age + seconds >= particle.life) {
    particle.life = 0.0;
    particle.size = vec2(0);
    return;
  }

  particle.age += seconds;
  vec3 before = particle.velocity;
  particle.velocity = (before + gravity * seconds) * exp(-drag * seconds);
  particle.position += (before + particle.velocity) / 2.0 * seconds;
  particle.rotation += spin * seconds * ((particleIndex & 1u) == 0u ? 1.0 : -1.0);
  float lived = particle.age / particle.life;
  particle.size = vec2(mix(startSize, endSize, lived));
  particle.color = mix(startColor, endColor, lived);
}
