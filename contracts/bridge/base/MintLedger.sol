// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Custody} from "./Custody.sol";

/// @title BridgeMint's books: a bridged token's supply plus its holds equals the `locked` of its route home
abstract contract MintLedger is Custody {
    function _liabilities(address token) internal view override returns (uint256) {
        return token == address(0) ? _fees[token] + held[token] : _uncollectedFees(token);
    }

    /// @dev Fees are the only reason to hold a bridged token here, so its balance serves as their counter, which saves
    /// every burn a write. Bridged tokens sent here by mistake therefore go to the treasury.
    function _uncollectedFees(address token) internal view override returns (uint256) {
        return _isBridged(token) ? _balance(token) : _fees[token];
    }

    function _isBridged(address token) internal view returns (bool) {
        return token != address(0) && routes[defaultChain][token].nextNonce != 0;
    }

    /// @dev What arrives adds to what is locked, which has 128 bits.
    function _ledgerRoom(uint256 locked) internal pure override returns (uint256) {
        return type(uint128).max - locked;
    }

    function _isLock() internal pure override returns (bool) {
        return false;
    }
}
