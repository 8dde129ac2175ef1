import { expect } from "chai";

import { goliath, goliathTestnet, toAddEthereumChainParameter } from "../../src";

describe("the chain definitions", () => {
  it("give a wallet Goliath, with XCN in the 18 decimals that it sees", () => {
    expect(toAddEthereumChainParameter(goliath)).to.eql({
      chainId: "0x147",
      chainName: "Goliath",
      nativeCurrency: { name: "Onyxcoin", symbol: "XCN", decimals: 18 },
      rpcUrls: ["https://rpc.goliath.net"],
      blockExplorerUrls: ["https://explorer.goliath.net"],
    });
    expect(toAddEthereumChainParameter(goliathTestnet)).to.deep.include({
      chainId: "0x22c5",
      rpcUrls: ["https://rpc.testnet.goliath.net"],
    });
  });

  it("leave out the explorer of a chain that has none", () => {
    expect(toAddEthereumChainParameter({ ...goliath, blockExplorers: undefined })).to.not.have.property(
      "blockExplorerUrls",
    );
  });
});
