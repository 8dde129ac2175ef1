// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {BridgedToken} from "./BridgedToken.sol";

/// @title Keeps BridgedToken's creation code out of BridgeMint, which would not fit the 24 KB limit with it
/// @dev Anyone may call: the token belongs to the caller, so a stranger's is nothing to the bridge.
contract BridgedTokenFactory {
    function deploy(string calldata name, string calldata symbol, uint8 decimals) external returns (address) {
        return address(new BridgedToken(name, symbol, decimals, msg.sender));
    }
}
