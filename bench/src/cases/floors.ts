// Contestants that limit nothing. Each does only what no limiter with Spillway's guarantees could leave out.
import { Effect, Exit } from "effect"
import type { Redis } from "ioredis"

const BATCH_SIZE = 128

/** The time, the guard against a resend, a pause, and a read and a write of each counter. It decides nothing. */
const COMMANDS = /* lua */ `
local call, guard = redis.call, KEYS[1]
call("GET", guard)
call("TIME")
call("HGET", KEYS[2], "state")
local states = {}
for i = 3, #KEYS do states[i - 2] = call("HGET", KEYS[i], "state") or "" end
local reply = table.concat(states, "\\n")
call("SET", guard, reply, "PX", "30000")
for i = 3, #KEYS do call("HSET", KEYS[i], "state", ARGV[1]) end
return reply
`

const STATE = "1,f,1800000000000,123456789,1799999999999,1000000"

/** A call that waits for its batch of those commands, and that would hear of an interruption, as a refund needs. */
export const commandsAlone = (client: Redis): Effect.Effect<(key: string) => Effect.Effect<void>> =>
  Effect.map(
    Effect.promise(() => client.script("LOAD", COMMANDS) as Promise<string>),
    (sha) => {
      let keys = new Set<string>()
      let callers: Array<(answer: Effect.Effect<void>) => void> = []
      const send = (): void => {
        const batch = callers
        if (batch.length === 0) return
        client.evalsha(sha, keys.size + 2, "floor:reply", "floor:pause", ...keys, STATE).then(
          () => batch.forEach((resume) => resume(Exit.void)),
          (error) => batch.forEach((resume) => resume(Effect.die(error)))
        )
        keys = new Set()
        callers = []
      }
      return (key) => {
        const answered = Effect.async<void>((resume) => {
          keys.add(key)
          if (callers.push(resume) === BATCH_SIZE) send()
          else if (callers.length === 1) setImmediate(send)
        })
        return Effect.uninterruptibleMask((restore) => Effect.catchAllCause(restore(answered), Effect.failCause))
      }
    }
  )
