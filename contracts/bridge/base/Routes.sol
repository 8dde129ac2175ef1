// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC20Metadata} from "@openzeppelin/contracts/token/ERC20/extensions/IERC20Metadata.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";

import {ChainKind} from "../libraries/ChainKind.sol";
import {Intake} from "../libraries/Intake.sol";
import {Nonce} from "../libraries/Nonce.sol";
import {Controls} from "./Controls.sol";

/// @title Which token goes to which chain, and on what terms
/// @notice A route comes into use in four steps, each on both chains before the next: `addRoute`, `acceptRoute` with
/// its rate limit and fees, opening inbound, opening outbound.
abstract contract Routes is Controls {
    using Intake for Intake.State;

    uint256 internal constant BPS = 10_000;

    /// @dev 10 to this power is the largest step that fits an amount's 128 bits.
    uint256 private constant MAX_DUST_DECIMALS = 38;

    /// @notice Where the short forms send.
    // solhint-disable-next-line immutable-vars-naming
    uint8 public immutable defaultChain;

    /// @notice The highest route id that this contract or a predecessor has used.
    uint24 public lastRouteId;

    mapping(uint8 chain => RemoteChain) public chains;

    /// @notice A route's `nextNonce` is zero if it is not listed.
    mapping(uint8 chain => mapping(address token => Route)) public routes;
    mapping(uint8 chain => mapping(uint24 routeId => InboundRoute)) public inboundRoutes;

    RouteKey[] internal _routeKeys;
    mapping(uint8 chain => mapping(address token => Intake.State)) internal _intakes;
    mapping(uint8 chain => mapping(address remoteToken => bool)) internal _isRemoteTokenListed;

    mapping(bytes32 prefix => uint8 chain) private _chainsByPrefix;
    mapping(uint256 transferKey => bool) private _isCarriedOver;

    constructor(Setup memory setup) {
        require(setup.defaultChain != setup.localChain, InvalidChain(setup.defaultChain));
        defaultChain = setup.defaultChain;
        lastRouteId = setup.lastRouteId;
    }

    /// @notice Lists a chain, or names the successor of its bridge. A listed chain keeps its id and its prefix.
    function setChain(uint8 chain, uint64 chainId, address bridge, bytes32 prefix) external onlyOwner {
        RemoteChain storage remote = chains[chain];
        require(chain != localChain && chainId != 0 && prefix != 0, InvalidChain(chain));
        require(bridge != address(0), InvalidAddress(bridge));
        (bool isTaken, uint8 holder) = _findChain(prefix);
        require(isTaken ? holder == chain && remote.chainId == chainId : remote.chainId == 0, InvalidChain(chain));

        (remote.chainId, remote.bridge, remote.prefix) = (chainId, bridge, prefix);
        _chainsByPrefix[prefix] = chain;
        _reserveAddress(bridge);
        emit ChainSet(chain, chainId, bridge, prefix);
    }

    /// @notice Adds a route, closed in both directions and with a rate limit of zero.
    /// @param routeId Numbers this side's transfers. It must be above `lastRouteId`, so that none is ever reused.
    function addRoute(
        uint8 chain,
        address token,
        uint24 routeId,
        address remoteToken,
        uint8 remoteDecimals
    ) external onlyOwner {
        Route storage route = routes[chain][token];
        require(chains[chain].chainId != 0, InvalidChain(chain));
        require(route.nextNonce == 0 && !_isRemoteTokenListed[chain][remoteToken], RouteExists(chain, token));
        require(routeId > lastRouteId, InvalidRouteId(routeId));
        require(remoteToken != address(0) || remoteDecimals == ChainKind.COIN_DECIMALS, InvalidToken(remoteToken));
        _admitToken(chain, token, remoteToken);
        uint8 decimals = token == address(0) ? ChainKind.COIN_DECIMALS : IERC20Metadata(token).decimals();
        uint256 sharedDecimals = Math.min(
            ChainKind.precision(localChain, token, decimals),
            ChainKind.precision(chain, remoteToken, remoteDecimals)
        );
        uint256 dustDecimals = decimals - sharedDecimals;
        require(dustDecimals <= MAX_DUST_DECIMALS, InvalidToken(token));

        lastRouteId = routeId;
        route.nextNonce = Nonce.first(routeId);
        route.dustDecimals = uint8(dustDecimals);
        (route.remoteToken, route.decimals, route.remoteDecimals) = (remoteToken, decimals, remoteDecimals);
        _routeKeys.push(RouteKey(chain, token));
        _isRemoteTokenListed[chain][remoteToken] = true;
        _reserveAddress(token);
        _reserveAddress(remoteToken);
        emit RouteAdded(chain, token, routeId, remoteToken);
    }

    /// @notice Accepts the other side's transfers of one route id, from `firstNonce` on. An id is accepted once.
    /// @param unpaidNonces Earlier nonces that a predecessor left unpaid, and that this contract takes over.
    function acceptRoute(
        uint8 chain,
        address token,
        uint64 firstNonce,
        uint64[] calldata unpaidNonces
    ) external onlyOwner {
        _listedRoute(chain, token);
        uint24 routeId = Nonce.routeId(firstNonce);
        InboundRoute storage inbound = inboundRoutes[chain][routeId];
        require(routeId != 0 && inbound.firstNonce == 0, InvalidRouteId(routeId));

        (inbound.token, inbound.firstNonce) = (token, firstNonce);
        _intakes[chain][token].firstNonce = firstNonce;
        for (uint256 i; i < unpaidNonces.length; ++i) {
            uint64 nonce = unpaidNonces[i];
            require(Nonce.routeId(nonce) == routeId, InvalidRouteId(Nonce.routeId(nonce)));
            _isCarriedOver[Nonce.key(chain, nonce)] = true;
        }
        emit RouteAccepted(chain, token, firstNonce, unpaidNonces);
    }

    /// @notice Opens or closes each direction. Open outbound only once the other side accepts this route's id.
    function setRouteOpen(uint8 chain, address token, bool isOutboundOpen, bool isInboundOpen) external onlyOwner {
        Route storage route = _listedRoute(chain, token);
        (route.isOutboundOpen, route.isInboundOpen) = (isOutboundOpen, isInboundOpen);
        emit RouteOpenSet(chain, token, isOutboundOpen, isInboundOpen);
    }

    /// @notice Sets the terms of outbound transfers: the fee is the larger of `feeBps` and `minFee`.
    function setFees(uint8 chain, address token, uint16 feeBps, uint128 minFee, uint128 minAmount) external onlyOwner {
        Route storage route = _listedRoute(chain, token);
        require(feeBps < BPS, InvalidFeeBps(feeBps));
        (route.feeBps, route.minFee, route.minAmount) = (feeBps, minFee, minAmount);
        route.hasMinimums = minFee != 0 || minAmount != 0;
        emit FeesSet(chain, token, feeBps, minFee, minAmount);
    }

    /// @notice Lets up to `capacity` be paid at once, refilled evenly over `window` seconds. More is held.
    function setRateLimit(uint8 chain, address token, uint128 capacity, uint32 window) external onlyOwner {
        _listedRoute(chain, token);
        require(window != 0, InvalidRateWindow());
        _intakes[chain][token].setLimit(capacity, window);
        emit RateLimitSet(chain, token, capacity, window);
    }

    function getRouteKeys() external view returns (RouteKey[] memory) {
        return _routeKeys;
    }

    function getRateLimit(
        uint8 chain,
        address token
    ) external view returns (uint256 capacity, uint256 window, uint256 available) {
        Intake.State storage intake = _intakes[chain][token];
        (capacity, window) = (intake.capacity, intake.window);
        (available, ) = intake.available();
    }

    /// @dev Reverts unless this bridge can carry `token` to `chain`.
    function _admitToken(uint8 chain, address token, address remoteToken) internal virtual;

    function _listedRoute(uint8 chain, address token) internal view returns (Route storage route) {
        route = routes[chain][token];
        require(route.nextNonce != 0, UnknownRoute(chain, token));
    }

    /// @dev Whether `nonce` belongs to an accepted route of `token`, and not to a predecessor's history.
    function _isKnownNonce(uint8 chain, uint64 nonce, address token) internal view returns (bool) {
        uint64 firstNonce = _intakes[chain][token].firstNonce;
        if (Nonce.routeId(firstNonce) != Nonce.routeId(nonce)) {
            InboundRoute storage inbound = inboundRoutes[chain][Nonce.routeId(nonce)];
            firstNonce = inbound.token == token ? inbound.firstNonce : 0;
        }
        return firstNonce != 0 && (nonce >= firstNonce || _isCarriedOver[Nonce.key(chain, nonce)]);
    }

    /// @dev Zero is a chain kind, so a miss is told from Ethereum by reading the prefix back.
    function _findChain(bytes32 prefix) internal view returns (bool isListed, uint8 chain) {
        chain = _chainsByPrefix[prefix];
        isListed = prefix != 0 && chains[chain].prefix == prefix;
    }

    function _step(uint256 dustDecimals) internal pure returns (uint256) {
        // `addRoute` bounds the power.
        unchecked {
            return 10 ** dustDecimals;
        }
    }
}
