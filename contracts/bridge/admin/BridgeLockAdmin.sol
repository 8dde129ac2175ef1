// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {BridgeState} from "../base/BridgeState.sol";
import {LockLedger} from "../base/LockLedger.sol";
import {IBridge} from "../interfaces/IBridge.sol";
import {IBridgeLock, IBridgeLockAdmin} from "../interfaces/IBridgeLock.sol";
import {Nonce} from "../libraries/Nonce.sol";
import {FundsAdmin} from "./FundsAdmin.sol";

/// @title BridgeLock's admin module
contract BridgeLockAdmin is IBridgeLockAdmin, FundsAdmin, LockLedger {
    constructor(uint8 localKind, uint8 defaultKind) BridgeState(localKind, defaultKind) {}

    function acceptForwardRoute(
        uint8 chain,
        address token,
        uint64 firstNonce,
        uint64[] calldata unpaidNonces,
        uint8 destinationChain
    ) external onlyInBridge {
        require(destinationChain != chain, IBridge.InvalidChain(destinationChain));
        _listedRoute(destinationChain, token);
        AcceptedRoute storage accepted = _acceptRoute(chain, token, firstNonce, unpaidNonces);
        (accepted.isForwarded, accepted.destinationChain) = (true, destinationChain);
        emit IBridgeLock.ForwardRouteAccepted(chain, token, Nonce.routeId(firstNonce), destinationChain);
    }

    function _admitToken(address token) internal view override {
        require(token == address(0) || token.code.length != 0, IBridge.InvalidToken(token));
    }

    /// @dev Every chain is.
    // solhint-disable-next-line no-empty-blocks
    function _checkDirect(uint8) internal view override {}

    function _checkLedger(address token) internal view override {
        (uint256 owed, uint256 balance) = (_liabilities(token), _balance(token));
        require(owed <= balance, IBridge.LedgerNotCovered(token, owed, balance));
    }
}
