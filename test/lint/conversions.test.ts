import { expectSolidity } from "./project";

describe("xcn:lint, the 10^10 factor in Solidity", () => {
  it("finds it on a token amount", () => {
    expectSolidity(`import {IERC20, SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
    import "./Xcn.sol";
    contract C {
      using SafeERC20 for IERC20;
      uint256 constant SCALE = 10 ** 10;
      IERC20 token;
      function a(address to, uint256 amount) external { token.transfer(to, amount * 1e10); } <- token-factor
      function b(address to, uint256 amount) external {
        uint256 scaled = amount / SCALE; <- token-factor
        token.safeTransferFrom(msg.sender, to, scaled);
      }
      function c(address who) external view returns (uint256) { return token.balanceOf(who) / 10_000_000_000; } <- token-factor
      function d(address to, uint256 amount) external { token.approve(to, Xcn.toRpc(amount)); } <- token-factor
      function e(address to, uint256 amount) external { _mint(to, Xcn.RPC_PER_TINYXCN * amount); } <- token-factor
      function f(uint256 tokenAmount) external pure returns (uint256) { return tokenAmount * SCALE; } <- token-factor
      function pull(uint256 amount) external returns (uint256) {
        token.transferFrom(msg.sender, address(this), amount);
        return amount * SCALE; <- token-factor
      }
      function redeem(address payable to) external { to.transfer(token.balanceOf(to) * SCALE); } <- token-factor
      function g(address to) external { token.transfer(to, 100 ether / SCALE); } <- token-factor
    }`);
  });

  it("accepts it between a wrapped coin and the coin, and as a precision or a price", () => {
    expectSolidity(`import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";
    import "./Xcn.sol";
    contract Wrapped is ERC20("Wrapped XCN", "WXCN") {
      using Xcn for uint256;
      uint256 constant FEE_DENOMINATOR = 1e10;
      uint256 constant TICKET = 100 * Xcn.ONE_XCN;
      function deposit() external payable { _mint(msg.sender, msg.value.toRpc()); }
      function withdraw(uint256 amount) external {
        _burn(msg.sender, amount);
        payable(msg.sender).transfer(amount / 1e10);
      }
      function withdrawAll() external {
        uint256 owed = balanceOf(msg.sender) / 1e10;
        _burn(msg.sender, owed * 1e10);
        Xcn.safeSend(msg.sender, owed);
      }
      function take(uint256 amountTinyxcn) external { _burn(msg.sender, amountTinyxcn * 1e10); }
      function skim(uint256 fee) external { _mint(msg.sender, (totalSupply() * fee) / FEE_DENOMINATOR); }
      function tickets(uint256 count) external payable returns (uint256) {
        require(msg.value == count * TICKET);
        return msg.value / TICKET;
      }
    }`);
  });

  it("takes a scale that is 10^10 or 1, by chain, to be 10^10", () => {
    expectSolidity(`contract Bridge {
      uint256 immutable scale;
      event Locked(uint256 amount);
      constructor(uint8 kind) { scale = kind == 128 ? 1e10 : 1; }
      function held() private view returns (uint256) { return address(this).balance * scale; }
      function lock() external payable { emit Locked(msg.value * scale); }
      function sweep() external { payable(msg.sender).transfer(held() / scale); }
      function sweepWrongly() external { payable(msg.sender).transfer(held()); } <- wrong-conversion
    }`);
  });

  it("finds native value that is converted twice, or not converted back", () => {
    expectSolidity(`import "./Xcn.sol";
    contract C {
      mapping(address => uint256) credit;
      function deposit() external payable { credit[msg.sender] += Xcn.toRpc(msg.value); }
      function withdraw() external { payable(msg.sender).transfer(credit[msg.sender]); } <- wrong-conversion
      function withdrawRightly() external { payable(msg.sender).transfer(Xcn.toTinyxcnDown(credit[msg.sender])); }
      function a() external payable returns (uint256) { return msg.value / 1e10; } <- wrong-conversion
      function b() external view returns (uint256) { return Xcn.toTinyxcnDown(address(this).balance); } <- wrong-conversion
      function c(address to, uint256 amountRpc) external { to.call{value: amountRpc}(""); } <- wrong-conversion
      function d(address to, uint256 amount) external { to.call{value: amount * 1e10}(""); } <- wrong-conversion
      function e(uint256 amountRpc) external payable { require(msg.value == amountRpc); } <- wrong-conversion
      function f(uint256 amountRpc) external pure returns (uint256) { return Xcn.toRpc(amountRpc); } <- wrong-conversion
      function g(uint256 amountRpc) external payable { require(msg.value == Xcn.toTinyxcnUp(amountRpc)); }
    }`);
  });
});
