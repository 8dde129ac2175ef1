import { expect } from "chai";

import { findingsIn } from "./project";

const inFunction = (body) => `contract C { function f(uint256 a) external payable {\n${body}\n} }`;
const nested = (open, core, close, depth) => open.repeat(depth) + core + close.repeat(depth);

describe("xcn:lint, limits", () => {
  for (const [what, file, text, cause] of [
    ["parentheses", "A.sol", inFunction(`a = ${nested("(", "a", ")", 20_000)};`), "limit of 64 levels"],
    ["blocks", "A.sol", inFunction(nested("{", "", "}", 20_000)), "limit of 64 levels"],
    ["sums", "A.sol", inFunction(`a = a${" + a".repeat(20_000)};`), "limit of 1000 operators"],
    ["conditions", "A.sol", inFunction(`${"if (a) ".repeat(20_000)} a;`), "limit of 1000 operators"],
    ["arrays", "a.ts", `\nconst a = ${nested("[", "", "]", 20_000)};`, "limit of 256 levels"],
  ]) {
    it(`names the file and the line of 20,000 nested ${what}`, () => {
      const [finding, ...others] = findingsIn({ [file]: text });
      expect(finding).to.include({ file, line: 2, rule: "parse-error" });
      expect(finding.message).to.contain(cause);
      expect(others).to.be.empty;
    });
  }

  it("refuses a source of over 4 MB, and checks a file that imports it", () => {
    const importer = `import "./Big.sol"; ${inFunction("msg.value > 1 ether;")}`;
    const [big, small] = findingsIn({ "Big.sol": " ".repeat(4_000_001), "Small.sol": importer });
    expect(big.message).to.contain("Big.sol is larger than the limit of 4 MB");
    expect(small).to.include({ file: "Small.sol", rule: "wei-constant" });
  });

  it("counts no bracket in a comment, a string or a pattern", () => {
    const many = "(".repeat(300);
    const files = {
      "A.sol": inFunction(`// ${many}\n/* ${many} */ revert("\\"${many}");`),
      "a.js": `const a = \`\n${many}\`;\n${"a.match(/[(]\\(/);\n".repeat(300)}`,
    };
    expect(findingsIn(files)).to.be.empty;
  });
});
