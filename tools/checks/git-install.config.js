export default {
  root: import.meta.dirname,
  test: { include: ['test/git-install.ts'], testTimeout: 600_000, hookTimeout: 1_200_000 },
};
