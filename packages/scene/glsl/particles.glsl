#pragma once
// All of a particle kernel but its rule. Include it in a .comp file, and define simulate().

layout(local_size_x = 64) in;

// Every member starts at 0, so a particle is unseen until it is given a size and a colour.
struct Particle {
  vec3 position;
  // In seconds. With life, it plays the sprite sheet.
  float age;
  // For each second. Between steps, a particle is drawn this much further on.
  vec3 velocity;
  float life;
  // Linear red, green and blue, and opacity.
  vec4 color;
  vec2 size;
  float rotation;
  // The frame of the sheet that it starts on.
  float frame;
};

layout(std430) buffer Particles { Particle particles[]; };

uniform float stepSeconds;
uniform uint firstStep;
uniform uint stepCount;
uniform uint randomSeed;
uniform bool restarted;

// Which particle this is, and which step, both from 0.
uint particleIndex;
uint stepIndex;
uint randomCounter;

uint scrambleBits(uint bits) {
  bits = (bits ^ bits >> 16) * 0x85ebca6bu;
  bits = (bits ^ bits >> 13) * 0xc2b2ae35u;
  return bits ^ bits >> 16;
}

// From 0 up to 1. It works on integers, so every GPU gives the same numbers for a seed, a particle and a step.
float random() {
  randomCounter += 0x9e3779b9u;
  return float(scrambleBits(randomCounter) >> 8) / 16777216.0;
}

// A point of the unit ball, each as likely as another.
vec3 randomInBall() {
  float height = random() * 2.0 - 1.0;
  float angle = (random() * 2.0 - 1.0) * 3.14159265;
  vec3 direction = vec3(vec2(cos(angle), sin(angle)) * sqrt(1.0 - height * height), height);
  return direction * pow(1.0 - random(), 1.0 / 3.0);
}

// Takes one particle through one step.
void simulate(inout Particle particle);

void main() {
  uint index = gl_GlobalInvocationID.x;
  if (index >= uint(particles.length())) return;
  particleIndex = index;
  Particle particle = particles[index];
  if (restarted) particle = Particle(vec3(0), 0.0, vec3(0), 0.0, vec4(0), vec2(0), 0.0, 0.0);
  uint own = scrambleBits(index + scrambleBits(randomSeed));
  for (uint done = 0u; done < stepCount; done++) {
    stepIndex = firstStep + done;
    randomCounter = own + scrambleBits(stepIndex);
    simulate(particle);
  }
  particles[index] = particle;
}
