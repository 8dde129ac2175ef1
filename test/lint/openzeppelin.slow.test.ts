import { expect } from "chai";

import { inProject, lintAt } from "./project";

describe("xcn:lint, on a large library", () => {
  it("finds no error in OpenZeppelin's contracts", () => {
    const { findings, fileCount } = inProject({}, (root) =>
      lintAt(root, { paths: ["node_modules/@openzeppelin/contracts"] }),
    );
    expect(fileCount).to.be.above(200);
    expect(findings.filter(({ severity }) => severity === "error")).to.deep.equal([]);
  });
});
