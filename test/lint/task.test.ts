import { spawnSync } from "node:child_process";
import { join } from "node:path";

import { expect } from "chai";
import { buildSync } from "esbuild";

import { formatJson, formatText } from "../../src/lint/report";
import { findingsIn, inProject, REPOSITORY } from "./project";

/** The plugin's tasks as one file, which spares each Hardhat process a TypeScript compiler. */
function buildConfig() {
  const contents = `require("./lint-config"); require("./tasks");
    module.exports = { xcnLint: { exclude: ["contracts/ethereum", "hardhat.config.js"] } };`;
  const stdin = { contents, resolveDir: join(REPOSITORY, "src/plugin") };
  return buildSync({ stdin, bundle: true, platform: "node", packages: "external", write: false }).outputFiles[0].text;
}
let config;

const payable = (body: string) => `contract C { event E(uint256 amount); function f() external payable {\n${body} } }`;

function run(files: Record<string, string>, ...args: string[]) {
  // What the Hardhat that runs this test has put in the environment is not meant for another project.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(HARDHAT|TS_NODE)_/.test(name)));
  const cli = require.resolve("hardhat/internal/cli/bootstrap.js");
  return inProject({ "hardhat.config.js": (config ??= buildConfig()), ...files }, (cwd) =>
    spawnSync(process.execPath, [cli, "xcn:lint", ...args], { cwd, env, encoding: "utf8" }),
  );
}

describe("xcn:lint, the task", () => {
  it("prints only the array with --json, all of it, and exits with 1 on an error", () => {
    const wrong = payable("require(msg.value > 1 ether);\n".repeat(600));
    const { status, stdout } = run({ "contracts/C.sol": wrong, "contracts/ethereum/C.sol": wrong }, "--json");
    const findings = JSON.parse(stdout);
    expect(findings).to.have.length(600);
    expect(findings[0]).to.have.all.keys("file", "line", "rule", "severity", "message");
    expect(findings[0]).to.include({ file: "contracts/C.sol", line: 2, rule: "wei-constant", severity: "error" });
    expect(status).to.equal(1);
  });

  it("exits with 0 on warnings, and checks only the paths that it is given", () => {
    const files = { "contracts/A.sol": payable("emit E(msg.value);"), "contracts/B.sol": payable("msg.value > 1e18;") };
    const { status, stdout } = run(files, "contracts/A.sol");
    expect(stdout).to.match(
      /^contracts\/A.sol:1: warning event-unit\n {2}Event E .*\n\n0 errors and 1 warning in 1 file.\n$/,
    );
    expect(status).to.equal(0);
  });

  it("says what --fix changed, and prints what is left as SARIF", () => {
    const wrong = payable("require(msg.value > 1 ether);\nrequire(msg.value > 1 gwei);");
    const { status, stdout, stderr } = run({ "contracts/C.sol": wrong }, "--fix", "--sarif");
    expect(stderr).to.contain("contracts/C.sol:2: replaced 1 ether with 1e8");
    const lines = JSON.parse(stdout).runs[0].results.map(
      ({ locations }) => locations[0].physicalLocation.region.startLine,
    );
    expect([status, lines]).to.deep.equal([1, [3]]);
  });

  it("fails on a missing path, and prints no findings", () => {
    const { status, stdout, stderr } = run({}, "--json", "contarcts");
    expect(stderr).to.contain('contarcts": there is no such file or folder');
    expect([status, stdout]).to.deep.equal([1, ""]);
  });

  it("passes no control character of a name or a source to the terminal", () => {
    const name = "a\u009b2J\u202e.js";
    const findings = findingsIn({ [name]: 'heldTinyxcn > parseEther("\u001b[31m\u007f");' });
    const text = formatText({ findings, fixes: new Map(), fileCount: 1 });
    expect(text).to.contain("a\\u009b2J\\u202e.js:1").and.contain('parseEther("\\u001b[31m\\u007f")');
    expect(text + formatJson(findings)).to.match(/^[\n -~]*$/);
    expect(JSON.parse(formatJson(findings))[0].file).to.equal(name);
  });
});
