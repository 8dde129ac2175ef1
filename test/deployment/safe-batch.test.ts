import { expect } from "chai";
import { id } from "ethers";

import { bridgeCall } from "../../src/deployment/bridge-call";
import { NETWORKS } from "../../src/deployment/networks";
import { safeBatch } from "../../src/deployment/safe-batch";

const [safe, bridge] = [`0x${"5".repeat(40)}`, `0x${"7".repeat(40)}`];

describe("a Safe batch", () => {
  it("has the calls in the Transaction Builder's format, with its checksum", () => {
    const batch = safeBatch(NETWORKS.ethereum, safe, [bridgeCall(bridge, "Accept", "acceptOwnership")], 1000);
    const spelled =
      `{["chainId","createdAt","meta","transactions","version"]"1",1000,` +
      `{["createdFromSafeAddress","description","name"]"${safe}","Accept",null,},` +
      `[{["data","to","value"]"0x79ba5097","${bridge}","0",}],"1.0",}`;
    expect(batch).to.deep.include({ version: "1.0", chainId: "1" });
    expect(batch.transactions).to.deep.equal([{ to: bridge, value: "0", data: "0x79ba5097" }]);
    expect(batch.meta.checksum).to.equal(id(spelled));
  });

  it("counts value in tinyxcn on Goliath, where the Safe sends it from inside the EVM", () => {
    const calls = [{ ...bridgeCall(bridge, "Fund", "fundReserve"), valueRpc: 10n ** 18n }];
    expect(safeBatch(NETWORKS.goliath, safe, calls).transactions[0].value).to.equal("100000000");
    expect(safeBatch(NETWORKS.ethereum, safe, calls).transactions[0].value).to.equal("1000000000000000000");
  });
});
