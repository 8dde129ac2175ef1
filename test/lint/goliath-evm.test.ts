import { expect } from "chai";

import { expectMarked, expectSolidity, findingsIn } from "./project";

describe("the lint, on Goliath's EVM and its wallets", () => {
  it("warns of transfer and send to an address that may be new, and not to one that must exist", () => {
    const source = `contract Payer {
      address payable owner; Payer peer;
      modifier onlyOwner() { require(msg.sender == owner); _; }
      function a(address payable to) external { to.transfer(1); } <- new-account
      function b(address to) external { require(payable(to).send(1)); } <- new-account
      function c() external { owner.transfer(1); } <- new-account
      function d() external onlyOwner { owner.transfer(1); }
      function e() external { payable(msg.sender).transfer(1); }
      function f() external { payable(address(peer)).transfer(1); }
      function g(address to) external { (bool ok, ) = to.call{value: 1}(""); require(ok); }
      function h() external { pay(msg.sender); }
      function pay(address to) private { payable(to).transfer(1); }
    }`;
    expectMarked({ "contracts/Payer.sol": source }, { withNewAccounts: true });
  });

  for (const [recipient, advice] of [
    ["address(0)", /halts the whole transaction/],
    ["address(750)", /halts the whole transaction/],
    ["NOBODY", /halts the whole transaction/],
    ["0x000000000000000000000000000000000000dEaD", /is account 0\.0\.57005/],
    ["0x1111111111111111111111111111111111111111", /Xcn\.safeSend/],
    ["treasury", /Xcn\.safeSend/],
  ] as const) {
    it(`advises more gas only where that helps, for a payment to ${recipient}`, () => {
      const source = `contract Burner {
        address constant NOBODY = address(0); address treasury;
        function clear() external { treasury = address(0); }
        function set(address to) external { treasury = to; }
        function burn() external { payable(${recipient}).transfer(1); }
      }`;
      const [{ rule, message }, ...others] = findingsIn({ "contracts/Burner.sol": source });
      expect([rule, others]).to.eql(["new-account", []]);
      expect(message).to.match(advice);
    });
  }

  it("counts the base fee, and gas at a price, as native value", () => {
    expectSolidity(`contract Keeper {
      function a() external view { require(block.basefee <= 30 gwei); } <- wei-constant
      function b() external view { require(block.basefee <= 500); }
      function c(uint256 gas) external { payable(msg.sender).transfer(gas * tx.gasprice + 0.01 ether); } <- wei-constant
      function e(uint256 scalar) external view returns (uint256) { return (block.basefee * scalar) / 1e18; }
      function d() external payable { require(msg.value >= 150_000 * tx.gasprice + 1e6); }
    }`);
  });

  it("warns of a gas price that the caller signs, and not of the transaction's own", () => {
    expectSolidity(`contract Refunder {
      function a(uint256 gasUsed, uint256 gasPrice) external { payable(msg.sender).transfer(gasUsed * gasPrice); } <- signed-gas-price
      function b(uint256 gasUsed) external { payable(msg.sender).transfer(gasUsed * tx.gasprice); }
    }`);
  });

  it("warns of a dollar price that an oracle turns into an 18-decimal amount", () => {
    expectSolidity(`interface Feed { function latestAnswer() external view returns (int256); }
    contract Rent {
      uint256 public attoUsd; Feed feed;
      function pay() external payable {
        uint256 costWei = (attoUsd * 1e8) / uint256(feed.latestAnswer());
        require(msg.value >= costWei); <- oracle-price
      }
    }`);
  });

  it("follows a getter behind an interface that has one implementation, and keeps a mapping's keys apart", () => {
    expectSolidity(`interface IFees { function listing() external view returns (uint256); }
    contract Fees is IFees { uint256 public listing = 0.5 ether; }
    contract Market {
      IFees fees; mapping(bytes32 => uint256) settings;
      constructor() { settings["floor"] = 3e8; settings["share"] = 0.25 ether; }
      function list() external payable { require(msg.value == fees.listing()); } <- wei-constant
      function bid() external payable { require(msg.value >= settings["floor"]); }
    }`);
  });
});
