/** Sliding windows. */
export const sliding = /* lua */ `
local function sameSlice(rule, a, b)
  return math.floor(a / rule.granularity) == math.floor(b / rule.granularity)
end

kinds.Sliding = {
  decode = function(text)
    local state, position = decodeCounter(text, "^1,s,(%d+),(%d+),(%d+),(%d+)()")
    if not state then return nil end
    state.slices = {}
    while position <= #text do
      local at, amount, after = match(text, "^,(%d+),(%d+)()", position)
      if not at then return nil end
      state.slices[#state.slices + 1], position = { at = at + 0, amount = parse(amount) }, after
    end
    return state
  end,

  encode = function(state)
    local parts = { encodeCounter("s", state) }
    for i, slice in ipairs(state.slices) do parts[i + 1] = format("%d,%s", slice.at, show(slice.amount)) end
    return table.concat(parts, ",")
  end,

  advance = function(rule, state)
    local slices, used, gone = state.slices, state.used, 0
    while gone < #slices and slices[gone + 1].at + rule.period <= now do
      gone = gone + 1
      used = subtract(used, slices[gone].amount)
    end
    if gone == #slices then return nil end
    if gone == 0 then return state end
    local advanced = counter(state.expiresAt, state.epoch, state.at, used)
    advanced.slices = without(slices, gone)
    return advanced
  end,

  charge = function(rule, state, amount, epoch)
    state = state or { epoch = epoch, at = now, used = 0, slices = {} }
    local at, last = max(state.at, now), state.slices[#state.slices]
    if last and sameSlice(rule, last.at, at) then
      last.at, last.amount = at, add(last.amount, amount)
    else
      state.slices[#state.slices + 1] = { at = at, amount = amount }
    end
    state.expiresAt, state.at, state.used = at + rule.period, at, add(state.used, amount)
    return state
  end,

  refund = function(rule, state, change)
    for _, slice in ipairs(state.slices) do
      if slice.at >= change.at and sameSlice(rule, slice.at, change.at) then
        local amount = less(change.amount, slice.amount) and change.amount or slice.amount
        slice.amount, state.used = subtract(slice.amount, amount), subtract(state.used, amount)
        return
      end
    end
  end
}
`
