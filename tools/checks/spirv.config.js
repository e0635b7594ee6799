export default {
  root: import.meta.dirname,
  test: { include: ['test/spirv.ts'], testTimeout: 120_000, hookTimeout: 120_000 },
};
