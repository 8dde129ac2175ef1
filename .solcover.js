module.exports = {
  skipFiles: ["mocks"],
  // The bridges compile only through the IR, whose full optimizer takes many minutes over instrumented code.
  irMinimum: true,
  istanbulReporter: ["text", "html", "json-summary"],
  mocha: { timeout: 600_000 },
};
