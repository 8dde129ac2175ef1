// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title What BridgeLock and BridgeMint have in common
/// @notice A chain is named by its kind (Ethereum 0, Goliath 128), not by its EVM chain id. The zero address stands for
/// the chain's coin. Amounts are in the local token's decimals, and a coin counts as 18 even on Goliath: only
/// `msg.value` is in tinyxcn there.
/// @dev A listed token must have `decimals()`, move exactly the amount asked, and never change a balance by itself.
interface IBridge {
    /// @param localChain This chain's kind. Goliath's turns on the 10^10 scale for the coin.
    /// @param defaultChain Where the short forms send: Goliath for BridgeLock, the tokens' home for BridgeMint.
    /// @param lastRouteId The predecessor's `lastRouteId()`, or zero for a first deployment.
    /// @param attesters In ascending order.
    struct Setup {
        uint8 localChain;
        uint8 defaultChain;
        uint24 lastRouteId;
        address owner;
        address guardian;
        address treasury;
        address[] attesters;
        uint8 threshold;
    }

    /// @param version 2. A bridge of version 1 has no `getIdentity`, and reverts with no data.
    /// @param isLock True of BridgeLock, false of BridgeMint.
    /// @param inheritedRouteId The `lastRouteId` that it was deployed with. Its own route ids are all higher.
    /// @param adminModule The contract, created by the constructor, that has the code of the owner's functions.
    /// @param homeChainId The EVM chain id of a BridgeMint's default chain. Zero on BridgeLock.
    struct Identity {
        uint16 version;
        bool isLock;
        uint8 localChain;
        uint8 defaultChain;
        uint24 inheritedRouteId;
        address adminModule;
        uint64 homeChainId;
    }

    /// @param prefix What stands before the colon in an address such as `goliath:0x...`, padded with zeros.
    struct RemoteChain {
        uint64 chainId;
        address bridge;
        bytes32 prefix;
    }

    /// @notice One token between this chain and one other.
    /// @dev What a transfer without minimums reads and writes is in the first slot.
    /// @param locked On BridgeLock, what is locked for the chain. On BridgeMint, what was bridged in and not sent back,
    /// which is zero on a forward route: the route home counts for it.
    /// @param nextNonce The next outbound transfer's nonce: a 24-bit route id above a 40-bit sequence number.
    /// @param dustDecimals Amounts are multiples of 10 to this power, the route's step, which both chains can represent.
    /// @param hasMinimums Whether `minFee` or `minAmount` is set.
    struct Route {
        uint128 locked;
        uint64 nextNonce;
        uint16 feeBps;
        uint8 dustDecimals;
        bool isOutboundOpen;
        bool isInboundOpen;
        bool hasMinimums;
        uint128 minFee;
        uint128 minAmount;
        address remoteToken;
        uint8 decimals;
        uint8 remoteDecimals;
    }

    struct RouteKey {
        uint8 chain;
        address token;
    }

    struct LockedTokens {
        uint8 chain;
        address token;
        uint128 amount;
    }

    /// @param destinationNonce Equals `originNonce`: nothing renumbers.
    /// @param amount Net of fees.
    /// @param feeRecipient Signed and logged, nothing more.
    struct TransferPayload {
        uint64 destinationNonce;
        uint8 originChain;
        uint64 originNonce;
        address tokenAddress;
        uint128 amount;
        address recipient;
        string feeRecipient;
    }

    /// @notice A transfer as its destination pays it.
    struct Payout {
        uint64 nonce;
        address token;
        uint128 amount;
        address recipient;
    }

    /// @param amount What the payout would have been.
    /// @param sender Who gets it back on the origin chain.
    /// @param sentAt The time of the origin block.
    struct TransferReturn {
        uint8 originChain;
        uint64 nonce;
        address token;
        uint128 amount;
        address sender;
        uint64 sentAt;
    }

    /// @notice Why a payout cannot be accepted. Its nonce stays as it was.
    enum Refusal {
        None,
        AlreadyFinalized,
        UnknownNonce,
        RouteClosed,
        InvalidAmount,
        InvalidRecipient,
        ExceedsLedger,
        Revoked
    }

    enum HoldReason {
        None,
        RateLimited,
        ShortReserve,
        PayoutFailed
    }

    /// @notice An accepted payout that is still owed.
    /// @param releaseAt From when a retry needs no room in the rate limit.
    /// @param isFunded False for BridgeMint's coin: nothing of the reserve is set aside, so that no hold can block others.
    struct Hold {
        address token;
        uint48 heldAt;
        uint48 releaseAt;
        address recipient;
        HoldReason reason;
        bool isFunded;
        uint128 amount;
    }

