// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {BridgeState} from "../base/BridgeState.sol";
import {MintLedger} from "../base/MintLedger.sol";
import {BridgedToken} from "../BridgedToken.sol";
import {IBridge} from "../interfaces/IBridge.sol";
import {IBridgeMintAdmin} from "../interfaces/IBridgeMint.sol";
import {FundsAdmin} from "./FundsAdmin.sol";

/// @title BridgeMint's admin module
contract BridgeMintAdmin is IBridgeMintAdmin, FundsAdmin, MintLedger {
    uint64 private immutable HOME_CHAIN_ID;

    constructor(uint8 localKind, uint8 defaultKind, uint64 homeChainId) BridgeState(localKind, defaultKind) {
        HOME_CHAIN_ID = homeChainId;
    }

    function addForwardRoute(
        uint8 chain,
        address token,
        uint24 routeId,
        address remoteToken,
        uint8 remoteDecimals
    ) external onlyInBridge {
        require(chain != defaultChain, IBridge.InvalidChain(chain));
        _addRoute(chain, token, routeId, remoteToken, remoteDecimals);
    }

    /// @dev A forward route's step must suit the home chain too, so it follows any correction of the route home.
    function _pair(uint8 chain, address token, address remoteToken, uint8 remoteDecimals) internal override {
        super._pair(chain, token, remoteToken, remoteDecimals);
        if (chain != defaultChain) {
            uint8 homeDustDecimals = _listedRoute(defaultChain, token).dustDecimals;
            IBridge.Route storage route = routes[chain][token];
            if (route.dustDecimals < homeDustDecimals) route.dustDecimals = homeDustDecimals;
            return;
        }
        _bridgedTokens[remoteToken] = token;
        for (uint256 i; i < _routeKeys.length; ++i) {
            IBridge.RouteKey memory key = _routeKeys[i];
            if (key.token != token || key.chain == chain) continue;
            IBridge.Route storage forward = _unusedRoute(key.chain, token);
            _unpair(key.chain, token);
            _pair(key.chain, token, forward.remoteToken, forward.remoteDecimals);
        }
    }

    function _unpair(uint8 chain, address token) internal override {
        super._unpair(chain, token);
        if (chain == defaultChain) delete _bridgedTokens[routes[chain][token].remoteToken];
    }

    function _handOver(address token, uint256 amount) internal override {
        if (_isBridged(token)) BridgedToken(token).setBridge(successor);
        else super._handOver(token, amount);
    }

    function _admitToken(address token) internal view override {
        require(token == address(0) || BridgedToken(token).bridge() == address(this), IBridge.InvalidToken(token));
    }

    function _homeChainId() internal view override returns (uint64) {
        return HOME_CHAIN_ID;
    }

    function _checkDirect(uint8 chain) internal view override {
        require(chain == defaultChain && chains[chain].chainId == HOME_CHAIN_ID, IBridge.InvalidChain(chain));
    }

    function _checkLedger(address token) internal view override {
        uint256 bridgedIn = _listedRoute(defaultChain, token).locked;
        require(held[token] <= bridgedIn, IBridge.LedgerNotCovered(token, held[token], bridgedIn));
    }
}
