/** What the compiler refuses to go past. docs/glsl.md lists these. */
export const limits = {
  fileLength: 4_000_000,
  includeDepth: 64,
  includes: 10_000,
  macroDepth: 200,
  /** Tokens read or produced by macros, for one stage. */
  tokens: 2_000_000,
  /** Tokens that reach the parser. */
  parsedTokens: 250_000,
  tokenLength: 1024,
  nesting: 200,
  /** Scalars in one array. */
  arraySize: 65_536,
  /** Copies of functions that take samplers. */
  specialisations: 1024,
  /** glslang.js copies its input to a 5 MB stack, at four bytes a character. */
  loweredLength: 1_000_000,
  /** A geometry stage runs once for each vertex that it may emit. */
  emittedVertices: 1024,
  geometryInvocations: 32,
  // The rest is what both APIs guarantee.
  /** WGSL's levels of statements. A branch or a loop and its braces are two. */
  statementDepth: 127,
  /** Structs within each other, in WebGL2. */
  structDepth: 4,
  /** Calls within each other, in WebGL2. */
  callDepth: 250,
  /** WGSL's bytes of variables: those of one function, and the global ones. */
  variableBytes: 8192,
  members: 1023,
  parameters: 255,
  cases: 1023,
  /** The values of one array constructor, in WGSL. */
  arrayValues: 2047,
  attributes: 16,
  varyings: 15,
  outputs: 8,
  /** For each stage. */
  samplers: 16,
  blocks: 12,
  /** Samplers or blocks, read or not. WebGPU's bindings go up to 999, and a sampler takes two. */
  declaredResources: 500,
  storageBlocks: 8,
  storedImages: 4,
  workgroupSize: 256,
  workgroupDepth: 64,
  sharedBytes: 16_384,
  blockSize: 65_536,
  // WebGL2 promises less than WebGPU here, though few devices stop at it. Going past is a warning.
  guaranteedBlockSize: 16_384,
  guaranteedOutputs: 4,
} as const;
