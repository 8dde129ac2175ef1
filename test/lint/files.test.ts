import { symlinkSync } from "node:fs";
import { join } from "node:path";

import { expect } from "chai";

import { resolveXcnLintConfig } from "../../src/plugin/lint-settings";
import { expectMarked, findingsIn, inProject, lintAt } from "./project";

const WRONG = "contract C { function f() external payable { require(msg.value > 1 ether); } }";
const filesOf = (findings: { file: string }[]) => findings.map(({ file }) => file);

describe("xcn:lint, files", () => {
  it("checks the whole project but for packages and generated code", () => {
    const skipped = [
      "artifacts/A.sol",
      "typechain-types/a.ts",
      ".git/A.sol",
      "app/node_modules/A.sol",
      "lib/A.sol",
      "a.d.ts",
    ];
    const checked = ["contracts/A.sol", "contracts/B.SOL", "contracts/build/A.sol", "contracts/lib/A.sol"];
    const files = Object.fromEntries([...skipped, ...checked].map((name) => [name, WRONG]));
    expect(filesOf(findingsIn({ ...files, "foundry.toml": "" }))).to.deep.equal(checked);
  });

  it("checks each file once, whatever the paths and links", () => {
    inProject({ "contracts/A.sol": WRONG, "other/B.sol": WRONG }, (root) => {
      symlinkSync(join(root, "contracts"), join(root, "contracts/again"), "junction");
      expect(filesOf(lintAt(root, { paths: ["contracts", "contracts/A.sol"] }).findings)).to.deep.equal([
        "contracts/A.sol",
      ]);
    });
  });

  it("refuses a path that is missing or is not source", () => {
    expect(() => findingsIn({}, { paths: ["contarcts"] })).to.throw(/contarcts": there is no such file or folder/);
    expect(() => findingsIn({ "a.md": "" }, { paths: ["a.md"] })).to.throw(/a\.md": it is not a Solidity/);
  });

  it("excludes files, folders and patterns, also when they are named", () => {
    const names = [
      "contracts/Lock.sol",
      "contracts/l1/A.sol",
      "contracts/l10/A.sol",
      "contracts/x/AL1.sol",
      "contracts/[v1]/A.sol",
    ];
    const files = Object.fromEntries(names.map((name) => [name, WRONG]));
    const exclude = ["./contracts/Lock.sol", "contracts\\l1\\", "**/*L1.sol", "contracts/[v1]"];
    expect(filesOf(findingsIn(files, { exclude, paths: names }))).to.deep.equal(["contracts/l10/A.sol"]);
  });

  it("reports in the inheriting contract what goes wrong in a base that is not checked", () => {
    const files = {
      "contracts/vendor/Sale.sol": `contract Sale {
        uint256 price;
        constructor(uint256 price_) { price = price_; }
        function buy() external payable { require(msg.value == price); require(msg.value < 9 ether); }
      }`,
      "contracts/Mine.sol": `import "./vendor/Sale.sol";
        contract Mine is Sale { constructor() Sale(1 ether) {} } <- wei-constant`,
    };
    expectMarked(files, { exclude: ["contracts/vendor"] });
  });

  it("reports a file that does not parse, and checks the rest", () => {
    expectMarked({
      "contracts/Broken.sol": "contract Broken {\n uint256 a = 1\n} <- parse-error",
      "contracts/Cut.sol": "contract Cut {\n function f( { <- parse-error",
      "scripts/deep.js": `const a = ${"[".repeat(50_000)}; <- parse-error`,
      "contracts/Empty.sol": "",
      "contracts/Hole.sol": "contract Hole { function f() external { uint256 a = ; } } <- parse-error",
      "contracts/Wrong.sol": `import "./Broken.sol"; ${WRONG} <- wei-constant`,
      "scripts/broken.ts": "const a = 1;\nconst = 2; <- parse-error",
      "scripts/wrong.ts": 'import { a } from "./broken"; a > 1; aTinyxcn > parseEther("1"); <- mixed-units',
    });
  });

  it("silences a line by a comment, for every rule or the named ones", () => {
    expectMarked({
      "contracts/C.sol": `contract C {
        function f() external payable {
          require(msg.value > 1 ether); // xcn-lint-disable-line
          // xcn-lint-disable-next-line wei-constant, token-factor -- runs on Ethereum only
          require(msg.value > 1 ether);
          require(msg.value > 1 ether); <- wei-constant
          require(msg.value > 1 ether); /* xcn-lint-disable-line event-unit */ <- wei-constant
          require(msg.value > 1 ether); // xcn-lint-disable-line wei-constnat <- wei-constant unknown-rule
          require(msg.value > 1 ether, "// xcn-lint-disable-line"); <- wei-constant
        }
      }`,
      "a.ts": `// xcn-lint-disable-next-line -- the inner EVM counts tinyxcn
        evm.send({ to, value: amountTinyxcn });`,
    });
  });

  it("finds the same whatever the encoding and line ends", () => {
    const sources = {
      "contracts/C.sol": `// Café 🙂\n// msg.value is in wei\n\n${WRONG}\n`,
      "a.ts": '// Café 🙂\n\nheldTinyxcn > parseEther("1");\n',
    };
    const savedAs = (encode: (text: string) => string | Buffer) =>
      findingsIn(Object.fromEntries(Object.entries(sources).map(([name, text]) => [name, encode(text)])));
    const expected = savedAs((text) => text);
    expect(expected.map(({ line }) => line)).to.deep.equal([3, 2, 4]);
    expect(expected[2].message).to.contain("`1 ether` has 18 decimals, but `msg.value > 1 ether`");

    for (const encode of [
      (text: string) => `\ufeff${text}`,
      (text: string) => text.replaceAll("\n", "\r\n"),
      (text: string) => text.replaceAll("\n", "\r"),
      (text: string) => Buffer.from(text, "utf16le"),
      (text: string) => Buffer.from(`\ufeff${text}`, "utf16le"),
      (text: string) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
      (text: string) => Buffer.from(text.replace("🙂", ""), "latin1"),
    ]) {
      expect(savedAs(encode)).to.deep.equal(expected);
    }
  });

  it("says what is wrong with the config", () => {
    const resolve = (config) => resolveXcnLintConfig(config, (problem) => expect.fail(problem));
    expect(resolve(undefined)).to.deep.equal({ exclude: [] });
    expect(() => resolve(["a"])).to.throw("xcnLint must be an object");
    expect(() => resolve({ excludes: [] })).to.throw('xcnLint has no setting "excludes"');
    expect(() => resolve({ exclude: "a" })).to.throw("xcnLint.exclude must be an array");
    expect(() => resolve({ exclude: ["a", /b/] })).to.throw("xcnLint.exclude[1] must be a path");
  });
});
