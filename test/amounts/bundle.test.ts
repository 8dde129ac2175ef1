import path from "node:path";

import { expect } from "chai";
import { build } from "esbuild";

async function bundle(contents) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: path.join(__dirname, "../../src") },
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    external: ["ethers"],
    write: false,
  });
  return outputFiles[0].text;
}

describe("the amount helpers in a browser bundle", () => {
  it("come to under 5 KB all together, ethers aside", async () => {
    expect((await bundle('export * from "./amounts"')).length).to.be.below(5_000);
  });

  it("leave out the helpers that an app does not import", async () => {
    const code = await bundle('export { formatAmount } from "./amounts"');
    expect(code)
      .to.include("padStart")
      .and.not.match(/ambiguous|AMOUNT_TOO_SMALL|INVALID_CHECKSUM|tinyxcn/);
  });
});
