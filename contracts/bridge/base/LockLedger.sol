// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IBridge} from "../interfaces/IBridge.sol";
import {Custody} from "./Custody.sol";

/// @title BridgeLock's books: its balance of a token covers what is locked for all chains, plus holds, plus fees
abstract contract LockLedger is Custody {
    function _liabilities(address token) internal view override returns (uint256 total) {
        total = held[token] + _fees[token];
        for (uint256 i; i < _routeKeys.length; ++i) {
            IBridge.RouteKey storage key = _routeKeys[i];
            if (key.token == token) total += routes[key.chain][token].locked;
        }
    }

    function _uncollectedFees(address token) internal view override returns (uint256) {
        return _fees[token];
    }

    /// @dev What arrives comes out of what is locked.
    function _ledgerRoom(uint256 locked) internal pure override returns (uint256) {
        return locked;
    }

    function _isLock() internal pure override returns (bool) {
        return true;
    }
}
