/** Concurrency leases. */
export const leases = /* lua */ `
local MAX_LEASES = 5000

local function appendLease(rule, state, id, amount)
  local leases = state.leases
  local last = leases[#leases]
  state.at, state.used = max(state.at, now), add(state.used, amount)
  state.expiresAt = max(state.at + rule.period, last and last.expiresAt or 0)
  if #leases >= MAX_LEASES then
    leases[#leases] = { id = "", expiresAt = state.expiresAt, amount = add(last.amount, amount) }
  else
    leases[#leases + 1] = { id = id, expiresAt = state.expiresAt, amount = amount }
  end
  return state
end

-- Removes the holder's oldest lease, and gives it.
local function takeLease(state, holder)
  local leases = state.leases
  for i = 1, #leases do
    if leases[i].id == holder then
      local lease = table.remove(leases, i)
      state.used = subtract(state.used, lease.amount)
      state.expiresAt = #leases > 0 and leases[#leases].expiresAt or state.at
      return lease
    end
  end
end

kinds.Leases = {
  decode = function(text)
    local state, position = decodeCounter(text, "^1,l,(%d+),(%d+),(%d+),(%d+)()")
    if not state then return nil end
    state.leases = {}
    while position <= #text do
      local id, expiresAt, amount, after = match(text, "^,([0-9A-Za-z_-]*),(%d+),(%d+)()", position)
      if not id then return nil end
      state.leases[#state.leases + 1] = { id = id, expiresAt = expiresAt + 0, amount = parse(amount) }
      position = after
    end
    return state
  end,

  encode = function(state)
    local parts = { encodeCounter("l", state) }
    for i, lease in ipairs(state.leases) do
      parts[i + 1] = format("%s,%d,%s", lease.id, lease.expiresAt, show(lease.amount))
    end
    return table.concat(parts, ",")
  end,

  advance = function(_, state)
    local leases, used, gone = state.leases, state.used, 0
    while gone < #leases and leases[gone + 1].expiresAt <= now do
      gone = gone + 1
      used = subtract(used, leases[gone].amount)
    end
    if gone == #leases then return nil end
    if gone == 0 then return state end
    local advanced = counter(state.expiresAt, state.epoch, state.at, used)
    advanced.leases = without(leases, gone)
    return advanced
  end,

  charge = function(rule, state, amount, epoch, holder)
    return appendLease(rule, state or { epoch = epoch, at = now, used = 0, leases = {} }, holder, amount)
  end,

  refund = function(_, state, change)
    while change.holder ~= "" and takeLease(state, change.holder) do end
  end,

  renew = function(rule, state, change)
    local held = takeLease(state, change.holder)
    if held then appendLease(rule, state, held.id, held.amount) end
  end
}
`
