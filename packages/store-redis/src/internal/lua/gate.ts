/** Pauses, and the quotas that providers announce. */
export const gate = /* lua */ `
local ASSUME_FOR, REMEMBER_FOR = 5000, 300000

local function gateOf(expiresAt, heldUntil, remaining, pending, resetsAt, refill, assumed)
  return {
    expiresAt = tonumber(expiresAt), heldUntil = tonumber(heldUntil), remaining = tonumber(remaining),
    pending = tonumber(pending), resetsAt = tonumber(resetsAt), refill = tonumber(refill), assumed = assumed
  }
end

local function takeReply(state, answered, quota)
  if answered then state.pending = max(state.pending - 1, 0) end
  if not quota then
    if answered and not state.assumed then state.remaining = max(state.remaining - 1, 0) end
    return
  end
  state.pending = max(state.pending, quota.inFlight)
  local resetsAt = now + quota.resetAfter
  if state.refill == 0 or state.assumed or quota.remaining < state.remaining then
    state.remaining, state.resetsAt, state.refill, state.assumed = quota.remaining, resetsAt, quota.refill, false
  elseif quota.remaining == state.remaining then
    state.resetsAt = max(state.resetsAt, resetsAt)
  else
    state.refill = min(state.refill, quota.remaining)
  end
end

local function learn(state, change)
  if not state and change.hold == 0 and not change.quota then return nil end
  state = state or gateOf(0, 0, 0, 0, 0, 0, false)
  takeReply(state, change.answered, change.quota)
  if change.hold > 0 then state.heldUntil = max(state.heldUntil, now + change.hold) end
  local remembered = change.quota and max(state.resetsAt, state.heldUntil) + REMEMBER_FOR or 0
  state.expiresAt = max(state.expiresAt, state.heldUntil, remembered)
  return state
end

kinds.Gate = {
  decode = function(text)
    local expiresAt, heldUntil, remaining, pending, resetsAt, refill, assumed =
      match(text, "^1,g,(%d+),(%d+),(%d+),(%d+),(%d+),(%d+),(%d+)$")
    return expiresAt and gateOf(expiresAt, heldUntil, remaining, pending, resetsAt, refill, assumed == "1")
  end,

  encode = function(state)
    return format("1,g,%d,%d,%d,%d,%d,%d,%d", state.expiresAt, state.heldUntil, state.remaining,
      state.pending, state.resetsAt, state.refill, state.assumed and 1 or 0)
  end,

  advance = function(_, state)
    if state.refill == 0 or now < state.resetsAt then return state end
    local remaining = max(state.refill - state.pending, 1)
    return gateOf(state.expiresAt, state.heldUntil, remaining, 0, now + ASSUME_FOR, state.refill, true)
  end,

  refuses = function(state, change, times)
    if change._tag == "Check" then return state.heldUntil > now end
    if change._tag ~= "Charge" or change.need == 0 then return false end
    return state.heldUntil > now or (state.refill > 0 and state.remaining - state.pending < times)
  end,

  commit = function(state, change, times)
    local tag = change._tag
    if tag == "Learn" then return learn(state, change) end
    if not state or tag == "Check" or tag == "Renew" then return nil end
    if tag == "Refund" then
      if change.holder ~= "" then state.pending = max(state.pending - 1, 0) end
    elseif state.refill > 0 and change.holder == "" then
      state.remaining = max(state.remaining - times, 0)
    elseif state.refill > 0 then
      state.pending = state.pending + times
    end
    return state
  end
}
`
