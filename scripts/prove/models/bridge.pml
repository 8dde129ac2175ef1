/*
 * The bridge's protocol on three chains, for one token. docs/model-checking.md says what this does and does not show.
 *
 * Each user sends one transfer, on any route. User u sends 2^u, so no sum of amounts passes for another. Between any
 * two steps the assertions in `check` must hold. Defining BUG plants one of the faults that are named below.
 */

/* Two are enough for a reorg to swap them. A search with three had not ended after six minutes. */
#define USERS 2

#define NO_BUG 0
#define RETURN_LEAVES_NONCE_FREE 1
#define FORWARD_CREDITS_NOBODY 2
#define SECOND_LEG_RETURNS_HOME 3
#define VOID_KEEPS_LEDGER 4
#define SUCCESSOR_PAYS_HISTORY 5
#define RECOVERY_REVOKES_NOTHING 6
#define RECOVERY_RETIRES_NOTHING 7
#ifndef BUG
#define BUG NO_BUG
#endif

#define ETHEREUM 0
#define GOLIATH 1
#define BASE 2

/* Routes 0 and 1 leave Ethereum, 2 and 3 go home, and 4 and 5 are the forward routes. Even ones are Goliath's. */
#define ROUTES 6
#define TO_SPOKE(spoke) ((spoke) - 1)
#define TO_HOME(spoke) ((spoke) + 1)
#define TO_OTHER_SPOKE(spoke) ((spoke) + 3)
#define SPOKE(r) (1 + (r) % 2)
#define ORIGIN(r) ((r) < 2 -> ETHEREUM : SPOKE(r))
#define DESTINATION(r) ((r) < 2 -> SPOKE(r) : ETHEREUM)
#define FINAL(r) ((r) < 4 -> DESTINATION(r) : 3 - SPOKE(r))

/* A user's transfer takes each route at most once. */
#define SLOTS (ROUTES * USERS)
#define ROUTE_OF(s) ((s) / USERS)
#define NONCE_OF(s) ((s) % USERS)

/* What a log or a signature says: whose transfer it is, and whether it is on its way back. Zero is nothing. */
#define LEG(u, isBack) (1 + 2 * (u) + (isBack))
#define USER_OF(leg) (((leg) - 1) / 2)
#define IS_BACK(leg) (((leg) - 1) % 2)
#define AMOUNT(leg) (1 << USER_OF(leg))

#define BRIDGED_BEFORE ((1 << USERS) - 1)

/* The origins' storage and logs. A slot is a route and a nonce. */
byte nextNonce[ROUTES];
byte logged[SLOTS];

/* The destinations' storage, as the contracts keep it. */
byte firstNonce[ROUTES];
bool isMarked[SLOTS];
bool isReopened[SLOTS];
byte hold[SLOTS];
bool isSuspended[SLOTS];
byte revoked[USERS];

/* By spoke: BridgeLock's figure for it, its own figure, and its token's supply. */
short lockedFor[3] = BRIDGED_BEFORE;
short bridgedIn[3] = BRIDGED_BEFORE;
short supply[3] = BRIDGED_BEFORE;
short vault = 2 * BRIDGED_BEFORE;

/* What really happened to each user. */
byte users;
byte firstRoute[USERS];
byte timesPaid[USERS];
bool isUndone[USERS];

/* The one reorg of a run, which reaches Ethereum's latest deposits to Goliath: route 0. */
mtype = { NOT_YET, UNRECOVERED, RECOVERED };
mtype reorg = NOT_YET;
byte latestDeposits;
byte signedBefore[USERS];
byte usedFor[USERS];
short undoneAmount;

bool hasMigrated;

/* Scratch, zero between steps. */
byte s, leg, i, j;
short sum;

#define IS_USED(s) (isMarked[s] && !isReopened[s])
#define IS_HISTORY(s) (NONCE_OF(s) < firstNonce[ROUTE_OF(s)] && !isMarked[s])
#define IS_REVOKED(s, leg) ((s) < USERS && isMarked[s] && revoked[s] == (leg))
#define IS_IN_FLIGHT(s) (logged[s] != 0 && !IS_USED(s) && !IS_HISTORY(s))

/* `Admission._checkTransfer` */
#define IS_ADMISSIBLE(s, leg) ((!IS_USED(s) || isSuspended[s]) && !IS_HISTORY(s) && !IS_REVOKED(s, leg))

/* A reorg of the model undoes only deposits, so anything else that Ethereum does puts them out of its reach. */
#define acted(chain) latestDeposits = ((chain) == ETHEREUM -> 0 : latestDeposits)

#define announce(route, content) logged[(route) * USERS + nextNonce[route]] = content; nextNonce[route]++

