import { expect } from "chai";

import { isSameAddress, padHexToBytes, toChecksumAddress } from "../../src/amounts";
import { expectRefusal } from "./support";

/** A test vector of EIP-55. */
const ADDRESS = "0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed";

describe("padHexToBytes", () => {
  it("pads on the left, with or without a prefix or an even length", () => {
    for (const hex of ["abc", "0xabc", "0X0ABC"]) expect(padHexToBytes(hex, 4)).to.equal("0x00000abc");
    expect(padHexToBytes("0x", 1)).to.equal("0x00");
  });

  it("refuses to truncate, and refuses what is not hex", () => {
    for (const hex of ["0x10000", "0xzz", "10x1", "-1", " 1", 1])
      expectRefusal(() => padHexToBytes(hex, 2), "INVALID_HEX");
  });
});

describe("toChecksumAddress", () => {
  it("restores the checksum of an address in one case", () => {
    for (const text of [ADDRESS, ` ${ADDRESS.toLowerCase()}\n`, `0x${ADDRESS.slice(2).toUpperCase()}`]) {
      expect(toChecksumAddress(text)).to.equal(ADDRESS);
    }
  });

  it("tells a typo from what is no address", () => {
    expectRefusal(() => toChecksumAddress(ADDRESS.replace("5aA", "5aa")), "INVALID_CHECKSUM");
    for (const text of [
      ADDRESS.slice(2),
      ADDRESS.slice(0, -1),
      `${ADDRESS}0`,
      `0${ADDRESS}`,
      "XE7338O073KYGTWWZN0F2WZ0R8PX5ZPPZS",
      "",
      null,
    ]) {
      expectRefusal(() => toChecksumAddress(text), "INVALID_ADDRESS");
    }
  });
});

describe("isSameAddress", () => {
  it("ignores case and spaces around an address", () => {
    expect(isSameAddress(ADDRESS, ` ${ADDRESS.toLowerCase()} `)).to.equal(true);
    expect(isSameAddress(ADDRESS, ADDRESS.replace(/d$/, "e"))).to.equal(false);
  });

  it("never matches two missing or malformed addresses", () => {
    for (const text of [undefined, null, "", "0x"]) expect(isSameAddress(text, text)).to.equal(false);
  });
});
