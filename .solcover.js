module.exports = {
  skipFiles: ["mocks"],
  // Without it, encoding a `Route` runs out of stack.
  configureYulOptimizer: true,
  istanbulReporter: ["text", "html", "json-summary"],
  mocha: { timeout: 600_000 },
};
