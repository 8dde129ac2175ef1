import { expect } from "chai";

import { readJson, startProject } from "../operator/support";
import { blocksOf, runLine } from "./support";

describe("The commands that the docs run on the devnet", () => {
  let project, apiOrigin;
  before(async () => {
    project = await startProject({ hasRelayer: true });
    apiOrigin = new URL(readJson(project.path).api).origin;
  });
  after(() => project.close());

  for (const [page, expected] of [
    ["docs/api.md", '"outputFormatted":"95.0"'],
    ["docs/devnet.md", "No shortfall."],
    // Last, since it changes the fees.
    ["docs/tasks.md", "No shortfall."],
  ]) {
    it(`work as ${page} opens with them`, async () => {
      const blocks = blocksOf(page).filter(({ section, language }) => section === "" && language === "sh");
      const lines = blocks.flatMap(({ code }) => code.trim().split("\n"));
      let output = "";
      for (const line of lines.filter((each) => each !== "npx goliath-bridge dev")) {
        const { code, out, err } = await runLine(project, line, { apiOrigin });
        expect(code, `${line}\n${out}\n${err}`).to.equal(0);
        output += out;
      }
      expect(output).to.contain(expected);
    }).timeout(120_000);
  }
});