    /// @notice Follows the `Deposit` or `Withdraw` of a transfer that `initTransfer` started.
    /// @param amount What was taken, including `fee`.
    event InitTransfer(
        address indexed sender,
        address indexed tokenAddress,
        uint64 indexed originNonce,
        uint128 amount,
        uint128 fee,
        uint128 nativeFee,
        string recipient,
        string message
    );

    /// @notice Follows the `Deposit` or `Withdraw` of a transfer that paid a fee.
    event FeeCharged(uint64 indexed nonce, uint256 fee);

    /// @notice The recipient has been paid. A held payout logs this when a retry pays it.
    event FinTransfer(
        uint8 indexed originChain,
        uint64 indexed originNonce,
        address tokenAddress,
        uint128 amount,
        address recipient,
        string feeRecipient
    );

    event TransferSkipped(uint8 indexed originChain, uint64 indexed originNonce, Refusal refusal);
    event TransferHeld(
        uint8 indexed originChain,
        uint64 indexed originNonce,
        address token,
        uint128 amount,
        address recipient,
        HoldReason reason,
        uint48 releaseAt
    );

    /// @param returnNonce The nonce of the transfer back, whose `Deposit` or `Withdraw` names the bridge as sender.
    event TransferReturned(uint8 indexed originChain, uint64 indexed originNonce, uint64 returnNonce);
    event HoldVoided(uint8 indexed originChain, uint64 indexed originNonce);
    event HoldsSuspended(uint48 suspendedAt);
    event NonceFreed(uint8 indexed originChain, uint64 indexed originNonce);
    event NonceRetired(uint8 indexed originChain, uint64 indexed originNonce);
    event PayoutRevoked(
        uint8 indexed originChain,
        uint64 indexed originNonce,
        address token,
        uint128 amount,
        address recipient
    );

    event AttestersSet(address[] attesters, uint8 threshold);
    event PauseSet(bool isOutboundPaused, bool isInboundPaused);
    event GuardianSet(address indexed guardian);
    event TreasurySet(address indexed treasury);
    event PayoutGasSet(uint24 tokenPayoutGas, uint24 coinPayoutGas);
    event DelaysSet(uint32 holdDelay, uint32 returnDelay);

    event ChainSet(uint8 indexed chain, uint64 chainId, address bridge, bytes32 prefix);
    event RouteAdded(uint8 indexed chain, address indexed token, uint24 routeId, address remoteToken);
    event RouteCorrected(
        uint8 indexed chain,
        address indexed token,
        uint24 routeId,
        address remoteToken,
        uint8 remoteDecimals
    );
    event RouteAccepted(uint8 indexed chain, address indexed token, uint64 firstNonce, uint64[] unpaidNonces);
    event RouteOpenSet(uint8 indexed chain, address indexed token, bool isOutboundOpen, bool isInboundOpen);
    event FeesSet(uint8 indexed chain, address indexed token, uint16 feeBps, uint128 minFee, uint128 minAmount);
    event RateLimitSet(uint8 indexed chain, address indexed token, uint128 capacity, uint32 window);
    event LockedTokensSet(uint8 indexed chain, address indexed token, uint128 previousAmount, uint128 amount);

    event ReserveFunded(address indexed funder, uint256 amount);
    event FeesCollected(address indexed token, address indexed treasury, uint256 amount);
    event SurplusWithdrawn(address indexed token, address indexed to, uint256 amount);
    event SuccessorAnnounced(address indexed successor, uint256 migratableAt);
    event Migrated(address indexed token, address indexed successor, uint256 amount);

    error Unauthorized(address caller);
    error InvalidAddress(address account);
    error InvalidThreshold(uint8 threshold, uint256 attesterCount);

    /// @notice The range is 50,000 to 5,000,000, and starts at 800,000 for XCN.
    error InvalidPayoutGas(uint24 gasLimit);
    error InvalidChain(uint8 chain);
    error InvalidFeeBps(uint16 feeBps);
    error InvalidRateWindow();
    error InvalidRouteId(uint24 routeId);
    error InvalidToken(address token);
    error RouteExists(uint8 chain, address token);
    error RouteInUse(uint8 chain, address token);

    error OutboundPaused();
    error InboundPaused();
    error NotPaused();
    error Retired();
    error TooEarly(uint256 allowedAt);

