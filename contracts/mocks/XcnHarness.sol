// SPDX-License-Identifier: MIT
pragma solidity ^0.8.20;

import {Xcn} from "../xcn/Xcn.sol";

/// @dev Exposes the library's internal functions.
contract XcnHarness {
    receive() external payable {}

    function safeSend(address to, uint256 amountTinyxcn) external {
        Xcn.safeSend(to, amountTinyxcn);
    }

    /// @dev An amount that came as 18-decimal calldata is converted before it is sent.
    function sendRpcAmount(address to, uint256 amountRpc) external {
        Xcn.safeSend(to, Xcn.toTinyxcnExact(amountRpc));
    }

    /// @dev What Multicall3's `getEthBalance` does.
    function balanceTinyxcn(address account) external view returns (uint256) {
        return account.balance;
    }

    function constants() external pure returns (uint8, uint8, uint256, uint256) {
        return (Xcn.DECIMALS, Xcn.RPC_DECIMALS, Xcn.ONE_XCN, Xcn.RPC_PER_TINYXCN);
    }

    function toRpc(uint256 amountTinyxcn) external pure returns (uint256) {
        return Xcn.toRpc(amountTinyxcn);
    }

    function toTinyxcnDown(uint256 amountRpc) external pure returns (uint256) {
        return Xcn.toTinyxcnDown(amountRpc);
    }

    function toTinyxcnUp(uint256 amountRpc) external pure returns (uint256) {
        return Xcn.toTinyxcnUp(amountRpc);
    }

    function toTinyxcnExact(uint256 amountRpc) external pure returns (uint256) {
        return Xcn.toTinyxcnExact(amountRpc);
    }

    function dustRpc(uint256 amountRpc) external pure returns (uint256) {
        return Xcn.dustRpc(amountRpc);
    }
}
