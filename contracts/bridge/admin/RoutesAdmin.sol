// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC20Metadata} from "@openzeppelin/contracts/token/ERC20/extensions/IERC20Metadata.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";

import {IBridge} from "../interfaces/IBridge.sol";
import {ChainKind} from "../libraries/ChainKind.sol";
import {Fee} from "../libraries/Fee.sol";
import {Intake} from "../libraries/Intake.sol";
import {Nonce} from "../libraries/Nonce.sol";
import {NoncesAdmin} from "./NoncesAdmin.sol";

/// @title Which token goes to which chain, and on what terms
abstract contract RoutesAdmin is NoncesAdmin {
    using Intake for Intake.State;

    /// @dev 10 to this power is the largest step that fits an amount's 128 bits.
    uint256 private constant MAX_DUST_DECIMALS = 38;

    function setChain(uint8 chain, uint64 chainId, address bridge, bytes32 prefix) external onlyInBridge {
        IBridge.RemoteChain storage remote = chains[chain];
        require(chain != localChain && chainId != 0 && prefix != 0, IBridge.InvalidChain(chain));
        // An id can never change, and with the wrong one for its home a BridgeMint could list no route.
        require(_isLock() || chain != defaultChain || chainId == _homeChainId(), IBridge.InvalidChain(chain));
        require(bridge != address(0), IBridge.InvalidAddress(bridge));
        (bool isTaken, uint8 holder) = _findChain(prefix);
        require(
            isTaken ? holder == chain && remote.chainId == chainId : remote.chainId == 0,
            IBridge.InvalidChain(chain)
        );

        (remote.chainId, remote.bridge, remote.prefix) = (chainId, bridge, prefix);
        _chainsByPrefix[prefix] = chain;
        _reserveAddress(bridge);
        emit IBridge.ChainSet(chain, chainId, bridge, prefix);
    }

    function addRoute(
        uint8 chain,
        address token,
        uint24 routeId,
        address remoteToken,
        uint8 remoteDecimals
    ) external onlyInBridge {
        _checkDirect(chain);
        _addRoute(chain, token, routeId, remoteToken, remoteDecimals);
    }

    function correctRoute(
        uint8 chain,
        address token,
        uint24 routeId,
        address remoteToken,
        uint8 remoteDecimals
    ) external onlyInBridge {
        IBridge.Route storage route = _unusedRoute(chain, token);
        require(remoteToken == route.remoteToken || route.locked == 0, IBridge.RouteInUse(chain, token));
        if (routeId != Nonce.routeId(route.nextNonce)) {
            _number(route, routeId);
            route.isOutboundOpen = false;
        }
        _unpair(chain, token);
        _pair(chain, token, remoteToken, remoteDecimals);
        emit IBridge.RouteCorrected(chain, token, routeId, remoteToken, remoteDecimals);
    }

    function acceptRoute(
        uint8 chain,
        address token,
        uint64 firstNonce,
        uint64[] calldata unpaidNonces
    ) external onlyInBridge {
        _acceptRoute(chain, token, firstNonce, unpaidNonces);
        if (Nonce.isFirst(firstNonce)) _intakes[chain][token].plainRouteId = Nonce.routeId(firstNonce);
    }

    function setRouteOpen(uint8 chain, address token, bool isOutboundOpen, bool isInboundOpen) external onlyInBridge {
        IBridge.Route storage route = _listedRoute(chain, token);
        (route.isOutboundOpen, route.isInboundOpen) = (isOutboundOpen, isInboundOpen);
        emit IBridge.RouteOpenSet(chain, token, isOutboundOpen, isInboundOpen);
    }

    function setFees(
        uint8 chain,
        address token,
        uint16 feeBps,
        uint128 minFee,
        uint128 minAmount
    ) external onlyInBridge {
        IBridge.Route storage route = _listedRoute(chain, token);
        require(feeBps < Fee.BPS, IBridge.InvalidFeeBps(feeBps));
        (route.feeBps, route.minFee, route.minAmount) = (feeBps, minFee, minAmount);
        route.hasMinimums = minFee != 0 || minAmount != 0;
        emit IBridge.FeesSet(chain, token, feeBps, minFee, minAmount);
    }

    function setRateLimit(uint8 chain, address token, uint128 capacity, uint32 window) external onlyInBridge {
        _directRoute(chain, token);
        require(window != 0, IBridge.InvalidRateWindow());
        _intakes[chain][token].setLimit(capacity, window);
        emit IBridge.RateLimitSet(chain, token, capacity, window);
    }

    function _addRoute(uint8 chain, address token, uint24 routeId, address remoteToken, uint8 remoteDecimals) internal {
        IBridge.Route storage route = routes[chain][token];
        require(chains[chain].chainId != 0, IBridge.InvalidChain(chain));
        require(route.nextNonce == 0, IBridge.RouteExists(chain, token));
        _number(route, routeId);
        _admitToken(token);
        route.decimals = token == address(0) ? ChainKind.COIN_DECIMALS : IERC20Metadata(token).decimals();
        _routeKeys.push(IBridge.RouteKey(chain, token));
        _reserveAddress(token);
        _pair(chain, token, remoteToken, remoteDecimals);
        emit IBridge.RouteAdded(chain, token, routeId, remoteToken);
    }

    function _acceptRoute(
        uint8 chain,
        address token,
        uint64 firstNonce,
        uint64[] calldata unpaidNonces
    ) internal returns (AcceptedRoute storage accepted) {
        _directRoute(chain, token);
        uint24 routeId = Nonce.routeId(firstNonce);
        accepted = _acceptedRoutes[chain][routeId];
        require(routeId != 0 && accepted.firstNonce == 0, IBridge.InvalidRouteId(routeId));

        (accepted.token, accepted.firstNonce) = (token, firstNonce);
        for (uint256 i; i < unpaidNonces.length; ++i) {
            uint64 nonce = unpaidNonces[i];
            require(Nonce.routeId(nonce) == routeId, IBridge.InvalidRouteId(Nonce.routeId(nonce)));
            _setNonce(chain, nonce, true);
        }
        emit IBridge.RouteAccepted(chain, token, firstNonce, unpaidNonces);
    }

    /// @dev Gives a route its remote token, and the step that both chains can represent.
    function _pair(uint8 chain, address token, address remoteToken, uint8 remoteDecimals) internal virtual {
        require(!_isRemoteTokenListed[chain][remoteToken], IBridge.RouteExists(chain, token));
        require(
            remoteToken != address(0) || remoteDecimals == ChainKind.COIN_DECIMALS,
            IBridge.InvalidToken(remoteToken)
        );
        IBridge.Route storage route = routes[chain][token];
        uint256 sharedDecimals = Math.min(
            ChainKind.precision(localChain, token, route.decimals),
            ChainKind.precision(chain, remoteToken, remoteDecimals)
        );
        uint256 dustDecimals = route.decimals - sharedDecimals;
        require(dustDecimals <= MAX_DUST_DECIMALS, IBridge.InvalidToken(token));

        route.dustDecimals = uint8(dustDecimals);
        (route.remoteToken, route.remoteDecimals) = (remoteToken, remoteDecimals);
        _isRemoteTokenListed[chain][remoteToken] = true;
        _reserveAddress(remoteToken);
    }

    function _unpair(uint8 chain, address token) internal virtual {
        _isRemoteTokenListed[chain][routes[chain][token].remoteToken] = false;
    }

    /// @dev Reverts unless this bridge can carry `token`.
    function _admitToken(address token) internal view virtual;

    /// @dev Reverts unless transfers pass between this bridge and that of `chain` with no other between them.
    function _checkDirect(uint8 chain) internal view virtual;

    /// @dev A route on which transfers arrive, and which so has a ledger entry and a rate limit.
    function _directRoute(uint8 chain, address token) internal view returns (IBridge.Route storage route) {
        route = _listedRoute(chain, token);
        _checkDirect(chain);
    }

    function _unusedRoute(uint8 chain, address token) internal view returns (IBridge.Route storage route) {
        route = _listedRoute(chain, token);
        require(Nonce.isFirst(route.nextNonce), IBridge.RouteInUse(chain, token));
    }

    /// @dev A retired contract takes no more ids, since its successor numbers on from `lastRouteId`.
    function _number(IBridge.Route storage route, uint24 routeId) private {
        require(!isRetired, IBridge.Retired());
        require(routeId > lastRouteId, IBridge.InvalidRouteId(routeId));
        lastRouteId = routeId;
        route.nextNonce = Nonce.first(routeId);
    }
}
