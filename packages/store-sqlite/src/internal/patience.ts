import type { StoreError } from "@spillway/core"
import * as Effect from "effect/Effect"
import { isBusy, storeError } from "./faults.js"

/** SQLite keeps no queue for its lock. Backing off would favour whoever has waited least, so all ask equally often. */
const POLL_MILLIS = 1

/** After working this long with no break, a process rests for long enough that another's poll finds the lock free. */
const TURN_MILLIS = 100
const REST_MILLIS = 2

/** A poll soon finds a lock that is free a twentieth of the time, so each gap makes up for this many times its length. */
const WORK_PER_GAP = 19

/** Sleeps in real time. Locks are held in real time, whatever a `TestClock` says. */
export const pause = (millis: number): Effect.Effect<void> =>
  Effect.async((resume) => {
    const timer = setTimeout(resume, millis, Effect.void)
    return Effect.sync(() => clearTimeout(timer))
  })

/** Runs synchronous work on a database as an effect that waits for locks without blocking the event loop. */
export class Patience {
  private worked = 0
  private lastEnd = 0

  constructor(
    /** The store's name, for errors. */
    readonly name: string,
    private readonly busyMillis: number
  ) {}

  run<A>(action: () => A): Effect.Effect<A, StoreError> {
    return Effect.suspend(() => this.attempt(action, performance.now() + this.busyMillis))
  }

  private attempt<A>(action: () => A, deadline: number): Effect.Effect<A, StoreError> {
    const start = performance.now()
    const gap = start - this.lastEnd
    this.worked = gap >= REST_MILLIS ? 0 : Math.max(this.worked - gap * WORK_PER_GAP, 0)
    if (this.worked >= TURN_MILLIS) {
      this.worked = 0
      return Effect.flatMap(pause(REST_MILLIS), () => this.attempt(action, deadline))
    }
    try {
      const result = action()
      this.lastEnd = performance.now()
      this.worked += this.lastEnd - start
      return Effect.succeed(result)
    } catch (cause) {
      return isBusy(cause) && start < deadline
        ? Effect.flatMap(pause(POLL_MILLIS), () => this.attempt(action, deadline))
        : Effect.fail(storeError(this.name, cause))
    }
  }
}
