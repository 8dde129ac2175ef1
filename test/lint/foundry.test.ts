import { expect } from "chai";

import { expectMarked, findingsIn } from "./project";

const PRICED = "abstract contract Priced { uint256 internal constant PRICE = 0.08 ether; }";
const drop = (path: string) => `import {Priced} from "${path}";
  contract Drop is Priced { function mint() external payable { require(msg.value == PRICE); } } <- wei-constant`;

describe("the lint, in a Foundry project", () => {
  it("follows remappings.txt, with Windows line ends and comments", () => {
    expectMarked({
      "foundry.toml": "",
      "remappings.txt": "# prices\r\n@prices/=lib/shop/pricing/\r\n",
      "lib/shop/pricing/Priced.sol": PRICED,
      "src/Drop.sol": drop("@prices/Priced.sol"),
    });
  });

  it("follows the remappings of foundry.toml, and the longest one wins", () => {
    expectMarked({
      "foundry.toml": '[profile.default]\nremappings = ["a/=lib/other/", "a/b/=lib/shop/"]',
      "lib/other/b/Priced.sol": "abstract contract Priced { uint256 internal constant PRICE = 8e6; }",
      "lib/shop/Priced.sol": PRICED,
      "src/Drop.sol": drop("a/b/Priced.sol"),
    });
  });

  it("names a library after its folder, as Foundry does", () => {
    expectMarked({
      "foundry.toml": "[profile.default]",
      "lib/shop/src/Priced.sol": PRICED,
      "src/Drop.sol": drop("shop/Priced.sol"),
    });
  });

  it("reports a package that is not installed once, with the other places that import it", () => {
    const findings = findingsIn({
      "src/A.sol": 'import "solmate/tokens/ERC20.sol";\nimport "hardhat/console.sol";',
      "src/B.sol": 'import "solmate/auth/Owned.sol";',
    });
    expect(findings).to.have.length(1);
    expect(findings[0]).to.deep.include({
      file: "src/A.sol",
      rule: "import-not-found",
      reaches: [{ file: "src/B.sol", line: 1 }],
    });
  });

  it("never tells a script to send tinyxcn as a value", () => {
    const [finding, ...others] = findingsIn({
      "script/Fund.s.sol": `contract Fund { function run() external {
        vm.broadcast(); payable(target).call{value: 3 ether}("");
        vm.broadcast(); payable(target).call{value: 3e8}("");
      } }`,
    });
    expect(others).to.deep.equal([]);
    expect(finding).to.include({ line: 3, severity: "error" });
    expect(finding.message).to.contain("18 decimals");
  });
});
