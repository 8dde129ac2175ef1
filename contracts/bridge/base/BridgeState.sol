// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IBridge} from "../interfaces/IBridge.sol";
import {Intake} from "../libraries/Intake.sol";
import {Marks} from "../libraries/Marks.sol";

/// @title Everything that a bridge stores, apart from its owner
/// @dev A bridge and its admin module both inherit this before any other storage, and so agree on every slot.
// solhint-disable-next-line max-states-count
abstract contract BridgeState {
    /// @param firstNonce Nonces of this route id below it belong to a predecessor. Zero if the id is not accepted.
    /// @param isForwarded Whether its transfers go on to `destinationChain` instead of being paid here.
    struct AcceptedRoute {
        address token;
        uint64 firstNonce;
        bool isForwarded;
        uint8 destinationChain;
    }

    // solhint-disable immutable-vars-naming
    uint8 public immutable localChain;

    /// @notice Where the short forms send.
    uint8 public immutable defaultChain;
    // solhint-enable immutable-vars-naming

    // One slot has all that a delivery reads of the settings, so that one signature is checked without a further read.

    address internal _firstAttester;

    /// @notice How many attesters must sign.
    uint8 public threshold;
    bool public isInboundPaused;

    /// @notice The gas that a token, and a recipient of the coin, get before the payout is held instead.
    uint24 public tokenPayoutGas;
    uint24 public coinPayoutGas;

    /// @notice The seconds for which a payout over its route's rate limit is held, unless the limit has room sooner.
    uint32 public holdDelay;

    // One slot has all that an outbound transfer reads of them.

    /// @dev One bit for each reserved address. A recipient whose bit is clear needs no look-up.
    uint248 internal _reservedFilter;
    bool public isOutboundPaused;

    /// @notice May pause, and nothing else. Zero if there is none.
    address public guardian;

    /// @notice The seconds before a held or undelivered transfer may be returned.
    uint32 public returnDelay;

    /// @notice A hold whose `heldAt` is this or earlier cannot be retried. Zero if holds were never suspended.
    uint48 public holdsSuspendedAt;

    /// @notice Set for good by the first migration, after which the pauses cannot be lifted.
    bool public isRetired;

    /// @notice Receives the fees.
    address public treasury;

    /// @notice The highest route id that this contract or a predecessor has used.
    uint24 public lastRouteId;

    address public successor;
    uint64 public migratableAt;

    address[] internal _attesters;
    mapping(address account => bool) internal _isAttester;

    /// @dev The bridges and tokens of every chain.
    mapping(address account => bool) internal _isReserved;

    mapping(uint8 chain => IBridge.RemoteChain) public chains;
    mapping(bytes32 prefix => uint8 chain) internal _chainsByPrefix;

    /// @notice A route's `nextNonce` is zero if it is not listed.
    mapping(uint8 chain => mapping(address token => IBridge.Route)) public routes;
    IBridge.RouteKey[] internal _routeKeys;
    mapping(uint8 chain => mapping(address token => Intake.State)) internal _intakes;
    mapping(uint8 chain => mapping(uint24 routeId => AcceptedRoute)) internal _acceptedRoutes;
    mapping(uint8 chain => mapping(address remoteToken => bool)) internal _isRemoteTokenListed;

    /// @dev Only BridgeMint has any.
    mapping(address original => address bridged) internal _bridgedTokens;

    /// @dev An inbound nonce is used up if it is marked and not reopened. A mark is never cleared, so the one bit tells
    /// a delivery that the nonce has no past to look into.
    Marks.Set internal _marks;
    mapping(uint256 transferKey => bool) internal _isReopened;

    /// @dev The fingerprints of the payouts and returns that a nonce may not be used for, whoever signed them.
    mapping(uint256 transferKey => bytes32[]) internal _revoked;

    /// @notice A hold's `reason` is `None` if there is none.
    mapping(uint8 originChain => mapping(uint64 nonce => IBridge.Hold)) public holds;

    /// @notice The sum of a token's holds.
    mapping(address token => uint256) public held;

    mapping(address token => uint256) internal _fees;

    /// @notice When a token's surplus may next be withdrawn. Lowering a locked amount pushes it back.
    mapping(address token => uint256) public surplusWithdrawableAt;

    constructor(uint8 localKind, uint8 defaultKind) {
        (localChain, defaultChain) = (localKind, defaultKind);
    }

    function _reserveAddress(address account) internal {
        _isReserved[account] = true;
        _reservedFilter |= uint248(_filterBit(account));
    }

    function _listedRoute(uint8 chain, address token) internal view returns (IBridge.Route storage route) {
        route = routes[chain][token];
        require(route.nextNonce != 0, IBridge.UnknownRoute(chain, token));
    }

    /// @dev Zero is a chain kind, so a miss is told from Ethereum by reading the prefix back.
    function _findChain(bytes32 prefix) internal view returns (bool isListed, uint8 chain) {
        chain = _chainsByPrefix[prefix];
        isListed = prefix != 0 && chains[chain].prefix == prefix;
    }

    function _filterBit(address account) internal pure returns (uint256) {
        return 1 << (uint160(account) % 248);
    }

    function _step(uint256 dustDecimals) internal pure returns (uint256) {
        // `addRoute` bounds the power.
        unchecked {
            return 10 ** dustDecimals;
        }
    }
}
