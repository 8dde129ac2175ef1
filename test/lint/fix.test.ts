import { appendFileSync, chmodSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { expect } from "chai";

import { applyFixes } from "../../src/lint/apply-fixes";
import { toSarif } from "../../src/lint/sarif";
import { inProject, lintAt } from "./project";

const editsAt = (root: string) => [...lintAt(root).fixes.values()].flat().map(({ edit }) => edit);

/** The bytes of the first file after one round of fixes, and the errors that are left. */
function fixed(files: Record<string, string | Buffer>) {
  return inProject(files, (root) => {
    applyFixes(editsAt(root));
    const errors = lintAt(root).findings.filter(({ severity }) => severity === "error");
    return { bytes: readFileSync(join(root, Object.keys(files)[0])), left: errors.length };
  });
}

const sale = (price: string, floor: string) => `contract Sale { // prix: 5 \u00e9
  uint256 constant PRICE = ${price};
  function buy(uint256 count) external payable { require(msg.value >= PRICE * count && msg.value > ${floor}); }
  function refund() external { payable(msg.sender).transfer(PRICE); }
}`;

describe("the lint's fixes", () => {
  it("writes a literal in tinyxcn where all that uses it wants tinyxcn", () => {
    const { bytes, left } = fixed({ "contracts/Sale.sol": sale("0.05 ether", "2e18") });
    const [, price, floor] = /PRICE = (.*);[^]*msg.value > (.*)\);/.exec(bytes.toString());
    expect([price, floor].map((literal) => Number(literal.replaceAll("_", "")))).to.deep.equal([
      5_000_000, 200_000_000,
    ]);
    expect([bytes.toString(), left]).to.deep.equal([sale(price, floor), 0]);
  });

  for (const [name, source] of Object.entries({
    "also scales a token":
      "uint256 constant UNIT = 1e18; function f() external payable { require(msg.value >= UNIT); _mint(a, 5 * UNIT); }",
    "is under one tinyxcn": "function f() external payable { require(msg.value >= 1 gwei); }",
  })) {
    it(`leaves a literal that ${name}`, () => {
      const { bytes, left } = fixed({ "contracts/C.sol": `contract C { ${source} }` });
      expect([bytes.toString(), left]).to.deep.equal([`contract C { ${source} }`, 1]);
    });
  }

  it("rewrites a script's argument, and not an amount that is also sent as a value", () => {
    const script = (fee: string) => `await ethers.deployContract("Gate", [${fee}]);
      const paid = ethers.parseEther("1");
      await gate.enter({ value: paid });
      await gate.setFee(paid);`;
    const { bytes, left } = fixed({
      "scripts/deploy.js": script('ethers.parseEther("0.01")'),
      "contracts/Gate.sol": `contract Gate { uint256 fee; constructor(uint256 f) { fee = f; } function setFee(uint256 f) external { fee = f; }
        function enter() external payable { require(msg.value >= fee); } }`,
    });
    expect([bytes.toString(), left]).to.deep.equal([script('ethers.parseUnits("0.01", 8)'), 1]);
  });

  for (const [name, encode] of Object.entries({
    "a byte-order mark and Windows line ends": (text: string) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`),
    "UTF-16": (text: string) => Buffer.from(`\ufeff${text}`, "utf16le"),
    "a legacy code page": (text: string) => Buffer.from(text, "latin1"),
  })) {
    it(`keeps ${name}`, () => {
      const plain = fixed({ "contracts/Sale.sol": sale("0.05 ether", "2e18") }).bytes.toString();
      expect(fixed({ "contracts/Sale.sol": encode(sale("0.05 ether", "2e18")) }).bytes).to.deep.equal(encode(plain));
    });
  }

  it("keeps the file's mode, and makes no edit in a line that has changed since the check", () => {
    inProject({ "contracts/Sale.sol": sale("0.05 ether", "2e18") }, (root) => {
      const [path, edits] = [join(root, "contracts/Sale.sol"), editsAt(root)];
      writeFileSync(path, sale("0.07 ether", "2e18"));
      appendFileSync(path, "// newer");
      chmodSync(path, 0o640);
      expect(applyFixes(edits)).to.have.length(1);
      expect(readFileSync(path, "utf8")).to.contain("0.07 ether").and.contain("// newer").and.not.contain("2e18");
      expect(statSync(path).mode & 0o777).to.equal(0o640);
    });
  });
});

describe("the lint's SARIF", () => {
  it("has each finding with its rule, its place, what it reaches and its fix", () => {
    const [run] = inProject({ "contracts/My Sale.sol": sale("0.05 ether", "0") }, (root) => toSarif(lintAt(root))).runs;
    const [result, ...others] = run.results;
    expect(others).to.deep.equal([]);
    expect(run.tool.driver.rules[result.ruleIndex].id).to.equal("wei-constant").and.equal(result.ruleId);
    expect(result.level).to.equal("error");
    expect(result.locations[0].physicalLocation).to.deep.equal({
      artifactLocation: { uri: "contracts/My%20Sale.sol", uriBaseId: "%SRCROOT%" },
      region: { startLine: 2 },
    });
    expect(result.relatedLocations.map(({ physicalLocation }) => physicalLocation.region.startLine)).to.deep.equal([
      3, 4,
    ]);
    const { startLine, startColumn, endColumn } = result.fixes[0].artifactChanges[0].replacements[0].deletedRegion;
    const lines = sale("0.05 ether", "0").split("\n");
    expect(lines[startLine - 1].slice(startColumn - 1, endColumn - 1)).to.equal("0.05 ether");
  });
});
