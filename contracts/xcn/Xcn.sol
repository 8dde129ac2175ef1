// SPDX-License-Identifier: MIT
pragma solidity ^0.8.20;

/// @title Units of Goliath's coin
/// @notice Inside the EVM, XCN has 8 decimals: `msg.value`, balances and `call{value:}` count tinyxcn. Over JSON-RPC it
/// has 18. Calldata is never converted, so an 18-decimal figure passed as an argument needs one of the conversions here.
/// None of this applies to ERC-20 amounts.
library Xcn {
    /// @notice Decimals of XCN inside the EVM.
    uint8 internal constant DECIMALS = 8;

    /// @notice Decimals of XCN over JSON-RPC.
    uint8 internal constant RPC_DECIMALS = 18;

    /// @notice One XCN in tinyxcn. Write this where an Ethereum contract has `1 ether`.
    uint256 internal constant ONE_XCN = 10 ** DECIMALS;

    /// @notice RPC units in one tinyxcn.
    uint256 internal constant RPC_PER_TINYXCN = 10 ** (RPC_DECIMALS - DECIMALS);

    /// @notice `amountRpc` is not a whole number of tinyxcn.
    error XcnDust(uint256 amountRpc);

    /// @notice This contract holds less than it tried to send.
    error XcnInsufficientBalance(uint256 balanceTinyxcn, uint256 neededTinyxcn);

    /// @notice The recipient rejected the payment, or ran out of gas.
    error XcnSendFailed(address to, uint256 amountTinyxcn);

    /// @notice A send to the zero address, from which nobody could recover it.
    error XcnZeroRecipient();

    /// @notice Converts tinyxcn to RPC units, which is always exact.
    function toRpc(uint256 amountTinyxcn) internal pure returns (uint256 amountRpc) {
        return amountTinyxcn * RPC_PER_TINYXCN;
    }

    /// @notice Converts RPC units to tinyxcn and drops the dust. Use it for what you pay out.
    function toTinyxcnDown(uint256 amountRpc) internal pure returns (uint256 amountTinyxcn) {
        return amountRpc / RPC_PER_TINYXCN;
    }

    /// @notice Converts RPC units to tinyxcn and counts any dust as one more. Use it for what you charge.
    function toTinyxcnUp(uint256 amountRpc) internal pure returns (uint256 amountTinyxcn) {
        return toTinyxcnDown(amountRpc) + (dustRpc(amountRpc) == 0 ? 0 : 1);
    }

    /// @notice Converts RPC units to tinyxcn, and reverts if that would drop any dust.
    function toTinyxcnExact(uint256 amountRpc) internal pure returns (uint256 amountTinyxcn) {
        if (dustRpc(amountRpc) != 0) revert XcnDust(amountRpc);
        return toTinyxcnDown(amountRpc);
    }

    /// @notice The part of `amountRpc` that is too small for the EVM to represent.
    function dustRpc(uint256 amountRpc) internal pure returns (uint256) {
        return amountRpc % RPC_PER_TINYXCN;
    }

    /// @notice Reverts if `to` is the zero address, or if this contract holds less than `amountTinyxcn`.
    function checkSend(address to, uint256 amountTinyxcn) internal view {
        if (to == address(0)) revert XcnZeroRecipient();
        if (address(this).balance < amountTinyxcn) revert XcnInsufficientBalance(address(this).balance, amountTinyxcn);
    }

    /// @notice Sends XCN with all remaining gas, so that multisig wallets can receive it, and reverts on failure.
    /// @dev The recipient's code runs: finish your own state changes first.
    function safeSend(address to, uint256 amountTinyxcn) internal {
        checkSend(to, amountTinyxcn);
        // solhint-disable-next-line avoid-low-level-calls
        (bool isSent, ) = to.call{value: amountTinyxcn}("");
        if (!isSent) revert XcnSendFailed(to, amountTinyxcn);
    }
}
