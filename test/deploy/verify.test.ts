import { once } from "node:events";
import { createServer } from "node:http";

import { expect } from "chai";
import hre from "hardhat";

const KEY = "the-key-for-etherscan";

describe("Verifying sources", () => {
  let explorer, url, requests, verified;
  const { ETHERSCAN_API_KEY } = process.env;
  const { log } = console;
  const NAMES = ["First", "Second"];
  const addressOf = (name) => `0x${String(NAMES.indexOf(name) + 1).repeat(40)}`;

  before(async () => {
    explorer = createServer((request, response) => {
      requests.push(request.url);
      const isVerified = verified.some((name) => request.url.includes(addressOf(name)));
      const sourcify = [{ status: isVerified ? "perfect" : "false" }];
      response.end(
        JSON.stringify(request.url.includes("checkBy") ? sourcify : { status: `${+isVerified}`, result: "[{}]" }),
      );
    });
    await once(explorer.listen(0, "127.0.0.1"), "listening");
    url = `http://127.0.0.1:${explorer.address().port}`;
  });
  after(() => explorer.close().closeAllConnections());

  beforeEach(async () => {
    [requests, verified] = [[], NAMES];
    process.env.ETHERSCAN_API_KEY = KEY;
    for (const name of NAMES) await hre.deployments.save(name, { address: addressOf(name), abi: [] });
  });
  afterEach(async () => {
    delete hre.network.verify;
    if (ETHERSCAN_API_KEY === undefined) delete process.env.ETHERSCAN_API_KEY;
    else process.env.ETHERSCAN_API_KEY = ETHERSCAN_API_KEY;
    for (const name of NAMES) await hre.deployments.delete(name);
  });

  function run(task, args) {
    console.log = () => undefined;
    return hre.run(task, args).finally(() => (console.log = log));
  }

  for (const [task, flag] of [
    ["etherscan-verify", "apiUrl"],
    ["sourcify", "endpoint"],
  ]) {
    it(`with ${task} fails, by name, if any contract is not verified`, async () => {
      await run(task, { [flag]: url, contractName: "Second" });
      verified = ["First"];
      await expect(run(task, { [flag]: url })).to.be.rejectedWith(/Not verified on hardhat: .*Second$/);
    });
  }

  it("sends Etherscan's key to no other explorer, and that explorer's own key to it", async () => {
    await run("etherscan-verify", { apiUrl: url, contractName: "First" });
    hre.network.verify = { etherscan: { apiUrl: url } };
    await run("etherscan-verify", { contractName: "First" });
    await run("etherscan-verify", { contractName: "First", apiKey: "its-own" });
    expect(requests.map((path) => /apikey=(.*)/.exec(path)[1])).to.deep.equal(["none", "none", "its-own"]);
  });
});
