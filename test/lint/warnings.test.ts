import { expect } from "chai";

import { expectSolidity, findingsIn } from "./project";

describe("xcn:lint, names and comments in Solidity", () => {
  it("warns of each event field that carries native value under no unit", () => {
    expectSolidity(`interface IERC20 { function transfer(address to, uint256 amount) external returns (bool); }
    contract Bank {
      event Deposited(address indexed who, uint256 amount); <- event-unit
      event Withdrawn(
        address indexed who,
        uint256 value, <- event-unit
        uint256 time
      );
      event Swept(uint256 balanceWei, uint256); <- event-unit event-unit
      event Charged(uint256 fee, uint256 count); <- event-unit
      event Named(uint256 amountTinyxcn, uint256 tinyXcnLeft, uint256 amountRpc);
      event Bought(uint256 tokens);
      event TokenPaid(uint256 amount);
      event Transfer(address from, address to, uint256 value);
      uint256 constant PRICE = 5e6;
      function deposit(uint256 rate, uint256 count) external payable {
        emit Deposited(msg.sender, msg.value);
        emit Deposited(msg.sender, msg.value / 2);
        emit Swept(address(this).balance, msg.value);
        emit Charged({count: count, fee: (msg.value * 3) / 100});
        emit Named(msg.value, address(this).balance, msg.value * 1e10);
        emit Bought(msg.value * rate);
        emit Transfer(address(0), msg.sender, msg.value);
        require(msg.value == count * PRICE);
      }
      function withdraw(uint256 amount) external {
        emit Withdrawn(msg.sender, amount, block.timestamp);
        payable(msg.sender).transfer(amount);
      }
      function payToken(IERC20 token, uint256 amount) external {
        token.transfer(msg.sender, amount);
        emit TokenPaid(amount);
      }
    }`);
  });

  it("does not carry one value's unit over to its struct, or to a helper's other callers", () => {
    expectSolidity(`contract C {
      struct Payout { address to; uint256 amount; uint256 nonce; }
      event Paid(address to, uint256 amountTinyxcn, uint256 nonce, uint256 delay);
      function halved(uint256 x) private pure returns (uint256 half) { half = x / 2; }
      function pay(Payout calldata payout, uint256 delay) external {
        payable(payout.to).transfer(halved(payout.amount));
        emit Paid(payout.to, payout.amount, payout.nonce, halved(delay));
        require(halved(delay) < 1e18 && payout.nonce < 1e18);
      }
    }`);
  });

  it("proposes the field's new name", () => {
    const findings = findingsIn({
      "contracts/C.sol": `contract C {
        event E(uint256 amount, uint256 feeInWei, uint256 wad, uint256);
        receive() external payable { emit E(msg.value, msg.value, msg.value, msg.value); }
      }`,
    });
    expect(findings.map(({ severity, message }) => [severity, /Name it `(\w+)`/.exec(message)?.[1]])).to.deep.equal(
      ["amountTinyxcn", "feeTinyxcn", "amountTinyxcn", "amountTinyxcn"].map((name) => ["warning", name]),
    );
  });

  it("warns of comments that give msg.value 18 decimals", () => {
    expectSolidity(`contract C {
      // msg.value has 18 decimals <- comment-decimals
      uint256 a;
      /// @notice Takes a deposit.
      /// @dev \`msg.value\` is in wei. <- comment-decimals
      uint256 b;
      /**
       * Takes a deposit. The caller sends
       * msg.value, an amount with <- comment-decimals
       * eighteen decimals.
       */
      uint256 c;
      // Like the token, msg.value is an 18-decimal number <- comment-decimals
      uint256 d;
      /* msg.value has 18 decimals, same as on Ethereum */ <- comment-decimals
      uint256 e;
      // msg.value is 18 decimals, not 8 <- comment-decimals
      function f() external payable {
        a = msg.value; // in wei <- comment-decimals
      }
    }`);
  });

  it("accepts comments that explain the difference or speak of something else", () => {
    expectSolidity(`contract C {
      // msg.value is tinyxcn, not 18 decimals
      uint256 a;
      // msg.value has 8 decimals here and 18 decimals over RPC.
      uint256 b;
      // msg.value is not in wei. The token has 18 decimals.
      uint256 c;
      // Converts msg.value to 18 decimals.
      uint256 d;
      // require(msg.value >= 1e18);
      uint256 g;
      // The price feed has 18 decimals, and msg.value pays the fee. JSON-RPC shows msg.value with 18 decimals.
      uint256 h;
      /// @dev Credits msg.value
      /// @param rate A number with 18 decimals
      string e = "msg.value has 18 decimals";
      function f() external payable {
        a = msg.value * 1e10; // 18 decimals
      }
    }`);
  });
});
