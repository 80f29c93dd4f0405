/** Fixed windows. */
export const fixed = /* lua */ `
local function windowOf(rule)
  local edges = rule.edges
  if #edges == 1 then
    local start = now - (now - edges[1]) % rule.period
    return start, start + rule.period
  end
  if now < edges[2] then return edges[1], edges[2] end
  return edges[2], edges[3]
end

kinds.Fixed = {
  decode = function(text)
    return decodeCounter(text, "^1,f,(%d+),(%d+),(%d+),(%d+)$")
  end,

  encode = function(state)
    return encodeCounter("f", state)
  end,

  advance = function(rule, state)
    if now <= state.at then return state end
    local start, finish = windowOf(rule)
    if state.at < start then return nil end
    return finish == state.expiresAt and state or counter(finish, state.epoch, state.at, state.used)
  end,

  charge = function(rule, state, amount, epoch)
    if not state then return counter(select(2, windowOf(rule)), epoch, now, amount) end
    if state.at < now then state.at = now end
    state.used = add(state.used, amount)
    return state
  end,

  refund = function(_, state, change)
    state.used = subtract(state.used, change.amount)
  end
}
`
