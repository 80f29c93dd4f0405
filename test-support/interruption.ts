import { Effect, Fiber, Scheduler } from "effect"

const MAX_STEPS = 1_000

/**
 * Runs an effect again and again, interrupting it one step of Effect's runtime later each time, until it gets to its
 * end. `between` runs after each try. It gives the number of tries.
 */
export const interruptedAtEachStep = <R>(
  effect: Effect.Effect<unknown, unknown, R>,
  between: Effect.Effect<unknown> = Effect.void
): Effect.Effect<number, never, R> =>
  Effect.gen(function* () {
    for (let tries = 1; tries <= MAX_STEPS; tries++) {
      let steps = 0
      const interrupting = Scheduler.make(
        (task, priority) => Scheduler.defaultScheduler.scheduleTask(task, priority),
        (fiber) => {
          if (++steps === tries) fiber.unsafeInterruptAsFork(fiber.id())
          return false
        }
      )
      yield* Effect.flatMap(Effect.fork(Effect.withScheduler(effect, interrupting)), Fiber.await)
      yield* between
      if (steps < tries) return tries
    }
    return yield* Effect.dieMessage(`The effect takes more than ${MAX_STEPS} steps`)
  })