/* Enters an arrival in the ledger, or with a negative amount takes it out. */
#define book(slot, amount) \
  if \
  :: ROUTE_OF(slot) < 2 -> bridgedIn[SPOKE(ROUTE_OF(slot))] = bridgedIn[SPOKE(ROUTE_OF(slot))] + (amount) \
  :: else -> lockedFor[SPOKE(ROUTE_OF(slot))] = lockedFor[SPOKE(ROUTE_OF(slot))] - (amount) \
  fi

inline setNonce(slot, isFree, content) {
  isMarked[slot] = true;
  isReopened[slot] = isFree;
  if
  :: slot < USERS && reorg != RECOVERED -> usedFor[slot] = content
  :: else
  fi
}

inline undoHold(slot) {
  if
  :: hold[slot] != 0 ->
    book(slot, (BUG == VOID_KEEPS_LEDGER -> 0 : 0 - AMOUNT(hold[slot])));
    hold[slot] = 0;
    isSuspended[slot] = false;
    setNonce(slot, true, 0)
  :: else
  fi
}

/* Forwards, releases or mints. */
inline complete() {
  if
  :: ROUTE_OF(s) >= 4 ->
    i = FINAL(ROUTE_OF(s));
    lockedFor[i] = lockedFor[i] + (BUG == FORWARD_CREDITS_NOBODY -> 0 : AMOUNT(leg));
    announce(TO_SPOKE(i), leg)
  :: else ->
    i = DESTINATION(ROUTE_OF(s));
    j = firstRoute[USER_OF(leg)];
    assert(i == (IS_BACK(leg) -> ORIGIN(j) : FINAL(j))); /* paid on the right chain */
    timesPaid[USER_OF(leg)]++;
    if
    :: i == ETHEREUM -> vault = vault - AMOUNT(leg)
    :: else -> supply[i] = supply[i] + AMOUNT(leg)
    fi
  fi
}

inline send(route) {
  leg = LEG(users, false);
  firstRoute[users] = route;
  users++;
  i = SPOKE(route);
  if
  :: route < 2 ->
    vault = vault + AMOUNT(leg);
    lockedFor[i] = lockedFor[i] + AMOUNT(leg);
    latestDeposits = (route == 0 && reorg == NOT_YET -> latestDeposits + 1 : 0)
  :: else ->
    supply[i] = supply[i] - AMOUNT(leg);
    bridgedIn[i] = bridgedIn[i] - AMOUNT(leg)
  fi;
  announce(route, leg)
}

inline accept() {
  acted(DESTINATION(ROUTE_OF(s)));
  undoHold(s);
  setNonce(s, false, leg);
  book(s, AMOUNT(leg))
}

inline giveBack() {
  acted(DESTINATION(ROUTE_OF(s)));
  undoHold(s);
  setNonce(s, BUG == RETURN_LEAVES_NONCE_FREE, leg);
  i = SPOKE(ROUTE_OF(s));
  if
  :: ROUTE_OF(s) >= 2 -> j = TO_SPOKE(i)
  :: ROUTE_OF(s) < 2 && firstRoute[USER_OF(leg)] >= 4 && BUG != SECOND_LEG_RETURNS_HOME -> j = TO_OTHER_SPOKE(i)
  :: else -> j = TO_HOME(i)
  fi;
  announce(j, LEG(USER_OF(leg), true))
}

inline suspendHolds(chain) {
  acted(chain);
  for (i : 0 .. SLOTS - 1) {
    isSuspended[i] = isSuspended[i] || (hold[i] != 0 && DESTINATION(ROUTE_OF(i)) == chain)
  }
}

/* The successor starts with no marks, past every nonce so far, and takes over those that are unused. */
inline migrate(chain) {
  hasMigrated = true;
  acted(chain);
  for (i : 0 .. SLOTS - 1) {
    if
    :: DESTINATION(ROUTE_OF(i)) == chain ->
      undoHold(i);
      isMarked[i] = logged[i] != 0 && !IS_USED(i);
      isReopened[i] = isMarked[i];
      firstNonce[ROUTE_OF(i)] = (BUG == SUCCESSOR_PAYS_HISTORY -> 0 : nextNonce[ROUTE_OF(i)])
    :: else
    fi
  }
  /* Signatures name the contract. The successor's first nonces assume that the origin's are final. */
  for (i : 0 .. USERS - 1) {
    signedBefore[i] = (chain == GOLIATH -> 0 : signedBefore[i]);
    revoked[i] = (chain == GOLIATH -> 0 : revoked[i])
  }
  latestDeposits = (chain == GOLIATH -> 0 : latestDeposits)
}

/* Every deposit that the reorg reaches may have been signed. It swaps the last two, or drops the last. */
inline reorganize(isSwap) {
  reorg = UNRECOVERED;
  latestDeposits = 0;
  i = nextNonce[0] - 1;
  signedBefore[i] = logged[i];
  if
  :: isSwap ->
    signedBefore[i - 1] = logged[i - 1];
    logged[i - 1] = signedBefore[i];
    logged[i] = signedBefore[i - 1]
  :: else ->
    undoneAmount = AMOUNT(logged[i]);
    isUndone[USER_OF(logged[i])] = true;
    vault = vault - undoneAmount;
    lockedFor[GOLIATH] = lockedFor[GOLIATH] - undoneAmount;
    logged[i] = 0;
    nextNonce[0]--
  fi
}

