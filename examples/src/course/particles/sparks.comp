#version 430
#include "@biprism/scene/glsl/particles.glsl"

uniform float swirl;

// Takes one spark through one short step. Everything starts at 0, so each begins as if it had just died.
void simulate(inout Particle spark) {
  if (spark.age >= spark.life) {
    spark.size = vec2(0.0);
    // Wait for a lucky step, or all would be born together.
    if (random() > 2.0 * stepSeconds) return;
    spark.position = vec3(0.0, 0.5, 0.0) + 0.4 * randomInBall();
    spark.velocity = vec3(0.0, 1.0, 0.0) + 1.8 * randomInBall();
    spark.age = 0.0;
    spark.life = 1.0 + 2.0 * random();
  }

  // The air rises and turns, and drags the spark along.
  vec3 air = vec3(0.0, 1.1, 0.0) + swirl * vec3(spark.position.z, 0.0, -spark.position.x);
  spark.velocity += (air - spark.velocity) * 1.2 * stepSeconds;
  spark.position += spark.velocity * stepSeconds;
  spark.age += stepSeconds;

  float heat = max(1.0 - spark.age / spark.life, 0.0);
  spark.color = vec4(1.0, 0.08 + 0.5 * heat * heat, 0.02 + 0.08 * heat, sqrt(heat));
  spark.size = vec2(0.025 + 0.025 * heat);
}