    error UnknownChain(bytes32 prefix);
    error UnknownRoute(uint8 chain, address token);
    error RouteClosed(uint8 chain, address token);
    error MalformedAddress();
    error InvalidRecipient(address recipient);
    error MemoTooLong(uint256 length, uint256 maximum);
    error AmountTooSmall(uint256 amount, uint256 minimum);
    error AmountTooLarge(uint256 amount, uint256 maximum);
    error AmountHasDust(uint256 amount, uint256 step);
    error FeeTooLow(uint256 fee, uint256 minimum);
    error FeeExceedsAmount(uint256 fee, uint256 amount);

    /// @dev Both figures have 18 decimals.
    error WrongValue(uint256 sent, uint256 expected);

    error InvalidSignatureData(uint256 length, uint8 threshold);
    error SignersNotAscending(address signer);
    error NotAttester(address signer);
    error NonceMismatch(uint64 destinationNonce, uint64 originNonce);
    error TransferRefused(uint8 originChain, uint64 originNonce, Refusal refusal);

    /// @notice A payout failed with less than its full allowance of gas, so it may not be held.
    error InsufficientGas(uint256 available, uint256 needed);
    error NotHeld(uint8 originChain, uint64 originNonce);
    error HoldSuspended(uint8 originChain, uint64 originNonce);
    error ReturnDiffersFromHold(uint8 originChain, uint64 originNonce);
    error ReserveTooLow(uint256 needed);

    error ExceedsSurplus(uint256 amount, uint256 surplus);
    error LedgerNotCovered(address token, uint256 owed, uint256 cover);
    error NoSuccessor();

    /// @notice It is no bridge of this kind for this chain, or is one of version 1.
    error InvalidSuccessor(address account);
    error SuccessorReusesRouteIds(uint24 inheritedRouteId, uint24 lastRouteId);
    error NoticeLapsed(uint256 lapsedAt);
    error HoldsRemain(address token, uint256 amount);

    /// @notice Starts a transfer in the general form. Any dust in `amount` stays with the sender.
    /// @dev The value sent is `nativeFee` for a token, and `amount + nativeFee` for the coin.
    /// @param amount Includes `fee`.
    /// @param fee At least the route's fee. All of it is charged, rounded down to the route's step.
    /// @param nativeFee A tip for the treasury, in the coin.
    /// @param recipient Such as `goliath:0x...`.
    /// @param message A memo of up to 256 bytes, which is only logged.
    function initTransfer(
        address tokenAddress,
        uint128 amount,
        uint128 fee,
        uint128 nativeFee,
        string calldata recipient,
        string calldata message
    ) external payable;

    /// @notice Pays an attested transfer, or holds it if it cannot be paid now. Anyone may call.
    /// @param signatureData At least `threshold` 65-byte EIP-712 signatures, in ascending order of signer.
    function finTransfer(bytes calldata signatureData, TransferPayload calldata payload) external;

    /// @notice `finTransfer` for many transfers under one set of signatures. What would be refused is skipped.
    function finTransferBatch(bytes calldata signatureData, uint8 originChain, Payout[] calldata payouts) external;

    /// @notice Pays a hold with all the caller's gas, and reverts with the cause if that fails. Anyone may call.
    /// @dev Before its `releaseAt`, a hold is paid only if the rate limit has room for it, which it then uses.
    function retryHold(uint8 originChain, uint64 nonce) external;

    /// @notice Uses up the nonce of a held or undelivered transfer, and starts a free transfer back to its sender.
    /// @dev Allowed `returnDelay` after it was held or, if it never was, sent. A return cannot itself be returned.
    function returnTransfer(bytes calldata signatureData, TransferReturn calldata request) external;

    /// @notice Cancels a forged hold, restoring the ledger and freeing the nonce. For the owner, while paused.
    /// @dev Replace the attesters before unpausing, or the forged signatures can be submitted again.
    function voidHold(uint8 originChain, uint64 nonce) external;

    /// @notice Adds the value sent to the contract's coin without starting a transfer.
    function fundReserve() external payable;

    /// @notice Why a payout would be refused now, if it would be.
    function checkPayout(uint8 originChain, Payout calldata payout) external view returns (Refusal);

    /// @notice Whether a nonce is used up: paid, forwarded, held, returned or retired.
    function isFinalized(uint8 originChain, uint64 nonce) external view returns (bool);

    /// @notice What this contract is. None of it ever changes.
    function getIdentity() external view returns (Identity memory);
}