/* The procedure in docs/security.md#after-a-deep-reorg, during a pause. `leg` gathers the users whose undone transfers were settled. */
inline recover() {
  for (i : 0 .. USERS - 1) {
    if
    :: signedBefore[i] != 0 ->
      undoHold(i);
      leg = leg | (usedFor[i] != 0 -> AMOUNT(usedFor[i]) : 0);
      setNonce(i, true, 0);
      revoked[i] = (BUG == RECOVERY_REVOKES_NOTHING -> 0 : signedBefore[i])
    :: else
    fi
  }
  reorg = RECOVERED;
  for (i : 0 .. USERS - 1) {
    usedFor[i] = 0;
    if
    :: logged[i] != 0 && (leg & AMOUNT(logged[i])) != 0 && BUG != RECOVERY_RETIRES_NOTHING -> setNonce(i, false, 0)
    :: else
    fi
  }
  vault = vault + (leg & undoneAmount);
  lockedFor[GOLIATH] = lockedFor[GOLIATH] + (leg & undoneAmount);
  undoneAmount = 0
}

/* Adds up, in `sum`, the amounts that `content` has in the slots `i` for which `condition` holds. */
#define TOTAL(content, condition) \
  sum = 0; \
  for (i : 0 .. SLOTS - 1) { sum = sum + (content[i] != 0 && (condition) -> AMOUNT(content[i]) : 0) }

inline check() {
  TOTAL(hold, ROUTE_OF(i) >= 2);
  assert(vault == lockedFor[GOLIATH] + lockedFor[BASE] + sum); /* the vault covers what is locked and held */

  for (s : GOLIATH .. BASE) {
    TOTAL(hold, ROUTE_OF(i) == TO_SPOKE(s));
    assert(supply[s] + sum == bridgedIn[s]); /* the supply is what the ledger says */
    assert(lockedFor[s] + (s == GOLIATH -> undoneAmount : 0) >= bridgedIn[s]); /* the supply is backed */
    TOTAL(logged, SPOKE(ROUTE_OF(i)) == s && IS_IN_FLIGHT(i));
    assert(reorg == UNRECOVERED || lockedFor[s] == bridgedIn[s] + sum); /* locked is outstanding plus in flight */
  }

  for (s : 0 .. USERS - 1) {
    assert(timesPaid[s] <= 1); /* nobody is paid twice */
    j = timesPaid[s];
    for (i : 0 .. SLOTS - 1) {
      j = j + (hold[i] != 0 && USER_OF(hold[i]) == s);
      j = j + (IS_IN_FLIGHT(i) && USER_OF(logged[i]) == s && !IS_REVOKED(i, logged[i]))
    }
    assert(s >= users || isUndone[s] || reorg == UNRECOVERED || j == 1); /* each transfer is paid or has one way to be */
  }
  s = 0; leg = 0; i = 0; j = 0; sum = 0
}

active proctype bridge() {
  do
  :: atomic {
      if
      :: users < USERS ->
        select (s : 0 .. 5);
        d_step { send(s) }

      /* Anyone submits anything that was signed, at any time. After a reorg the attesters wait for its recovery. */
      :: select (s : 0 .. SLOTS - 1);
        if
        :: logged[s] != 0 && (s >= USERS || reorg != UNRECOVERED) -> leg = logged[s]
        :: s < USERS && signedBefore[s] != 0 -> leg = signedBefore[s]
        :: else
        fi;
        if
        :: leg != 0 && IS_ADMISSIBLE(s, leg) -> d_step { accept(); complete() }
        :: leg != 0 && IS_ADMISSIBLE(s, leg) -> d_step { accept(); hold[s] = leg }
        :: leg != 0 && !IS_BACK(leg) && (IS_ADMISSIBLE(s, leg) || hold[s] == leg) -> d_step { giveBack() }
        :: hold[s] != 0 && !isSuspended[s] ->
          d_step { acted(DESTINATION(ROUTE_OF(s))); leg = hold[s]; hold[s] = 0; complete() }
        :: hold[s] != 0 -> d_step { acted(DESTINATION(ROUTE_OF(s))); undoHold(s) }
        :: else -> goto unchanged
        fi

      :: select (s : 0 .. 2);
        if
        :: d_step { suspendHolds(s); skip }
        :: !hasMigrated && reorg != UNRECOVERED -> d_step { migrate(s) }
        fi

      :: latestDeposits >= 1 -> d_step { reorganize(false) }
      :: latestDeposits >= 2 -> d_step { reorganize(true) }
      :: reorg == UNRECOVERED -> d_step { recover() }
      fi;
      d_step { check() };
unchanged:
      s = 0; leg = 0
    }
  od
}
