// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Xcn} from "../../xcn/Xcn.sol";

/// @title What the bridge knows about a chain from its kind alone
library ChainKind {
    uint8 internal constant GOLIATH = 128;

    /// @dev Every coin has 18 decimals in the bridge's calldata and events.
    uint8 internal constant COIN_DECIMALS = 18;

    /// @dev Goliath keeps the addresses up to this one for itself. Value sent to one halts the whole transaction, and no
    /// `try` catches that. Other chains have their precompiles there, from which nothing comes back.
    uint160 private constant LAST_SYSTEM_ADDRESS = 750;

    /// @dev True of the zero address too.
    function isSystemAddress(address account) internal pure returns (bool) {
        return uint160(account) <= LAST_SYSTEM_ADDRESS;
    }

    /// @dev How many of a token's decimals can really be paid on `chain`.
    function precision(uint8 chain, address token, uint8 decimals) internal pure returns (uint8) {
        return chain == GOLIATH && token == address(0) ? Xcn.DECIMALS : decimals;
    }

    /// @dev The 18-decimal units in one unit of `msg.value`.
    function coinScale(uint8 chain) internal pure returns (uint256) {
        return chain == GOLIATH ? Xcn.RPC_PER_TINYXCN : 1;
    }
}
