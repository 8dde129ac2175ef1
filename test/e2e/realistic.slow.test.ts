import { expect } from "chai";

import { launch } from "./devnet-process";

describe("npm start on the realistic network", function () {
  this.timeout(240_000);

  it("bridges the three assets to a new account", async () => {
    const { code, stdout, stderr } = await launch(["npm", "start", "--silent", "--", "--once", "--realistic"]).exited;

    expect(code, stderr).to.equal(0);
    expect(stdout).to.match(/0\.05 ETH +as the ERC-20[^]*100\.0 USDC +as the ERC-20/);
    expect(stdout).to.contain("1000000000000000000000 over RPC, 100000000000 tinyxcn in the EVM");
  });
});
