// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Custody} from "../base/Custody.sol";
import {IBridge} from "../interfaces/IBridge.sol";
import {IBridgeAdmin} from "../interfaces/IBridgeAdmin.sol";

/// @title The code of the owner's functions, which would not fit the 24 KB limit inside a bridge
/// @dev A bridge's constructor creates its module and keeps the address in an immutable, so the code can never be
/// replaced. The bridge checks the caller, takes its re-entry guard, and runs the module on its own storage: see
/// `Controls`. No transfer passes through here.
abstract contract AdminModule is IBridgeAdmin, Custody {
    address private immutable BRIDGE = msg.sender;

    modifier onlyInBridge() {
        _checkInBridge();
        _;
    }

    function _checkInBridge() private view {
        require(address(this) == BRIDGE, IBridge.Unauthorized(msg.sender));
    }
}
