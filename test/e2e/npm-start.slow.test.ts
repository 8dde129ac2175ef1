import { expect } from "chai";

import { runDemo } from "../../src/devnet/demo";
import { startDevnet } from "../../src/devnet/devnet";
import { explorerHtml } from "../../src/relayer/api/explorer-html";
import { until } from "../relayer/rig";
import { launch } from "./devnet-process";

describe("npm start", function () {
  this.timeout(240_000);

  it("with --once, bridges the three assets, shows what arrived, and exits", async () => {
    const { code, stdout, stderr } = await launch(["npm", "start", "--silent", "--", "--once"]).exited;

    expect(code, stderr).to.equal(0);
    for (const sent of ["0.05 ETH", "100 USDC", "1000 XCN"]) expect(stdout).to.match(new RegExp(`${sent} +COMPLETED`));
    expect(stdout).to.match(/0\.05 ETH +as the ERC-20[^]*100\.0 USDC +as the ERC-20/);
    expect(stdout).to.contain("1000000000000000000000 over RPC, 100000000000 tinyxcn in the EVM");
  });

  for (const command of [
    ["npm", "start", "--silent", "--"],
    [process.execPath, "bin/goliath-bridge.cjs", "dev"],
  ]) {
    it(`prints the address of an explorer that is served: ${command.slice(1, 3).join(" ")}`, async () => {
      const devnet = launch(command);
      try {
        await devnet.description();
        const [, url] = await until("the address", () => /^ {2}Explorer +(\S+)$/m.exec(devnet.output.stdout));
        expect((await (await fetch(url)).text()) === explorerHtml()).to.equal(true);
      } finally {
        await devnet.interrupt();
      }
    });
  }

  it("fails when a transfer does not arrive", async () => {
    // With no reserve to pay it from, the XCN is held.
    const devnet = await startDevnet({ parameters: ({ goliath }) => (goliath.reserve = "1") });
    const [lines, givingUp] = [[], new AbortController()];
    try {
      const demo = runDemo(devnet.description, givingUp.signal, (line) => {
        lines.push(line);
        if (line.includes("DELAYED")) givingUp.abort(new Error("still held"));
      });
      await expect(demo).to.be.rejected;
      expect(lines.join("\n"))
        .to.match(/1000 XCN +DELAYED.*reserve/)
        .and.not.contain("Arrived");
    } finally {
      await devnet.close();
    }
  });
});
